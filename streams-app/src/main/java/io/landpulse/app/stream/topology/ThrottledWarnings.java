package io.landpulse.app.stream.topology;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs each kind of warning at most once a minute, over all threads. Metrics have the counts. */
final class ThrottledWarnings {
  private static final Logger LOG = LoggerFactory.getLogger(ThrottledWarnings.class);
  private static final long EVERY_MILLIS = Duration.ofMinutes(1).toMillis();

  private final Map<String, Long> lastLogged = new HashMap<>();

  /**
   * Logs a warning unless one of its kind was logged lately. Kinds are kept for ever, so there must
   * be few.
   */
  synchronized void warn(String kind, long now, String message, @Nullable Throwable cause) {
    Long last = lastLogged.get(kind);
    if (last == null || Math.abs(now - last) >= EVERY_MILLIS) {
      lastLogged.put(kind, now);
      // Messages quote events, which must not be able to start a line of their own.
      LOG.warn(message.replaceAll("\\p{Cc}", "?"), cause);
    }
  }
}

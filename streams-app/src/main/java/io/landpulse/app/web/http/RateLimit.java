package io.landpulse.app.web.http;

import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Duration;
import java.util.Map;

/**
 * Holds each client to a rate, after a burst of two seconds' worth. A request just over the rate is
 * to wait, so that a client that pages as fast as it can is slowed and not refused.
 */
final class RateLimit {
  /** The answer for a request that is refused. */
  static final long REFUSED = -1;

  private static final long BURST = Duration.ofSeconds(2).toNanos();
  private static final long LONGEST_WAIT = Duration.ofMillis(50).toNanos();
  private static final int MOST_CLIENTS = 10_000;

  private final long interval;
  // For each client, the time at which its whole burst is free again. A forgotten client starts
  // afresh.
  private final Map<String, Long> clearAt =
      Caffeine.newBuilder()
          .maximumSize(MOST_CLIENTS)
          .executor(Runnable::run)
          .<String, Long>build()
          .asMap();

  RateLimit(int perSecond) {
    interval = Duration.ofSeconds(1).toNanos() / perSecond;
  }

  /** The nanoseconds that a request must wait, or {@link #REFUSED}. */
  synchronized long admit(String client, long now) {
    long owed = Math.max(0, clearAt.getOrDefault(client, now) - now) + interval;
    if (owed > BURST + LONGEST_WAIT) {
      return REFUSED;
    }
    clearAt.put(client, now + owed);

    return Math.max(0, owed - BURST);
  }
}

package io.landpulse.app.stream.topics;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Set;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.jspecify.annotations.Nullable;

/** The record headers that landpulse writes. Every value is UTF-8 text. */
public final class HeaderNames {
  public static final String REASON = "landpulse.reason";
  public static final String MESSAGE = "landpulse.message";
  public static final String ORIGIN_TOPIC = "landpulse.origin.topic";
  public static final String ORIGIN_PARTITION = "landpulse.origin.partition";
  public static final String ORIGIN_OFFSET = "landpulse.origin.offset";

  /** On the rerouted topic: the original's timestamp, in milliseconds. */
  public static final String ARRIVED = "landpulse.arrived";

  /** Which parts of the original were too large to copy whole. */
  public static final String TRUNCATED = "landpulse.truncated";

  /** Tells one run of a sender from another, so that it can find its own dead letters. */
  public static final String SENDER = "landpulse.sender";

  /** Marks a control record on the rerouted topic, and gives its kind. The value is its id. */
  public static final String CONTROL = "landpulse.control";

  /** The kind of control record that asks a task to do some of its pending work. */
  public static final String TICK = "tick";

  /** The kind of control record that asks a task to finish its pending work, and to say so. */
  public static final String BARRIER = "barrier";

  /** The headers that the service adds to a record, as against those that its sender gave it. */
  public static final Set<String> OF_THE_SERVICE =
      Set.of(REASON, MESSAGE, ORIGIN_TOPIC, ORIGIN_PARTITION, ORIGIN_OFFSET, TRUNCATED, CONTROL);

  private HeaderNames() {}

  public static Header header(String name, String value) {
    return new RecordHeader(name, value.getBytes(UTF_8));
  }

  /** The last value under a name. */
  public static @Nullable String text(Headers headers, String name) {
    Header header = headers.lastHeader(name);
    return header == null || header.value() == null ? null : new String(header.value(), UTF_8);
  }
}

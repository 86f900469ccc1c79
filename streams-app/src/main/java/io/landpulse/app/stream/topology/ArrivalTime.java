package io.landpulse.app.stream.topology;

import io.landpulse.app.stream.topics.HeaderNames;
import java.nio.ByteBuffer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.processor.TimestampExtractor;

/**
 * Carries the time at which a record reached Kafka. A processor sees only the timestamp by which
 * Streams orders its inputs. That must be the wall clock, or ticks would queue behind a whole
 * backlog. So the record's own timestamp travels in a header, which is never written to a topic.
 */
final class ArrivalTime implements TimestampExtractor {
  static final String STAMP = "landpulse.stamp";
  static final long UNKNOWN = -1;

  @Override
  public long extract(ConsumerRecord<Object, Object> record, long partitionTime) {
    record
        .headers()
        .add(STAMP, ByteBuffer.allocate(Long.BYTES).putLong(record.timestamp()).array());
    return System.currentTimeMillis();
  }

  /** Unix time in milliseconds, negative if unknown. A rerouted record gives its original's. */
  static long of(Headers headers, boolean rerouted) {
    if (rerouted) {
      String origin = HeaderNames.text(headers, HeaderNames.ARRIVED);
      return origin != null && origin.matches("\\d{1,18}") ? Long.parseLong(origin) : UNKNOWN;
    }
    Header stamp = headers.lastHeader(STAMP);
    return stamp == null ? UNKNOWN : ByteBuffer.wrap(stamp.value()).getLong();
  }
}

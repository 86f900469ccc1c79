package io.landpulse.app.stream.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.kafka.CommittedReader;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Reads committed alert records from the start, each as its JSON text. The records of one alert
 * come in order. One thread at a time may use a reader.
 */
public final class AlertReader implements AutoCloseable {

  private final CommittedReader reader;

  public AlertReader(Cluster cluster) {

    reader = new CommittedReader(cluster, cluster.topics().alerts(), Map.of()).loggingLongWaits();
  }

  /** Passes on the next records, waiting a tenth of a second for any. Returns their number. */
  public int poll(Consumer<String> sink) {
    int count = 0;
    for (ConsumerRecord<byte[], byte[]> record : reader.poll()) {
      if (record.value() != null) {
        sink.accept(new String(record.value(), UTF_8));
        count++;
      }
    }
    return count;
  }

  /** Passes on every further record that was committed before this call. */
  public void readToEnd(Consumer<String> sink) {
    reader.readToEnd(
        record -> {
          if (record.value() != null) {
            sink.accept(new String(record.value(), UTF_8));
          }
        });
  }

  @Override
  public void close() {
    reader.close();
  }
}

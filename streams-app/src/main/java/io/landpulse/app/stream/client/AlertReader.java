package io.landpulse.app.stream.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.kafka.CommittedReader;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads committed alert records from the start, each as its JSON text. The records of one alert
 * come in order. One thread at a time may use a reader.
 */
public final class AlertReader implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(AlertReader.class);
  private static final int EMPTY_POLLS_BEFORE_NOTICE = 50;

  private final Cluster cluster;
  private final CommittedReader reader;

  public AlertReader(Cluster cluster) {
    this.cluster = cluster;
    reader = new CommittedReader(cluster, cluster.topics().alerts(), Map.of());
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
    Map<TopicPartition, Long> ends = cluster.ends(cluster.topics().alerts());
    int emptyPolls = 0;
    while (!reader.reached(ends)) {
      if (poll(sink) == 0 && ++emptyPolls == EMPTY_POLLS_BEFORE_NOTICE) {
        LOG.info(
            "Waiting for an open transaction. If the service crashed, the broker ends it after"
                + " service.transactionTimeoutSeconds.");
      }
    }
  }

  @Override
  public void close() {
    reader.close();
  }
}

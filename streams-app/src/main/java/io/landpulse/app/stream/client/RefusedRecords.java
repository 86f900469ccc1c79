package io.landpulse.app.stream.client;

import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.kafka.CommittedReader;
import io.landpulse.app.stream.topics.HeaderNames;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * The dead letters among one sender's observations.
 *
 * @param first the message of the first one; empty if there is none
 */
public record RefusedRecords(long count, String first) {

  static RefusedRecords read(Cluster cluster, String sender, Map<TopicPartition, Long> from) {
    String topic = cluster.topics().deadLetters();
    Map<TopicPartition, Long> ends = cluster.ends(topic);
    long count = 0;
    String first = "";
    if (!ends.equals(from)) {
      try (CommittedReader reader = new CommittedReader(cluster, topic, from)) {
        while (!reader.reached(ends)) {
          for (ConsumerRecord<byte[], byte[]> letter : reader.poll()) {
            if (sender.equals(HeaderNames.text(letter.headers(), HeaderNames.SENDER))
                && count++ == 0) {
              first = String.valueOf(HeaderNames.text(letter.headers(), HeaderNames.MESSAGE));
            }
          }
        }
      }
    }
    return new RefusedRecords(count, first);
  }
}

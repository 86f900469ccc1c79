package io.landpulse.app.stream.client;

import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.kafka.CommittedReader;
import io.landpulse.app.stream.topics.HeaderNames;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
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
    AtomicLong count = new AtomicLong();
    StringBuilder first = new StringBuilder();
    if (!ends.equals(from)) {
      try (CommittedReader reader = new CommittedReader(cluster, topic, from)) {
        reader.readTo(
            ends,
            letter -> {
              boolean ours = sender.equals(HeaderNames.text(letter.headers(), HeaderNames.SENDER));
              if (ours && count.incrementAndGet() == 1) {
                first.append(HeaderNames.text(letter.headers(), HeaderNames.MESSAGE));
              }
            });
      }
    }
    return new RefusedRecords(count.get(), first.toString());
  }
}

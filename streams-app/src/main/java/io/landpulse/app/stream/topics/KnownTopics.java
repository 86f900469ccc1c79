package io.landpulse.app.stream.topics;

import java.util.Map;
import java.util.Objects;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;

/**
 * A deployment's topics as an instance found them before it began to process.
 *
 * @param ids each topic's id, which differs from that of an earlier topic with the same name
 * @param readBefore the offsets before which release 1 had read the input. That release kept no
 *     such record in its stores
 * @param perhapsReadBefore the offsets before which it may have, if Kafka had forgotten how far
 * @param renewed whether any topic has ever been deleted and created again
 */
public record KnownTopics(
    Map<String, Uuid> ids,
    Map<TopicPartition, Long> readBefore,
    Map<TopicPartition, Long> perhapsReadBefore,
    boolean renewed) {

  /** Topics of which release 1 has read nothing. */
  public KnownTopics(Map<String, Uuid> ids, boolean renewed) {
    this(ids, Map.of(), Map.of(), renewed);
  }

  public Uuid id(String topic) {
    return Objects.requireNonNull(ids.get(topic), topic);
  }
}

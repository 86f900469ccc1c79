package io.landpulse.app.stream.recovery;

import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.kafka.CommittedReader;
import io.landpulse.app.stream.topics.HeaderNames;
import io.landpulse.app.stream.topics.KnownTopics;
import io.landpulse.app.stream.topics.LoggedStore;
import io.landpulse.schemas.Topics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.header.Headers;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Works out how far release 1 had read, when Kafka has forgotten its offsets before the upgrade.
 *
 * <p>Nothing that came after a store's last commit was read, and all before it was, unless release
 * 1 was stopped with work waiting. Counts on the gathered topic must not be added twice, so that
 * topic is passed over up to there. An observation that is read again changes no model, so those
 * are passed over only as far as is certain: to the last that became a dead letter or was rerouted.
 */
final class ExpiredOffsets {
  private static final Logger LOG = LoggerFactory.getLogger(ExpiredOffsets.class);

  private final Cluster cluster;
  private final Topics topics;
  private final Set<String> existing;
  private final Map<TopicPartition, Long> read = new HashMap<>();

  ExpiredOffsets(Cluster cluster, Set<String> existing) {
    this.cluster = cluster;
    this.existing = existing;
    topics = cluster.topics();
  }

  KnownTopics infer(Map<String, Uuid> ids) {
    for (String copies : List.of(topics.deadLetters(), topics.rerouted())) {
      if (existing.contains(copies)) {
        try (CommittedReader reader = new CommittedReader(cluster, copies, Map.of())) {
          reader.loggingLongWaits().readToEnd(copy -> passOriginOf(copy.headers()));
        }
      }
    }
    read.putAll(atLastCommit(LoggedStore.SUMMARIES));
    LOG.warn(
        "Kafka has forgotten the offsets of the group {}, so they were worked out from the topics."
            + " If the earlier release was stopped in the middle of its work, patches and regional"
            + " totals can lack its last changes.",
        topics.group());
    return new KnownTopics(ids, read, atLastCommit(LoggedStore.STATE), false);
  }

  private void passOriginOf(Headers copy) {
    String topic = HeaderNames.text(copy, HeaderNames.ORIGIN_TOPIC);
    String partition = String.valueOf(HeaderNames.text(copy, HeaderNames.ORIGIN_PARTITION));
    String offset = String.valueOf(HeaderNames.text(copy, HeaderNames.ORIGIN_OFFSET));
    if (topic != null
        && existing.contains(topic)
        && partition.matches("\\d{1,4}")
        && offset.matches("\\d{1,18}")) {
      read.merge(
          new TopicPartition(topic, Integer.parseInt(partition)),
          Long.parseLong(offset) + 1,
          Math::max);
    }
  }

  /** Where each input of a store ended when the store was last written. */
  private Map<TopicPartition, Long> atLastCommit(LoggedStore store) {
    Map<TopicPartition, Long> offsets = new HashMap<>();
    if (!existing.contains(store.changelog(topics))) {
      return offsets;
    }
    var commits =
        cluster.offsets(cluster.partitions(store.changelog(topics)), OffsetSpec.maxTimestamp());
    for (String topic : store.inputs(topics).stream().filter(existing::contains).toList()) {
      Map<TopicPartition, Long> ends = cluster.ends(topic);
      commits.forEach(
          (changelog, last) -> {
            if (last.timestamp() >= 0) {
              TopicPartition input = new TopicPartition(topic, changelog.partition());
              var later =
                  cluster.offsets(List.of(input), OffsetSpec.forTimestamp(last.timestamp() + 1));
              long first = Objects.requireNonNull(later.get(input)).offset();
              offsets.put(input, first < 0 ? ends.getOrDefault(input, 0L) : first);
            }
          });
    }
    return offsets;
  }
}

package io.landpulse.app.stream.recovery;

import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.settings.ServiceSettings;
import io.landpulse.app.stream.topics.KnownTopics;
import io.landpulse.app.stream.topics.LoggedStore;
import io.landpulse.app.stream.topics.ResultTopic;
import io.landpulse.app.stream.topics.ServiceTopics;
import io.landpulse.app.stream.topics.TopicSetup;
import io.landpulse.schemas.Topics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.Uuid;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Drops all that was computed from the input, so that the service reads it from the beginning. */
final class FreshStart {
  private static final Logger LOG = LoggerFactory.getLogger(FreshStart.class);

  private final Cluster cluster;
  private final ServiceSettings settings;
  private final Topics topics;

  FreshStart(Cluster cluster, ServiceSettings settings) {
    this.cluster = cluster;
    this.settings = settings;
    topics = settings.topics();
  }

  /** Each step can be repeated, so a run that is cut short can simply be started again. */
  KnownTopics run() {
    new ServiceGroup(cluster).delete();
    // Revisions start again at 1, so the old results would outrank the new ones.
    List<String> computed = new ArrayList<>(ServiceTopics.changelogs(topics));
    ResultTopic.ALL.forEach(result -> computed.add(result.nameIn(topics)));
    computed.add(topics.gathered());
    Set<String> existing = cluster.ids(computed).keySet();
    cluster.await(
        cluster.admin().deleteTopics(existing).all(), "delete " + String.join(", ", existing));
    // Brokers learn of a deletion a moment after the controller has confirmed it.
    while (!cluster.ids(computed).isEmpty()) {
      LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
    }
    Map<String, Uuid> ids = TopicSetup.run(cluster, settings);
    LOG.warn("All state and results were dropped, and are being computed anew from the input.");
    for (String input : LoggedStore.STATE.inputs(topics)) {
      if (cluster.offsets(cluster.partitions(input), OffsetSpec.earliest()).values().stream()
          .anyMatch(first -> first.offset() > 0)) {
        LOG.warn("The topic {} no longer has its oldest records. Send that input again.", input);
      }
    }
    return new KnownTopics(ids, true);
  }
}

package io.landpulse.app.stream.recovery;

import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.settings.ServiceSettings;
import io.landpulse.app.stream.topics.KnownTopics;
import io.landpulse.app.stream.topics.LoggedStore;
import io.landpulse.app.stream.topics.ResultTopic;
import io.landpulse.app.stream.topics.ServiceTopics;
import io.landpulse.app.stream.topics.TopicSetup;
import io.landpulse.model.failure.Failure;
import io.landpulse.schemas.Topics;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Compares the topics with those of the last start, and creates any that are missing. Left alone,
 * Kafka Streams would replace a deleted changelog with an empty one, and wipe local state to match.
 */
public final class StartCheck {
  private static final Logger LOG = LoggerFactory.getLogger(StartCheck.class);

  private final Cluster cluster;
  private final ServiceSettings settings;
  private final Topics topics;
  private final Function<Uuid, LocalState> localState;

  /** {@code localState} gives this instance's folder for an id of the observations topic. */
  public StartCheck(
      Cluster cluster, ServiceSettings settings, Function<Uuid, LocalState> localState) {
    this.cluster = cluster;
    this.settings = settings;
    this.localState = localState;
    topics = settings.topics();
  }

  /** The failure that ends the service when a changelog is gone. */
  public static Failure lost(String changelog) {
    return Failure.of(
        ("the topic %s, which holds the service's state, has been deleted.\nKeep the data folder,"
                + " and start with '--recover state' to fill the topic again from it. If that is"
                + " gone too, '--recover input' computes everything anew.")
            .formatted(changelog),
        null);
  }

  /** Refuses to go on without a changelog, unless told what to make it again from. */
  public KnownTopics run(@Nullable RecoverySource recover) {
    // The offsets come first. A topic that is missing after them cannot be one that another
    // instance is only now creating.
    Map<TopicPartition, Long> committed = cluster.committed();
    Map<String, Uuid> found = cluster.ids(ServiceTopics.all(topics));
    KnownTopics noted = found.containsKey(topics.notes()) ? TopicsNote.read(cluster) : null;
    if (noted != null && !found.keySet().containsAll(noted.ids().keySet())) {
      // The same goes for the note.
      found = cluster.ids(ServiceTopics.all(topics));
    }
    Uuid observations = (noted == null ? found : noted.ids()).get(topics.observations());
    LocalState local = localState.apply(Objects.requireNonNullElse(observations, Uuid.ZERO_UUID));
    KnownTopics before = noted == null ? withoutNote(found, committed, local) : noted;
    List<LoggedStore> lost = new ArrayList<>();
    for (LoggedStore store : LoggedStore.values()) {
      if (wasReplaced(store.changelog(topics), before, found)) {
        lost.add(store);
      }
    }
    if (!lost.isEmpty() && recover == null) {
      throw lost(lost.get(0).changelog(topics));
    }
    if (!lost.isEmpty() && noted == null) {
      noteLoss(before);
    }
    if (!lost.isEmpty() && recover == RecoverySource.INPUT) {
      return note(new FreshStart(cluster, settings).run());
    }
    Map<String, Uuid> ids = TopicSetup.run(cluster, settings);
    for (LoggedStore store : lost) {
      new ChangelogRefill(cluster, store, local, before, committed).run();
    }
    List<String> replaced =
        ids.keySet().stream().filter(topic -> wasReplaced(topic, before, ids)).sorted().toList();
    replaced.forEach(this::reportReplaced);
    if (ServiceTopics.inputs(topics).stream().anyMatch(replaced::contains)) {
      // A member that comes back is given its last assignment, which says that a topic is missing.
      new ServiceGroup(cluster).dismiss();
    }
    reportUnread(committed);
    Map<TopicPartition, Long> read = new HashMap<>(before.readBefore());
    // In a rolling upgrade, release 1 goes on reading until its last instance has been replaced.
    if (local.isOfRelease1()) {
      committed.forEach((partition, offset) -> read.merge(partition, offset, Math::max));
    }
    read.keySet().removeIf(partition -> replaced.contains(partition.topic()));
    // A broker that has lost the end of a log gives those offsets to new records.
    cluster
        .offsets(read.keySet(), OffsetSpec.latest())
        .forEach((partition, end) -> read.merge(partition, end.offset(), Math::min));
    Map<TopicPartition, Long> perhaps = new HashMap<>(before.perhapsReadBefore());
    perhaps.keySet().removeIf(partition -> replaced.contains(partition.topic()));
    KnownTopics now = new KnownTopics(ids, read, perhaps, before.renewed() || !replaced.isEmpty());
    return now.equals(noted) ? now : note(now);
  }

  private KnownTopics note(KnownTopics now) {
    TopicsNote.write(cluster, now);
    return now;
  }

  /** A recovery that is cut short must not leave a half-filled changelog that looks whole. */
  private void noteLoss(KnownTopics before) {
    TopicSetup.run(cluster, settings);
    note(before);
  }

  private static boolean wasReplaced(String topic, KnownTopics before, Map<String, Uuid> now) {
    return before.ids().containsKey(topic) && !before.id(topic).equals(now.get(topic));
  }

  /**
   * What the note would say, for a deployment that has none. A topic that must have existed, and
   * whose id nobody kept, gets the zero id.
   */
  private KnownTopics withoutNote(
      Map<String, Uuid> found, Map<TopicPartition, Long> committed, LocalState local) {
    Predicate<String> written =
        topic ->
            found.containsKey(topic) && cluster.ends(topic).values().stream().anyMatch(n -> n > 0);
    String state = LoggedStore.STATE.changelog(topics);
    boolean alerted = written.test(topics.alerts());
    if (committed.isEmpty() && !alerted && !written.test(state) && !local.isOfRelease1()) {
      return new KnownTopics(Map.of(), false);
    }
    Map<String, Uuid> ids = new HashMap<>();
    ServiceTopics.all(topics).forEach(t -> ids.put(t, found.getOrDefault(t, Uuid.ZERO_UUID)));
    if (alerted && !written.test(state)) {
      ids.put(state, Uuid.ZERO_UUID);
    }
    ids.putAll(local.ids());
    // Today's stores know how far they have read, with or without the note.
    boolean expired = committed.isEmpty() && local.ids().isEmpty() && written.test(state);
    return expired
        ? new ExpiredOffsets(cluster, found.keySet()).infer(ids)
        : new KnownTopics(ids, committed, Map.of(), false);
  }

  private void reportReplaced(String topic) {
    if (ServiceTopics.changelogs(topics).contains(topic)) {
      LOG.info("The topic {} has been filled again from local state.", topic);
    } else if (ResultTopic.ALL.stream().anyMatch(kind -> kind.nameIn(topics).equals(topic))) {
      LOG.warn(
          "The topic {} was deleted and created again, so it lacks the standing results. Publish"
              + " them again with 'landpulse republish --config FILE'.",
          topic);
    } else if (topic.equals(topics.gathered())) {
      LOG.warn(
          "The topic {} was deleted and created again. Patches and regional totals lack any"
              + " changes that were waiting in it.",
          topic);
    } else if (ServiceTopics.inputs(topics).contains(topic)) {
      LOG.warn(
          "The topic {} was deleted and created again. Send again any input that had not been"
              + " processed by then.",
          topic);
    } else {
      LOG.warn("The topic {} was deleted and created again. Its records are gone.", topic);
    }
  }

  /** Kafka Streams would go on from the oldest record that is left, and say nothing. */
  private void reportUnread(Map<TopicPartition, Long> committed) {
    cluster
        .offsets(committed.keySet(), OffsetSpec.earliest())
        .forEach(
            (partition, first) -> {
              long next = committed.getOrDefault(partition, 0L);
              // The offset after the last record read may be only the end of its transaction.
              if (first.offset() > next + 1) {
                LOG.warn(
                    "Kafka has deleted offsets {} to {} of {} before they were read. Send that"
                        + " input again, and raise the topic's retention.",
                    next,
                    first.offset() - 1,
                    partition);
              }
            });
  }
}

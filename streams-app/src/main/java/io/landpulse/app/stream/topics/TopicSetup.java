package io.landpulse.app.stream.topics;

import static io.landpulse.app.stream.topics.TopicPolicy.APPEND_TIME;
import static io.landpulse.app.stream.topics.TopicPolicy.FOR_EVER;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_MS_CONFIG;

import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.settings.ServiceSettings;
import io.landpulse.model.failure.Failure;
import io.landpulse.schemas.Topics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.TopicExistsException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Creates the topics that are missing. Those that exist are checked, and never changed. */
public final class TopicSetup {
  private static final Logger LOG = LoggerFactory.getLogger(TopicSetup.class);

  private static final Duration VISIBLE_WITHIN = Duration.ofSeconds(15);

  private final Cluster cluster;
  private final ServiceSettings settings;

  private TopicSetup(Cluster cluster, ServiceSettings settings) {
    this.cluster = cluster;
    this.settings = settings;
  }

  /** Returns the id of the observations topic, which no other cluster or deployment shares. */
  public static Uuid run(Cluster cluster, ServiceSettings settings) {
    return new TopicSetup(cluster, settings).run();
  }

  private Uuid run() {
    Topics topics = settings.topics();
    List<NewTopic> missing = new ArrayList<>();
    // All checks come first, so that wrong settings leave no topic of the wrong size behind.
    ServiceTopics.policies(topics)
        .forEach(
            (name, policy) -> {
              TopicDescription found = cluster.describe(name);
              if (found == null) {
                missing.add(topic(name, policy));
              } else if (policy.equals(TopicPolicy.INPUT)) {
                checkInput(found);
              }
            });
    create(missing);
    missing.forEach(topic -> visible(topic.name()));
    return visible(topics.observations()).topicId();
  }

  private NewTopic topic(String name, TopicPolicy policy) {
    int partitions = policy.partitioned() ? settings.partitions() : 1;
    Optional<Short> copies = Optional.of((short) settings.replication()).filter(n -> n > 0);
    return new NewTopic(name, Optional.of(partitions), copies).configs(policy.configs());
  }

  private void create(List<NewTopic> missing) {
    cluster
        .admin()
        .createTopics(missing)
        .values()
        .forEach(
            (name, request) -> {
              try {
                cluster.await(request, "create the topic " + name);
              } catch (Failure e) {
                // Another instance may be starting too.
                if (!(e.getCause() instanceof TopicExistsException)) {
                  throw e;
                }
              }
            });
  }

  /** Brokers learn of a new topic a moment after the controller has confirmed it. */
  private TopicDescription visible(String topic) {
    long start = System.nanoTime();
    do {
      TopicDescription found = cluster.describe(topic);
      if (found != null) {
        return found;
      }
      LockSupport.parkNanos(Duration.ofMillis(20).toNanos());
    } while (System.nanoTime() - start < VISIBLE_WITHIN.toNanos());
    throw Failure.of("the topic " + topic + " was created, but the broker does not list it", null);
  }

  private void checkInput(TopicDescription topic) {
    int partitions = topic.partitions().size();
    if (partitions != settings.partitions()) {
      throw Failure.badInput(
          ("the topic %s has %d partitions, but service.partitions is %d. The count decides where"
                  + " each pixel's state lives.\nSet service.partitions to the count that the"
                  + " topics were made with, or start afresh under another service.prefix.")
              .formatted(topic.name(), partitions, settings.partitions()));
    }
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic.name());
    Config config =
        Objects.requireNonNull(
            cluster
                .await(
                    cluster.admin().describeConfigs(List.of(resource)).all(),
                    "read the settings of " + topic.name())
                .get(resource));
    if (value(config, CLEANUP_POLICY_CONFIG).contains("compact")) {
      throw Failure.badInput(
          ("the topic %s is compacted, so Kafka would drop all but the last observation of each"
                  + " pixel.\nSet its cleanup.policy to delete.")
              .formatted(topic.name()));
    }
    if (!value(config, RETENTION_MS_CONFIG).equals(FOR_EVER)
        && !value(config, MESSAGE_TIMESTAMP_TYPE_CONFIG).equals(APPEND_TIME)) {
      LOG.warn(
          "The topic {} deletes records by the timestamp that their producer gave them, so one"
              + " stamped with its acquisition time can be lost unread. Set its"
              + " message.timestamp.type to {}.",
          topic.name(),
          APPEND_TIME);
    }
  }

  private static String value(Config config, String key) {
    ConfigEntry entry = config.get(key);
    return entry == null ? "" : String.valueOf(entry.value());
  }
}

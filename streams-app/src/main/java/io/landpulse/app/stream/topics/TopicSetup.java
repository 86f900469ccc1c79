package io.landpulse.app.stream.topics;

import static io.landpulse.app.stream.topics.TopicPolicy.APPEND_TIME;
import static io.landpulse.app.stream.topics.TopicPolicy.FOR_EVER;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_MS_CONFIG;

import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.settings.ServiceSettings;
import io.landpulse.model.failure.Failure;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Creates the topics that are missing. Those that exist are checked, and never changed. */
public final class TopicSetup {
  private static final Logger LOG = LoggerFactory.getLogger(TopicSetup.class);
  private static final Duration VISIBLE_WITHIN = Duration.ofSeconds(15);

  private final Cluster cluster;
  private final ServiceSettings settings;
  private final Map<String, TopicPolicy> policies;

  private TopicSetup(Cluster cluster, ServiceSettings settings) {
    this.cluster = cluster;
    this.settings = settings;
    policies = ServiceTopics.policies(settings.topics());
  }

  /** Returns the id of each topic, which no other cluster or deployment shares. */
  public static Map<String, Uuid> run(Cluster cluster, ServiceSettings settings) {
    return new TopicSetup(cluster, settings).run();
  }

  private Map<String, Uuid> run() {
    Map<String, TopicDescription> found = cluster.describe(policies.keySet());
    // This check comes first, so that wrong settings leave no topic of the wrong size behind.
    found.values().forEach(this::checkPartitions);
    new TopicCreation(cluster)
        .create(
            policies.keySet().stream()
                .filter(name -> !found.containsKey(name))
                .map(this::topic)
                .toList());
    Map<String, Uuid> ids = visible();
    checkConfigs();
    return ids;
  }

  private TopicPolicy policy(String topic) {
    return Objects.requireNonNull(policies.get(topic));
  }

  private NewTopic topic(String name) {
    TopicPolicy policy = policy(name);
    Map<String, String> configs = new HashMap<>(policy.configs());
    if (policy.equals(TopicPolicy.CHANGELOG)) {
      configs.putAll(cluster.properties().changelogConfigs());
    }
    int partitions = policy.partitioned() ? settings.partitions() : 1;
    Optional<Short> copies = Optional.of((short) settings.replication()).filter(n -> n > 0);
    return new NewTopic(name, Optional.of(partitions), copies).configs(configs);
  }

  /** Brokers learn of a new topic a moment after the controller has confirmed it. */
  private Map<String, Uuid> visible() {
    long start = System.nanoTime();
    while (true) {
      Map<String, Uuid> ids = cluster.ids(policies.keySet());
      List<String> missing = policies.keySet().stream().filter(t -> !ids.containsKey(t)).toList();
      if (missing.isEmpty()) {
        return ids;
      }
      if (System.nanoTime() - start > VISIBLE_WITHIN.toNanos()) {
        throw Failure.of(
            "the topic %s was created, but the broker does not list it.\nStart the service again once all brokers are up."
                .formatted(missing.get(0)),
            null);
      }
      LockSupport.parkNanos(Duration.ofMillis(20).toNanos());
    }
  }

  private void checkPartitions(TopicDescription topic) {
    TopicPolicy policy = policy(topic.name());
    int partitions = topic.partitions().size();
    if ((policy.equals(TopicPolicy.INPUT) || policy.equals(TopicPolicy.CHANGELOG))
        && partitions != settings.partitions()) {
      throw Failure.badInput(
          ("the topic %s has %d partitions, but service.partitions is %d. The count decides where"
                  + " each pixel's state lives.\nSet service.partitions to the count that the"
                  + " topics were made with, or start afresh under another service.prefix. If a"
                  + " client created this topic by accident, delete it.")
              .formatted(topic.name(), partitions, settings.partitions()));
    }
  }

  private void checkConfigs() {
    List<ConfigResource> resources =
        policies.keySet().stream()
            .map(name -> new ConfigResource(ConfigResource.Type.TOPIC, name))
            .toList();
    var requests = cluster.admin().describeConfigs(resources).values();
    for (ConfigResource topic : resources) {
      Config config = configOf(topic.name(), Objects.requireNonNull(requests.get(topic)));
      if (policy(topic.name()).equals(TopicPolicy.INPUT)) {
        checkInput(topic.name(), config);
      }
      reportLimits(topic.name(), config);
    }
  }

  /** The broker that answers may not be the one that already lists a new topic. */
  private Config configOf(String topic, Future<Config> request) {
    try {
      return cluster.await(request, "read the settings of " + topic);
    } catch (Failure e) {
      if (e.getCause() instanceof UnknownTopicOrPartitionException) {
        return new Config(List.of());
      }
      throw e;
    }
  }

  private static void checkInput(String topic, Config config) {
    if (value(config, CLEANUP_POLICY_CONFIG).contains("compact")) {
      throw Failure.badInput(
          ("the topic %s is compacted, so Kafka would drop all but the last observation of each"
                  + " pixel.\nSet its cleanup.policy to delete.")
              .formatted(topic));
    }
    if (limits(config, RETENTION_MS_CONFIG)
        && !value(config, MESSAGE_TIMESTAMP_TYPE_CONFIG).equals(APPEND_TIME)) {
      LOG.warn(
          "The topic {} deletes records by the timestamp that their producer gave them, so one"
              + " stamped with its acquisition time can be lost unread. Set its"
              + " message.timestamp.type to {}.",
          topic,
          APPEND_TIME);
    }
  }

  /** Warns if Kafka will delete records that the topic is meant to keep. */
  private void reportLimits(String topic, Config config) {
    TopicPolicy policy = policy(topic);
    List<String> limits =
        Stream.of(RETENTION_MS_CONFIG, RETENTION_BYTES_CONFIG)
            .filter(key -> policy.configs().getOrDefault(key, FOR_EVER).equals(FOR_EVER))
            .filter(key -> limits(config, key))
            .map(key -> key + "=" + value(config, key))
            .toList();
    if (!limits.isEmpty() && value(config, CLEANUP_POLICY_CONFIG).contains("delete")) {
      LOG.warn(
          "The topic {} has {}, and loses its oldest records past that, read or not. {}",
          topic,
          String.join(" and ", limits),
          policy.compacted()
              ? "Set its cleanup.policy to compact."
              : "Set that to -1, or to more than can ever be waiting.");
    }
  }

  private static boolean limits(Config config, String key) {
    return value(config, key).matches("\\d+");
  }

  private static String value(Config config, String key) {
    ConfigEntry entry = config.get(key);
    return entry == null ? "" : String.valueOf(entry.value());
  }
}

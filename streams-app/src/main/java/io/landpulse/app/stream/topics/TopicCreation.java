package io.landpulse.app.stream.topics;

import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_CONFIG;

import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.model.failure.Failure;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.InvalidReplicationFactorException;
import org.apache.kafka.common.errors.InvalidRequestException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Creates topics with as many of their settings as the cluster allows. Managed clusters forbid
 * some, and only the cleanup policy is indispensable.
 */
final class TopicCreation {
  private static final Logger LOG = LoggerFactory.getLogger(TopicCreation.class);

  // Subclasses of these stand for other faults, such as a denied request.
  private static final Set<Class<?>> REFUSALS =
      Set.of(
          PolicyViolationException.class,
          InvalidConfigurationException.class,
          InvalidRequestException.class);

  private final Cluster cluster;

  TopicCreation(Cluster cluster) {
    this.cluster = cluster;
  }

  void create(List<NewTopic> topics) {
    var requests = cluster.admin().createTopics(topics).values();
    for (NewTopic topic : topics) {
      if (refusal(topic, Objects.requireNonNull(requests.get(topic.name()))) != null) {
        createWithAllowedSettings(topic);
      }
    }
  }

  private void createWithAllowedSettings(NewTopic topic) {
    Map<String, String> wanted = new TreeMap<>(topic.configs());
    Map<String, String> allowed = new HashMap<>();
    allowed.put(CLEANUP_POLICY_CONFIG, wanted.remove(CLEANUP_POLICY_CONFIG));
    List<String> refused = new ArrayList<>();
    // A refusal need not say which setting it is for, so each is tried in turn.
    wanted.forEach(
        (key, value) -> {
          allowed.put(key, value);
          if (attempt(topic.configs(Map.copyOf(allowed)), true) != null) {
            allowed.remove(key);
            refused.add(key + "=" + value);
          }
        });
    Failure refusal = attempt(topic.configs(allowed), false);
    if (refusal != null) {
      throw refusal.and(
          "Check service.partitions and service.replication against the cluster's rules, or create the topic yourself with cleanup.policy=%s."
              .formatted(allowed.get(CLEANUP_POLICY_CONFIG)));
    }
    LOG.info(
        "The cluster does not allow {}, so {} has the cluster's own default instead.",
        String.join(" or ", refused),
        topic.name());
  }

  private @Nullable Failure attempt(NewTopic topic, boolean trial) {
    CreateTopicsOptions options = new CreateTopicsOptions().validateOnly(trial);
    return refusal(topic, cluster.admin().createTopics(List.of(topic), options).all());
  }

  /** Null if the topic now exists or could, and the failure if the cluster's rules forbid it. */
  private @Nullable Failure refusal(NewTopic topic, Future<Void> request) {
    try {
      cluster.await(request, "create the topic " + topic.name());
      return null;
    } catch (Failure e) {
      Throwable cause = e.getCause();
      // Another instance may be starting too.
      if (cause instanceof TopicExistsException) {
        return null;
      }
      if (cause instanceof InvalidReplicationFactorException) {
        throw e.and("Set service.replication to at most the number of brokers.");
      }
      if (cause != null && REFUSALS.contains(cause.getClass())) {
        return e;
      }
      throw e;
    }
  }
}

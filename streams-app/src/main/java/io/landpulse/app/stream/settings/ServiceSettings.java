package io.landpulse.app.stream.settings;

import io.landpulse.model.settings.Options;
import io.landpulse.schemas.Topics;
import java.time.Duration;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The top-level {@code service} section of the settings.
 *
 * @param replication copies of each partition, or 0 for the cluster's default
 * @param threads stream threads, never more than partitions
 * @param instanceId the name under which this instance is in the group, if it was given one
 * @param transactionalState whether local state holds committed writes only, and so outlives a
 *     crash
 * @param host the address on which HTTP listens
 */
public record ServiceSettings(
    Topics topics,
    int partitions,
    int replication,
    int threads,
    Duration commitInterval,
    Duration transactionTimeout,
    Duration sessionTimeout,
    int standbyReplicas,
    @Nullable String instanceId,
    boolean transactionalState,
    int rocksdbMegabytes,
    String host) {
  // Kafka allows 249 characters, and Streams adds each thread's number.
  public static final Pattern INSTANCE_ID = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,199}");
  public static final String INSTANCE_ID_RULE =
      "must be 1 to 200 letters, digits, '.', '_' or '-', and start with a letter or digit";

  /** Reads the section, and refuses keys that it does not know. */
  public static ServiceSettings read(Options o) {
    String prefix =
        o.text("prefix", Topics.DEFAULT_PREFIX, "What the name of every topic starts with.");
    int partitions =
        o.integer(
            "partitions",
            4,
            1,
            4096,
            "Partitions of each topic, and so the most threads that can share the work."
                + " Fixed once the topics exist.");
    int replication =
        o.integer(
            "replication", 0, 0, 16, "Copies of each partition. 0 takes the cluster's default.");
    int threads = o.integer("threads", 0, 0, 1024, "Stream threads. 0 is one for each core.");
    int commit =
        o.integer(
            "commitIntervalMs",
            100,
            10,
            60_000,
            "Milliseconds between commits. An alert is visible after the next one.");
    int timeout =
        o.integer(
            "transactionTimeoutSeconds",
            60,
            5,
            900,
            "Seconds after which the broker aborts an open transaction.");
    int session =
        o.integer(
            "sessionTimeoutSeconds",
            30,
            6,
            1800,
            "Seconds of silence after which an instance's partitions go to the others.");
    int standbys =
        o.integer(
            "standbyReplicas",
            0,
            0,
            16,
            "Other instances that keep a copy of each partition's state, ready to take over.");
    String instanceId = instanceId(o);
    boolean transactional =
        o.flag(
            "transactionalState",
            true,
            "Keep uncommitted writes out of local state, so that a crash does not cost all of it.");
    int memory =
        o.integer(
            "rocksdbMegabytes",
            256,
            16,
            1 << 20,
            "Memory outside the heap for RocksDB's cache and write buffers, over all partitions.");
    String host = o.text("host", "127.0.0.1", "The address on which HTTP listens.");
    o.finish();
    if (commit * 2L > timeout * 1000L) {
      throw o.refuse("commitIntervalMs", "must be at most half of transactionTimeoutSeconds");
    }
    if (host.isBlank()) {
      throw o.refuse("host", "needs an address, such as 127.0.0.1");
    }
    return new ServiceSettings(
        topics(o, prefix),
        partitions,
        replication,
        Math.min(partitions, threads == 0 ? Runtime.getRuntime().availableProcessors() : threads),
        Duration.ofMillis(commit),
        Duration.ofSeconds(timeout),
        Duration.ofSeconds(session),
        standbys,
        instanceId,
        transactional,
        memory,
        host);
  }

  private static @Nullable String instanceId(Options o) {
    String instanceId =
        o.optionalText(
            "instanceId",
            "A name that no other instance has. With one, a stopped instance keeps its partitions"
                + " for sessionTimeoutSeconds. --instance-id and LANDPULSE_INSTANCE_ID outrank it.");
    if (instanceId != null && !INSTANCE_ID.matcher(instanceId).matches()) {
      throw o.refuse("instanceId", INSTANCE_ID_RULE);
    }
    return instanceId;
  }

  private static Topics topics(Options o, String prefix) {
    try {
      return new Topics(prefix);
    } catch (IllegalArgumentException e) {
      throw o.refuse("prefix", String.valueOf(e.getMessage()));
    }
  }
}

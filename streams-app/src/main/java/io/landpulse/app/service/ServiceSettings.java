package io.landpulse.app.service;

import io.landpulse.model.settings.Options;
import io.landpulse.schemas.Topics;
import java.time.Duration;

/**
 * The top-level {@code service} section of the settings.
 *
 * @param replication copies of each partition, or 0 for the cluster's default
 * @param threads stream threads, never more than partitions
 * @param host the address on which HTTP listens
 */
public record ServiceSettings(
    Topics topics,
    int partitions,
    int replication,
    int threads,
    Duration commitInterval,
    Duration transactionTimeout,
    int rocksdbMegabytes,
    String host) {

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
    Topics topics;
    try {
      topics = new Topics(prefix);
    } catch (IllegalArgumentException e) {
      throw o.refuse("prefix", String.valueOf(e.getMessage()));
    }
    return new ServiceSettings(
        topics,
        partitions,
        replication,
        Math.min(partitions, threads == 0 ? Runtime.getRuntime().availableProcessors() : threads),
        Duration.ofMillis(commit),
        Duration.ofSeconds(timeout),
        memory,
        host);
  }
}

package io.landpulse.app.stream.topics;

import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MIN_COMPACTION_LAG_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.SEGMENT_BYTES_CONFIG;

import java.time.Duration;
import java.util.Map;

/**
 * How a topic is partitioned, and how long it keeps its records.
 *
 * @param partitioned whether the topic has {@code service.partitions} partitions, and not just one
 * @param configs the Kafka settings with which the topic is created, as far as the cluster allows
 */
record TopicPolicy(boolean partitioned, Map<String, String> configs) {
  static final String FOR_EVER = "-1";
  static final String APPEND_TIME = "LogAppendTime";

  /** The broker's clock stamps input, since a producer may stamp it with the acquisition time. */
  static final TopicPolicy INPUT =
      new TopicPolicy(
          true,
          Map.of(
              CLEANUP_POLICY_CONFIG,
              "delete",
              RETENTION_MS_CONFIG,
              FOR_EVER,
              RETENTION_BYTES_CONFIG,
              FOR_EVER,
              MESSAGE_TIMESTAMP_TYPE_CONFIG,
              APPEND_TIME));

  /** A result keeps every revision for a week, and its newest revision for ever. */
  static final TopicPolicy RESULTS =
      new TopicPolicy(
          true, Map.of(CLEANUP_POLICY_CONFIG, "compact", MIN_COMPACTION_LAG_MS_CONFIG, days(7)));

  /** Kafka never compacts the newest segment, and a restore reads all of it, so it is small. */
  static final TopicPolicy CHANGELOG =
      new TopicPolicy(
          true,
          Map.of(CLEANUP_POLICY_CONFIG, "compact", SEGMENT_BYTES_CONFIG, String.valueOf(64 << 20)));

  /** One partition that keeps the newest record of each key. */
  static final TopicPolicy SMALL_TABLE =
      new TopicPolicy(false, Map.of(CLEANUP_POLICY_CONFIG, "compact"));

  /** One partition that keeps each record for so many milliseconds, or {@link #FOR_EVER}. */
  static TopicPolicy smallLog(String retention) {
    return new TopicPolicy(
        false,
        Map.of(
            CLEANUP_POLICY_CONFIG,
            "delete",
            RETENTION_MS_CONFIG,
            retention,
            RETENTION_BYTES_CONFIG,
            FOR_EVER));
  }

  boolean compacted() {
    return "compact".equals(configs.get(CLEANUP_POLICY_CONFIG));
  }

  static String days(int days) {
    return String.valueOf(Duration.ofDays(days).toMillis());
  }
}

package io.landpulse.app.stream.kafka;

import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.streams.StreamsConfig;

/** The kinds of Kafka client, with the prefixes that address them. */
enum ClientKind {
  ADMIN("admin."),
  PRODUCER("producer."),
  CONSUMER("consumer."),
  MAIN_CONSUMER("main.consumer."),
  RESTORE_CONSUMER("restore.consumer."),
  STREAMS("");

  final String prefix;

  ClientKind(String prefix) {
    this.prefix = prefix;
  }

  /**
   * The kind of client that a property's prefix addresses. A property with no prefix is for all
   * clients, and gives STREAMS.
   */
  static ClientKind of(String name) {
    for (ClientKind client : values()) {
      if (name.startsWith(client.prefix)) {
        return client;
      }
    }
    return STREAMS;
  }

  /** A name without its prefix. */
  static String bare(String name) {
    return name.substring(of(name).prefix.length());
  }

  /** The prefixes that reach this kind. A later one outranks an earlier. */
  List<String> reachedBy() {
    return switch (this) {
      case STREAMS -> List.of("");
      case MAIN_CONSUMER, RESTORE_CONSUMER -> List.of("", CONSUMER.prefix, prefix);
      default -> List.of("", prefix);
    };
  }

  Map<String, ConfigDef.ConfigKey> keys() {
    ConfigDef definition =
        switch (this) {
          case ADMIN -> AdminClientConfig.configDef();
          case PRODUCER -> ProducerConfig.configDef();
          case STREAMS -> StreamsConfig.configDef();
          default -> ConsumerConfig.configDef();
        };
    return definition.configKeys();
  }
}

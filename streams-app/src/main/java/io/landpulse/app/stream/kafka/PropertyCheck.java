package io.landpulse.app.stream.kafka;

import static java.util.Map.entry;

import io.landpulse.app.stream.logging.Secrets;
import io.landpulse.model.settings.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigDef.ConfigKey;
import org.apache.kafka.common.config.ConfigException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Checks each of the user's properties against Kafka's own definitions, and against the values that
 * landpulse relies on.
 */
final class PropertyCheck {
  private static final Logger LOG = LoggerFactory.getLogger(PropertyCheck.class);
  private static final int LONGEST_NAME = 200;
  private static final int TYPO_EDITS = 2;
  private static final Pattern NAME = Pattern.compile("[a-z][a-z0-9]*(\\.[A-Za-z0-9_-]+)+");
  private static final Pattern SECRET_NAME =
      Pattern.compile("(?i)(password|secret|token|credentials?|user\\.info|\\.key)$");
  private static final Pattern RUN_ON = Pattern.compile("(?i)(password|secret)\\s*=");
  // Kafka does not list the properties with these prefixes, so any name is allowed under them.
  private static final List<String> OPEN = List.of("topic.", "client.tag.", "config.providers");

  /** Why a property is not the user's to set, and the values that agree with ours. */
  private record FixedProperty(String why, List<String> same) {
    FixedProperty(String why, String... same) {
      this(why, List.of(same));
    }
  }

  private static final String ONCE = "each alert is written and read exactly once only with ";
  private static final FixedProperty BYTES =
      new FixedProperty("landpulse encodes its records itself");
  private static final FixedProperty GROUP =
      new FixedProperty("groups are named after service.prefix");
  private static final FixedProperty PLACED =
      new FixedProperty("a pixel's key decides its partition");
  private static final FixedProperty HANDLER =
      new FixedProperty("a record that fails must not be skipped");
  private static final Map<String, FixedProperty> FIXED =
      Map.ofEntries(
          needs("processing.guarantee", "exactly_once_v2"),
          needs("isolation.level", "read_committed"),
          needs("default.interactive.query.isolation.level", "read_committed"),
          needs("enable.idempotence", "true"),
          needs("enable.auto.commit", "false"),
          needs("auto.offset.reset", "earliest"),
          needs("acks", "all", "-1"),
          entry("transactional.id", new FixedProperty("Kafka Streams names its own transactions")),
          entry("key.serializer", BYTES),
          entry("value.serializer", BYTES),
          entry("key.deserializer", BYTES),
          entry("value.deserializer", BYTES),
          entry("default.key.serde", BYTES),
          entry("default.value.serde", BYTES),
          entry("partitioner.class", PLACED),
          entry("partitioner.ignore.keys", PLACED),
          entry("application.id", GROUP),
          entry("group.id", GROUP),
          entry(
              "group.protocol",
              new FixedProperty("the service uses the classic protocol", "classic")),
          entry("group.instance.id", new FixedProperty("use --instance-id")),
          entry("application.server", new FixedProperty("use http.advertisedHost in the settings")),
          entry("state.dir", new FixedProperty("use --data-dir")),
          entry("rocksdb.config.setter", new FixedProperty("use service.rocksdbMegabytes")),
          entry("bootstrap.controllers", new FixedProperty("landpulse talks to brokers")),
          entry("topic.cleanup.policy", new FixedProperty("state must never expire", "compact")),
          entry("processing.exception.handler", HANDLER),
          entry("production.exception.handler", HANDLER),
          entry("deserialization.exception.handler", HANDLER),
          entry("default.production.exception.handler", HANDLER),
          entry("default.deserialization.exception.handler", HANDLER));

  /**
   * Every name that Kafka defines, with and without a prefix. Each kind of client may have its own
   * definition of a name.
   */
  private final Map<String, List<ConfigKey>> known = new TreeMap<>();

  PropertyCheck() {
    for (ClientKind client : ClientKind.values()) {
      for (ConfigKey key : client.keys().values()) {
        for (String prefix : client.reachedBy()) {
          known.computeIfAbsent(prefix + key.name, name -> new ArrayList<>()).add(key);
        }
      }
    }
  }

  private static Map.Entry<String, FixedProperty> needs(String name, String... values) {
    return entry(name, new FixedProperty(ONCE + values[0], values));
  }

  /** The property that the end of a variable's name stands for, such as SASL_MECHANISM. */
  String nameOf(String variable) {
    String dotted = variable.toLowerCase(Locale.ROOT).replace('_', '.');
    return known.keySet().stream()
        .filter(name -> name.replace('_', '.').equals(dotted))
        .findFirst()
        .orElse(dotted);
  }

  /** Returns false for a property that only repeats what landpulse sets. */
  boolean admit(UserProperty given, boolean indirect) {
    String bare = ClientKind.bare(given.name());
    List<ConfigKey> keys = known.getOrDefault(given.name(), List.of());
    if (SECRET_NAME.matcher(bare).find()
        || keys.stream().anyMatch(key -> key.type == ConfigDef.Type.PASSWORD)) {
      Secrets.add(given.value());
    } else if (!keys.isEmpty() && RUN_ON.matcher(given.value()).find()) {
      // Kafka would log it as this property's value.
      throw given.refuse(given.name() + " runs into a password; put each property on its own line");
    }
    FixedProperty fixed = FIXED.get(bare);
    if (fixed != null) {
      if (fixed.same().contains(given.value().strip().toLowerCase(Locale.ROOT))) {
        return false;
      }
      throw given.refuse("%s cannot be changed: %s".formatted(given.name(), fixed.why()));
    }
    if (bare.equals("bootstrap.servers") && !bare.equals(given.name())) {
      throw given.refuse("bootstrap.servers takes no prefix, since all clients use one cluster");
    }
    if (keys.isEmpty()) {
      unknown(given);
    } else if (!indirect) {
      keys.forEach(key -> checkValue(given, key));
    }
    return true;
  }

  private void unknown(UserProperty given) {
    String name = given.name();
    if (OPEN.stream().anyMatch(ClientKind.bare(name)::startsWith)) {
      return;
    }
    // What does not look like a name is not quoted: it may be a piece of a secret.
    if (name.length() > LONGEST_NAME) {
      throw given.refuse("this is not a Kafka property");
    }
    String near = Spelling.nearest(name.replaceAll("[_-]", "."), known.keySet(), TYPO_EDITS);
    if (near != null) {
      throw given.refuse("Kafka has no such property; did you mean '%s'?".formatted(near));
    }
    if (known.containsKey(ClientKind.bare(name))) {
      throw given.refuse(
          "%s is not a property of that kind of client; leave out '%s'"
              .formatted(ClientKind.bare(name), ClientKind.of(name).prefix));
    }
    if (name.equals("sasl.username") || name.equals("sasl.password")) {
      throw given.refuse(
          name + " is librdkafka's; set LANDPULSE_KAFKA_USERNAME and LANDPULSE_KAFKA_PASSWORD");
    }
    if (name.equals("ssl.ca.location")) {
      throw given.refuse(name + " is librdkafka's; Java calls it ssl.truststore.location");
    }
    if (!NAME.matcher(name).matches() || given.value().isEmpty()) {
      throw given.refuse(
          "this is not a Kafka property with its value. In a file, a value that goes on needs"
              + " a backslash at the end of the line before.");
    }
    LOG.warn(
        "{}: Kafka has no property {}. It is passed on, in case a plug-in reads it.",
        given.place(),
        name);
  }

  private static void checkValue(UserProperty given, ConfigKey key) {
    String value = given.value().strip();
    if (key.type != ConfigDef.Type.PASSWORD && value.matches("[\"'\u201C\u2018].*")) {
      throw given.refuse("the value of %s takes no quotation marks".formatted(given.name()));
    }
    if (key.type != ConfigDef.Type.PASSWORD && value.contains(" #")) {
      throw given.refuse("a comment needs a line of its own, and not that of " + given.name());
    }
    Object parsed;
    try {
      parsed = ConfigDef.parseType(key.name, value, key.type);
    } catch (ConfigException e) {
      String kind =
          switch (key.type) {
            case BOOLEAN -> "true or false";
            case CLASS -> "a class on the class path";
            case DOUBLE -> "a number";
            default ->
                "a whole number in the range of Java's " + key.type.name().toLowerCase(Locale.ROOT);
          };
      throw given.refuse("%s must be %s".formatted(given.name(), kind));
    }
    try {
      if (key.validator != null) {
        key.validator.ensureValid(key.name, parsed);
      }
    } catch (ConfigException e) {
      throw given.refuse(
          "%s has a value that Kafka does not allow; it takes %s"
              .formatted(given.name(), key.validator));
    }
  }
}

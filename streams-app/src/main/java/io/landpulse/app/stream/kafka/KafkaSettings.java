package io.landpulse.app.stream.kafka;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The Kafka properties that the user has set, by file and by environment, checked. */
public final class KafkaSettings {
  public static final KafkaSettings NONE = new KafkaSettings(Map.of());

  static final String PREFIX = "LANDPULSE_KAFKA_";

  private static final String FILE = PREFIX + "CONFIG";
  private static final String BOOTSTRAP = "bootstrap.servers";
  // This is the only variable for which an empty value has a meaning: no check of the host name.
  private static final String HOST_CHECK = "SSL_ENDPOINT_IDENTIFICATION_ALGORITHM";
  private static final Set<String> NO_PROPERTY =
      Set.of(FILE, SecurityProperties.USERNAME, SecurityProperties.PASSWORD);
  // Kubernetes sets these in every pod if a Service's name starts with landpulse-kafka.
  private static final Pattern SERVICE_LINK =
      Pattern.compile(".*_(SERVICE_HOST|SERVICE_PORT(_.*)?|PORT(_\\d+_.*)?)");

  private final Map<String, UserProperty> all;

  private KafkaSettings(Map<String, UserProperty> all) {
    this.all = all;
  }

  /** Without a file, it reads the one that the environment names, if any. */
  public static KafkaSettings load(@Nullable Path file, Map<String, String> environment) {
    Map<String, String> variables = new TreeMap<>(environment);
    // Compose and Helm leave a variable empty where they mean to leave it out.
    variables
        .entrySet()
        .removeIf(
            v ->
                !v.getKey().startsWith(PREFIX)
                    || SERVICE_LINK.matcher(v.getKey()).matches()
                    || (v.getValue().isEmpty() && !v.getKey().endsWith(HOST_CHECK)));
    if (file == null && variables.isEmpty()) {
      return NONE;
    }
    PropertyCheck check = new PropertyCheck();
    List<UserProperty> given = new ArrayList<>();
    if (file != null) {
      given.addAll(PropertiesFile.read(file));
    } else if (variables.containsKey(FILE)) {
      given.addAll(PropertiesFile.read(Path.of(variables.get(FILE))));
    }
    variables.forEach(
        (variable, value) -> {
          if (!NO_PROPERTY.contains(variable)) {
            given.add(
                new UserProperty(
                    check.nameOf(variable.substring(PREFIX.length())), value, variable));
          }
        });
    Map<String, UserProperty> all = new LinkedHashMap<>();
    given.forEach(property -> all.put(property.name(), property));
    all.values().removeIf(property -> !check.admit(property, property.isIndirect(all)));
    SecurityProperties.logIn(
        all,
        variables.get(SecurityProperties.USERNAME),
        variables.get(SecurityProperties.PASSWORD));
    SecurityProperties.check(all);
    return new KafkaSettings(all);
  }

  /** The brokers that the properties name, or null. */
  public @Nullable String bootstrap() {
    UserProperty given = all.get(BOOTSTRAP);
    return given == null ? null : given.value().strip();
  }

  /** Refuses properties of TLS or a login, which show that another broker was meant. */
  public void requireFitForBuiltInBroker() {
    for (UserProperty given : all.values()) {
      if (SecurityProperties.concerns(given)) {
        throw given.refuse(
            "this is for a cluster with TLS or a login, and the built-in broker has neither.\n"
                + "Name the cluster with --bootstrap or LANDPULSE_BOOTSTRAP, or leave this out.");
      }
    }
  }

  /** The properties that apply to one kind of client, without their prefixes. */
  Map<String, Object> of(ClientKind client) {
    Map<String, Object> properties = new HashMap<>();
    for (String prefix : client.reachedBy()) {
      all.forEach(
          (name, given) -> {
            if (ClientKind.of(name).prefix.equals(prefix) && !name.equals(BOOTSTRAP)) {
              properties.put(ClientKind.bare(name), given.value());
            }
          });
    }
    return properties;
  }

  /** An option of the first client's login, such as its username, or null. */
  @Nullable String login(String option) {
    UserProperty jaas =
        all.getOrDefault(
            ClientKind.ADMIN.prefix + SecurityProperties.JAAS, all.get(SecurityProperties.JAAS));
    if (jaas == null || jaas.isIndirect(all)) {
      return null;
    }
    return SecurityProperties.options(jaas).get(option) instanceof String value ? value : null;
  }
}

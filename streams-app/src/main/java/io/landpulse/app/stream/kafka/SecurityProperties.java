package io.landpulse.app.stream.kafka;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.landpulse.app.stream.logging.Errors;
import io.landpulse.app.stream.logging.Secrets;
import io.landpulse.model.failure.Failure;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import javax.security.auth.login.AppConfigurationEntry;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.security.JaasContext;
import org.apache.kafka.common.security.plain.PlainLoginModule;
import org.apache.kafka.common.security.scram.ScramLoginModule;
import org.jspecify.annotations.Nullable;

/** Completes and checks the properties of TLS and of the login, before any client sees them. */
final class SecurityProperties {
  static final String USERNAME = "LANDPULSE_KAFKA_USERNAME";
  static final String PASSWORD = "LANDPULSE_KAFKA_PASSWORD";
  static final String PROTOCOL = "security.protocol";
  static final String MECHANISM = "sasl.mechanism";
  static final String JAAS = "sasl.jaas.config";

  private static final int HEAD_BYTES = 1 << 16;

  private SecurityProperties() {}

  /** Whether a property sets up TLS or a login, and so was meant for one particular cluster. */
  static boolean concerns(UserProperty given) {
    String name = ClientKind.bare(given.name());
    return name.equals(PROTOCOL)
        ? !given.value().strip().equalsIgnoreCase("PLAINTEXT")
        : name.startsWith("ssl.") || name.startsWith("sasl.");
  }

  /**
   * Adds the protocol, mechanism and JAAS entry for a login that was given as a user name and a
   * password.
   */
  static void logIn(
      Map<String, UserProperty> all, @Nullable String user, @Nullable String password) {
    if (user == null && password == null) {
      return;
    }
    if (user == null || password == null) {
      throw Failure.badInput(
          "%s is empty or not set; %s needs it"
              .formatted(user == null ? USERNAME : PASSWORD, user == null ? PASSWORD : USERNAME));
    }
    Secrets.add(password);
    UserProperty other = all.get(JAAS);
    if (other != null && other.place().startsWith(KafkaSettings.PREFIX)) {
      throw other.refuse("this and " + USERNAME + " both give the login; set only one");
    }
    UserProperty protocol =
        all.computeIfAbsent(PROTOCOL, n -> new UserProperty(n, "SASL_SSL", USERNAME));
    if (!protocol.value().strip().toUpperCase(Locale.ROOT).startsWith("SASL_")) {
      throw protocol.refuse(PROTOCOL + " must be SASL_SSL or SASL_PLAINTEXT for " + USERNAME);
    }
    UserProperty mechanism =
        all.computeIfAbsent(MECHANISM, n -> new UserProperty(n, "SCRAM-SHA-512", USERNAME));
    Class<?> module =
        switch (mechanism.value().strip()) {
          case "SCRAM-SHA-256", "SCRAM-SHA-512" -> ScramLoginModule.class;
          case "PLAIN" -> PlainLoginModule.class;
          default ->
              throw mechanism.refuse(
                  MECHANISM + " must be SCRAM-SHA-512, SCRAM-SHA-256 or PLAIN for " + USERNAME);
        };
    String jaas =
        "%s required username=\"%s\" password=\"%s\";"
            .formatted(module.getName(), escape(user), escape(password));
    Secrets.add(escape(password));
    all.put(JAAS, new UserProperty(JAAS, jaas, USERNAME));
  }

  /** Escapes text for the StreamTokenizer with which Kafka reads a JAAS entry. */
  private static String escape(String text) {
    return text.replace("\\", "\\\\")
        .replace("\"", "\\\"")
        .replace("\n", "\\n")
        .replace("\r", "\\r");
  }

  static void check(Map<String, UserProperty> all) {
    boolean protocol = all.keySet().stream().anyMatch(name -> name.endsWith(PROTOCOL));
    for (UserProperty given : List.copyOf(all.values())) {
      String name = ClientKind.bare(given.name());
      if (!protocol && concerns(given)) {
        throw given.refuse(
            "%s has no effect, and all would go unencrypted, until %s is set, such as to SASL_SSL"
                .formatted(given.name(), PROTOCOL));
      }
      if (given.isIndirect(all)) {
        continue;
      }
      if (name.equals(JAAS)) {
        options(given)
            .forEach(
                (option, value) -> {
                  if (option.matches("(?i).*(password|secret|token)")) {
                    Secrets.add(String.valueOf(value));
                  }
                });
      } else if (name.matches("ssl\\.(trust|key)store\\.(location|certificates|key)")
          && (name.endsWith("location") ? head(given) : given.value()).contains("-----BEGIN ")) {
        // Kafka assumes JKS, and then finds the file damaged.
        String type = given.name().replaceFirst("[a-z]+$", "type");
        all.putIfAbsent(type, new UserProperty(type, "PEM", given.place()));
      }
    }
  }

  /** The options of a JAAS entry. */
  static Map<String, ?> options(UserProperty jaas) {
    try {
      List<AppConfigurationEntry> entries =
          JaasContext.loadClientContext(Map.of(JAAS, new Password(jaas.value())))
              .configurationEntries();
      return entries.get(0).getOptions();
    } catch (IllegalArgumentException | KafkaException | SecurityException e) {
      // Kafka's own message quotes the word at which it stopped, often a part of the password.
      throw jaas.refuse(
          JAAS
              + " must read: MODULE required username=\"...\" password=\"...\";\nCheck the"
              + " quotation marks and the semicolon, or set %s and %s instead."
                  .formatted(USERNAME, PASSWORD));
    }
  }

  private static String head(UserProperty location) {
    String path = location.value().strip();
    try (InputStream in = Files.newInputStream(Path.of(path))) {
      return new String(in.readNBytes(HEAD_BYTES), ISO_8859_1);
    } catch (IOException | InvalidPathException e) {
      String why =
          e instanceof NoSuchFileException
              ? "no such file"
              : e instanceof AccessDeniedException ? "no permission" : Errors.describe(e);
      throw location.refuse(
          "cannot read %s '%s': %s".formatted(location.name(), Secrets.hide(path), why));
    }
  }
}

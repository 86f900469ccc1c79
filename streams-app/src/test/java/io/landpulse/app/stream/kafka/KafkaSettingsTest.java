package io.landpulse.app.stream.kafka;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.store.RocksMemory;
import io.landpulse.app.testing.Clearings;
import io.landpulse.app.testing.Logged;
import io.landpulse.app.testing.Run;
import io.landpulse.model.failure.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.kafka.streams.StreamsConfig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KafkaSettingsTest {
  @TempDir Path directory;

  private Path file(String text) throws IOException {
    return Files.writeString(directory.resolve("k.properties"), text);
  }

  @Test
  void theEnvironmentOutranksTheFileAndAPrefixOutranksNone() throws IOException {
    Path file =
        file("linger.ms=1\nacks=all\nfetch.min.bytes=2\nrestore.consumer.fetch.min.bytes=3");
    KafkaSettings given =
        KafkaSettings.load(
            null,
            Map.of(
                "LANDPULSE_KAFKA_CONFIG", file.toString(),
                "LANDPULSE_KAFKA_LINGER_MS", "5",
                "LANDPULSE_KAFKA_CONSUMER_FETCH_MIN_BYTES", "4",
                "LANDPULSE_KAFKA_REQUEST_TIMEOUT_MS", "90000",
                "LANDPULSE_KAFKA_SASL_MECHANISM", "",
                "LANDPULSE_KAFKA_PORT_9092_TCP", "tcp://127.0.0.1:9092"));
    assertThat(given.of(ClientKind.ADMIN))
        .containsOnlyKeys("linger.ms", "fetch.min.bytes", "request.timeout.ms");
    ClientProperties all = new ClientProperties("127.0.0.1:1", given);
    assertThat(all.admin()).containsEntry("default.api.timeout.ms", 90_000);
    assertThat(all.producer()).containsEntry("delivery.timeout.ms", 90_005);
    try (RocksMemory memory = new RocksMemory(16, 1)) {
      var service = Settings.parse(Clearings.SETTINGS, "test").service();
      StreamsConfig streams = new StreamsConfig(all.streams(service, "a", directory, memory));
      assertThat(streams.getProducerConfigs("p")).containsEntry("linger.ms", "5");
      assertThat(streams.getMainConsumerConfigs("g", "c", 1)).containsEntry("fetch.min.bytes", "4");
      assertThat(streams.getRestoreConsumerConfigs("r")).containsEntry("fetch.min.bytes", "3");
    }
  }

  @Test
  void anyPasswordComesOutOfKafkasParserAsItWentIn() {
    Random random = new Random(1);
    String awkward = "\"'\\\n\r\t ;=/*#${}nu07é雪";
    for (int i = 0; i < 100; i++) {
      StringBuilder password = new StringBuilder("~");
      random.ints(12, 0, awkward.length()).forEach(at -> password.append(awkward.charAt(at)));
      KafkaSettings given =
          KafkaSettings.load(
              null,
              Map.of(
                  SecurityProperties.USERNAME,
                  "a\"b",
                  SecurityProperties.PASSWORD,
                  password.toString(),
                  "LANDPULSE_KAFKA_SASL_MECHANISM",
                  i % 2 == 0 ? "PLAIN" : "SCRAM-SHA-256"));
      assertThat(given.login("password")).isEqualTo(password.toString());
      assertThat(given.login("username")).isEqualTo("a\"b");
    }
  }

  @Test
  void aFileReadsTheSameHoweverItWasSaved() throws IOException {
    String clean = "client.id=fo\\\n  rêt\n# a comment \\\nlinger.ms=5\n";
    for (byte[] bytes :
        List.of(
            clean.getBytes(UTF_8),
            clean.getBytes(UTF_16),
            ("\uFEFF" + clean.replace("\n", "\r\n")).getBytes(UTF_8),
            clean.replace("\n", "  \r").replace("=", " : ").getBytes(UTF_8))) {
      assertThat(KafkaSettings.load(Files.write(file(""), bytes), Map.of()).of(ClientKind.PRODUCER))
          .isEqualTo(Map.of("client.id", "forêt", "linger.ms", "5"));
    }
    assertThat(PropertiesFile.read(file("ssl.truststore.location=C:\\users\\new\\ca.pem")))
        .extracting(UserProperty::value)
        .containsExactly("C:\\users\\new\\ca.pem");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          sasl.mechansim=PLAIN | did you mean 'sasl.mechanism'?
          consumer.linger.ms=5 | leave out 'consumer.'
          producer.acks=1 | exactly once only with all
          consumer.isolation.level=read_uncommitted | exactly once
          value.serializer=a.B | encodes its records itself
          linger.ms=hunter2 | must be a whole number
          security.protocol=hunter2 | SASL_SSL
          sasl.mechanism="PLAIN" | no quotation marks
          sasl.mechanism=PLAIN password=hunter2 | its own line
          sasl.jaas.config=a.B required password=my hunter2 x; | must read
          password="hunter2"; | backslash
          hunter2.again | backslash
          sasl.password=hunter2 | librdkafka
          ssl.key.password=hunter2\\user | hexadecimal
          ssl.truststore.location=absent.pem | no such file
          """)
  void aBadLineIsNamedAndNotQuoted(String line, String words) throws IOException {
    Path file = file("security.protocol=SASL_SSL\n" + line);
    assertThatThrownBy(() -> KafkaSettings.load(file, Map.of()))
        .isInstanceOf(Failure.class)
        .hasMessageContainingAll("k.properties:2: ", words)
        .hasMessageNotContaining("hunter2");
  }

  @Test
  void onlyAConfigProviderMakesAValueIndirect() throws IOException {
    String line = "linger.ms=${env:LINGER}\n";
    assertThatThrownBy(() -> KafkaSettings.load(file(line), Map.of()))
        .hasMessageContaining("whole number");
    assertThat(
            KafkaSettings.load(file(line + "config.providers=env"), Map.of())
                .of(ClientKind.PRODUCER))
        .containsEntry("linger.ms", "${env:LINGER}");
  }

  @Test
  void aPlugInsPropertyIsPassedOnWithAWarning() throws IOException {
    try (Logged logged = new Logged()) {
      assertThat(KafkaSettings.load(file("vault.role.name=x"), Map.of()).of(ClientKind.ADMIN))
          .containsEntry("vault.role.name", "x");
      assertThat(logged.containing("vault.role.name")).hasSize(1);
    }
  }

  @Test
  void halfOfASecureSetUpIsRefused() throws IOException {
    assertThatThrownBy(() -> KafkaSettings.load(null, Map.of(SecurityProperties.USERNAME, "a")))
        .hasMessageContaining(SecurityProperties.PASSWORD + " is empty or not set");
    assertThatThrownBy(() -> KafkaSettings.load(file("sasl.mechanism=PLAIN"), Map.of()))
        .hasMessageContaining("unencrypted");
    Path config = Files.writeString(directory.resolve("s.yaml"), Clearings.SETTINGS);
    Run run = Run.of("serve", "--config", config, "--kafka-config", file("security.protocol=SSL"));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("built-in broker", "--bootstrap");
  }
}

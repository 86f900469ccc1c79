package io.landpulse.app.stream.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.landpulse.app.cli.Main;
import io.landpulse.app.cli.serve.Service;
import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.topics.TopicSetup;
import io.landpulse.app.testing.Clearings;
import io.landpulse.app.testing.Run;
import io.landpulse.readers.raster.GeoTiffWriter;
import io.landpulse.readers.raster.Raster.SampleType;
import io.landpulse.readers.testing.Shared;
import io.landpulse.schemas.Grid;
import io.landpulse.schemas.Topics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.utils.internals.SecurityUtils;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * The commands over SCRAM and TLS, each with only the ACLs that docs/reference/kafka.md gives it.
 */
@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@Tag("slow")
class SecureClusterTest {
  private static final String PASSWORD = "s3cr3t \"quo'ted\\ ;=,#${é}\n雪 t41l";
  private static final List<String> USERS =
      List.of(
          "serve",
          "ingest",
          "ingest --wait",
          "withdraw",
          "republish",
          "remove-monitor",
          "alerts",
          "export",
          "dead-letters",
          "dead-letters --resend",
          "nobody");

  @TempDir static Path shared;
  private static SecureBroker broker;

  @TempDir Path directory;
  private Path config;

  @BeforeAll
  static void startBroker() throws Exception {
    broker = new SecureBroker(shared);
    Set<AclBinding> acls = new HashSet<>();
    for (String prefix : List.of("somalia", "forest", "denied")) {
      acls.addAll(documentedAcls(prefix));
    }
    acls.removeIf(acl -> acl.pattern().name().equals("denied.service"));
    broker.admit(USERS.stream().map(SecureClusterTest::login).toList(), PASSWORD, acls);
  }

  @AfterAll
  static void stopBroker() {
    broker.close();
  }

  private static List<AclBinding> documentedAcls(String prefix) throws IOException {
    Path page = Path.of(System.getProperty("landpulse.root", ".."), "docs/reference/kafka.md");
    List<AclBinding> acls = new ArrayList<>();
    for (String line : Files.readAllLines(page)) {
      String[] cells = line.replace("`", "").split(" ?\\| ?", -1);
      if (cells.length != 6 || !USERS.contains(cells[1])) {
        continue;
      }
      for (String name : cells[3].replace("landpulse", prefix).split(", ", -1)) {
        ResourcePattern resource =
            new ResourcePattern(
                SecurityUtils.resourceType(cells[2]),
                name.replace("*", ""),
                name.endsWith("*") ? PatternType.PREFIXED : PatternType.LITERAL);
        for (String operation : cells[4].split(", ", -1)) {
          USERS.stream()
              .filter(user -> user.startsWith(cells[1]))
              .map(
                  user ->
                      new AccessControlEntry(
                          "User:" + login(user),
                          "*",
                          SecurityUtils.operation(operation),
                          AclPermissionType.ALLOW))
              .forEach(entry -> acls.add(new AclBinding(resource, entry)));
        }
      }
    }
    return acls;
  }

  private static String login(String role) {
    return role.replace(" ", "");
  }

  private static Map<String, String> environment(String role, String password) {
    return Map.of(
        "LANDPULSE_KAFKA_USERNAME", login(role),
        "LANDPULSE_KAFKA_PASSWORD", password,
        "LANDPULSE_KAFKA_SSL_TRUSTSTORE_LOCATION", broker.certificate.toString());
  }

  private static KafkaSettings settings(String role) {
    return KafkaSettings.load(null, environment(role, PASSWORD));
  }

  /** A role's properties file. Later lines replace earlier ones. */
  private Path file(String role, String... more) throws IOException {
    List<String> lines = new ArrayList<>(List.of("bootstrap.servers=" + broker.secure));
    settings(role)
        .of(ClientKind.ADMIN)
        .forEach((name, value) -> lines.add(name + "=" + value.toString().replace("\\", "\\\\")));
    lines.addAll(List.of(more));
    return Files.write(directory.resolve("client.properties"), lines);
  }

  private Run run(Path properties, String command, Object... more) {
    Stream<Object> options = Stream.of("--config", config, "--kafka-config", properties);
    return Run.of(
        Stream.of(Arrays.<Object>stream(command.split(" ", -1)), options, Stream.of(more))
            .flatMap(words -> words)
            .toArray());
  }

  private Run ok(String role, Object... more) throws IOException {
    Run run = run(file(role), role, more);
    assertThat(run.status()).as(run.err()).isZero();
    return run;
  }

  private void configure(String yaml, String prefix) throws IOException {
    String service = "\nservice: {prefix: %s, partitions: 2, threads: 1}\n".formatted(prefix);
    config = Files.writeString(directory.resolve("settings.yaml"), yaml + service);
  }

  private void assertAlertsEqualReplay(Path table) throws IOException {
    ok("ingest --wait", table);
    assertThat(ok("alerts").out().lines().toList())
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(
            Run.of("replay", "--config", config, table).out().lines().toList());
  }

  private static void assertFails(Run run, String... words) {
    assertThat(run.status()).as(run.err()).isEqualTo(1);
    assertThat(run.err()).contains(words).doesNotContain("s3cr3t", "t41l", "Exception");
    assertThat(run.err()).hasLineCount(2);
  }

  @Test
  void theSomaliaJobEqualsReplay() throws Exception {
    configure(Files.readString(Shared.path("configs/somalia.yaml")), "somalia");
    Service.Site site =
        new Service.Site(
            directory.resolve("data"),
            0,
            broker.secure,
            0,
            null,
            settings("serve"),
            Duration.ZERO,
            null);
    try (Service service = Service.start(Settings.load(config), site)) {
      assertThat(service.awaitReady()).isTrue();
      assertAlertsEqualReplay(Shared.path("data/somalia/ndvi.csv"));
    }
  }

  @Test
  void everyRoleWorksAndADebugLogInJsonHoldsNoSecret() throws Exception {
    configure(Clearings.SETTINGS, "forest");
    // Finding the topics there makes the service read their settings.
    try (Cluster cluster =
        Cluster.connect(broker.secure, new Topics("forest"), settings("serve"))) {
      TopicSetup.run(cluster, Settings.load(config).service());
      try (var webhook = cluster.member("forest.webhook.rangers")) {
        webhook.subscribe(List.of(cluster.topics().notices()));
        await()
            .until(
                () ->
                    webhook.poll(Duration.ofMillis(50)).isEmpty()
                        && !webhook.assignment().isEmpty());
      }
      try (var producer = cluster.producer()) {
        String stray = "{'monitor':'other','pixel':'a','time':'2020-01-01','bands':{'ndvi':0.5}}";
        byte[] json = stray.replace('\'', '"').getBytes(UTF_8);
        producer.send(new ProducerRecord<>(cluster.topics().observations(), json)).get();
      }
    }
    Path log = directory.resolve("serve.log");
    Process serve = launchService(log);
    try {
      await()
          .atMost(Duration.ofMinutes(2))
          .until(
              () ->
                  !serve.isAlive()
                      || new String(Files.readAllBytes(log), UTF_8).contains("\"Ready."));
      assertThat(serve.isAlive()).as(() -> "see " + log).isTrue();
      assertAlertsEqualReplay(
          Files.writeString(directory.resolve("a.csv"), Clearings.csv(Clearings.observations(4))));
      ok("ingest", scene());
      ok("withdraw", "--wait", "--date", "2016-01-01");
      ok("republish", "--wait");
      ok("remove-monitor", "--wait", "--monitor", "gone");
      ok("export", directory.resolve("maps"));
      assertThat(ok("dead-letters").out()).hasLineCount(1);
      assertThat(ok("dead-letters --resend").err()).contains("Sent 1 dead letter");
      assertFails(run(file("nobody"), "alerts"), "ACLs deny the user 'nobody'", "forest.alerts");
      Run write = run(file("dead-letters"), "ingest", directory.resolve("a.csv"));
      assertFails(write, "ACLs deny the user 'dead-letters'", "forest.observations");
    } finally {
      serve.destroy();
      serve.waitFor();
    }
    List<JsonNode> events = new ArrayList<>();
    ObjectMapper mapper = new ObjectMapper();
    for (String line : Files.readAllLines(log)) {
      assertThat(line).doesNotContain("s3cr3t", "t41l", "ACLs deny");
      events.add(mapper.readTree(line));
    }
    assertThat(events)
        .allMatch(event -> event.has("time") && event.has("level") && event.has("message"))
        .anyMatch(event -> event.get("level").asText().equals("DEBUG"))
        .anyMatch(event -> event.get("message").asText().contains("sasl.jaas.config = [hidden]"))
        .anyMatch(event -> event.get("message").asText().contains("linger.ms = 7"));
  }

  private Process launchService(Path log) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmx384m"));
    // As in bin/landpulse: a newer Java would otherwise write warnings of its own.
    command.add("--enable-native-access=ALL-UNNAMED");
    command.add("-Dsun.misc.unsafe.memory.access=allow");
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    command.addAll(List.of("serve", "--config", config.toString(), "--port", "0"));
    command.addAll(List.of("--data-dir", directory.resolve("data").toString()));
    ProcessBuilder builder = new ProcessBuilder(command).redirectError(log.toFile());
    Map<String, String> variables = builder.environment();
    variables.remove("JAVA_TOOL_OPTIONS");
    variables.put("LANDPULSE_BOOTSTRAP", broker.secure);
    variables.put(
        "LANDPULSE_KAFKA_CONFIG",
        Files.move(file("serve", "linger.ms=99"), directory.resolve("serve.properties"))
            .toString());
    variables.put("LANDPULSE_KAFKA_LINGER_MS", "7");
    variables.put("LANDPULSE_LOG_FORMAT", "json");
    variables.put("LANDPULSE_LOG", "DEBUG");
    variables.put("LANDPULSE_LIBRARY_LOG", "DEBUG");
    return builder.start();
  }

  /** One simulated scene of four pixels. */
  private Path scene() throws IOException {
    new GeoTiffWriter(
            new Grid("EPSG:32631", 20, 20, 0, 0), 32_000, -256_000, 2, 2, SampleType.UINT16)
        .write(directory.resolve("s.tif"), (x, y, width, height, into) -> Arrays.fill(into, 1));
    return Files.writeString(directory.resolve("s.csv"), "time,band,file\n2020-01-01,ndvi,s.tif\n");
  }

  @Test
  void aServiceThatMayNotWriteTransactionsStopsAndSaysSo() throws IOException {
    configure(Clearings.SETTINGS, "denied");
    Run run = run(file("serve"), "serve", "--port", 0, "--data-dir", directory.resolve("data"));
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains("ACLs deny the user 'serve' its transactional id");
  }

  @Test
  void aWrongPasswordEndsServeWithoutAWait() throws IOException {
    configure(Clearings.SETTINGS, "forest");
    Path wrong =
        file(
            "serve",
            "sasl.jaas.config=org.apache.kafka.common.security.scram.ScramLoginModule required"
                + " username=\"serve\" password=\"s3cr3t-typo \";");
    Path data = directory.resolve("data");
    assertFails(
        run(wrong, "serve", "--port", 0, "--data-dir", data, "--broker-wait", 3600),
        "refused the login of the user 'serve'",
        "ends with a space");
  }

  @Test
  void eachMisfitIsNamed() throws IOException {
    configure(Clearings.SETTINGS, "forest");
    Path bare = Files.writeString(directory.resolve("bare"), "security.protocol=SSL");
    assertFails(run(bare, "alerts", "--bootstrap", broker.secure), "certificate is not trusted");
    String byName = broker.secure.replace("127.0.0.1", "localhost");
    assertFails(run(file("alerts"), "alerts", "--bootstrap", byName), "another host name");
    assertFails(Run.of("alerts", "--bootstrap", broker.secure), "that port uses TLS");
    assertFails(run(file("alerts"), "alerts", "--bootstrap", broker.open), "does not use TLS");
    assertFails(run(file("alerts", "security.protocol=SSL"), "alerts"), "it wants a login");
    assertFails(
        run(
            file("alerts", "security.protocol=SASL_PLAINTEXT"),
            "alerts",
            "--bootstrap",
            broker.open),
        "takes no login");
    assertFails(run(file("alerts", "sasl.mechanism=SCRAM-SHA-256"), "alerts"), "[SCRAM-SHA-512]");
  }
}

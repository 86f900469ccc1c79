package io.landpulse.app.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** docker-compose.yml, with its Kafka, service and feed as plain processes. No container runs. */
@DisabledOnOs(OS.WINDOWS)
@Tag("slow")
class ComposeTest {
  @TempDir Path folder;
  private final JsonNode services = yaml("docker-compose.yml").get("services");

  ComposeTest() throws IOException {}

  private static JsonNode yaml(String file) throws IOException {
    return Release.documents(Files.readString(Container.CHECKOUT.resolve(file))).get(0);
  }

  @Test
  void composeAcceptsTheFile() throws Exception {
    boolean installed =
        Stream.of(System.getenv("PATH").split(File.pathSeparator))
            .anyMatch(path -> Files.isExecutable(Path.of(path, "docker-compose")));
    assumeTrue(
        installed || "true".equals(System.getenv("CI")), "Skipped: this test needs docker-compose");
    Process config =
        new ProcessBuilder("docker-compose", "config", "--services")
            .directory(Container.CHECKOUT.toFile())
            .redirectErrorStream(true)
            .start();
    String said = new String(config.getInputStream().readAllBytes(), UTF_8);
    assertThat(config.waitFor()).as(said).isZero();
    assertThat(said.lines()).contains("kafka", "landpulse", "feed", "prometheus", "grafana");
  }

  @Test
  void portsAreOnLoopbackAndMountedFilesExist() {
    for (JsonNode service : services) {
      service.path("ports").forEach(port -> assertThat(port.asText()).startsWith("127.0.0.1:"));
      assertThat(service.has("healthcheck")).isEqualTo(service.has("ports"));
      for (JsonNode volume : service.get("volumes")) {
        if (volume.asText().startsWith("./")) {
          assertThat(Container.CHECKOUT.resolve(volume.asText().split(":", -1)[0])).exists();
        }
      }
    }
  }

  @Test
  void theLimitCoversTheBudget() throws IOException {
    JsonNode service = services.get("landpulse");
    String heap = service.at("/environment/JAVA_OPTS").asText().replaceAll(".*-Xmx(\\d+)m.*", "$1");
    int megabytes =
        Integer.parseInt(heap)
            + yaml("compose/landpulse/landpulse.yaml").at("/service/rocksdbMegabytes").asInt()
            + yaml("helm/values.yaml").at("/memory/otherMegabytes").asInt();
    assertThat(service.get("mem_limit").asText()).isEqualTo(megabytes + "m");
  }

  @Test
  @SuppressWarnings("try")
  void theFeedFillsTheDashboardOfTheService() throws Exception {
    String stack = "127.0.0.1:" + Container.freePort();
    String host = "127.0.0.1:" + Container.freePort();
    String controller = "127.0.0.1:" + Container.freePort();
    Map<String, String> properties = new HashMap<>();
    for (Map.Entry<String, JsonNode> variable : services.at("/kafka/environment").properties()) {
      // As the image does it.
      properties.put(
          variable.getKey().substring("KAFKA_".length()).toLowerCase(Locale.ROOT).replace('_', '.'),
          variable
              .getValue()
              .asText()
              .replaceAll("(kafka)?:19092\\b", stack)
              .replaceAll("(127.0.0.1)?:9092\\b", host)
              .replaceAll("127.0.0.1:9093\\b", controller)
              .replace("/var/lib", folder.toString()));
    }
    Map<String, String> addresses = Map.of("kafka:19092", stack, "--pause=4", "--pause=0.01");
    try (Broker broker = new Broker(properties);
        Container service = container("landpulse", addresses).start()) {
      String check = services.at("/landpulse/healthcheck/test/4").asText();
      service.awaitHealthy(check.replace("http://127.0.0.1:8080", ""));
      try (Container feed = container("feed", addresses).start()) {
        feed.awaitSuccess();
      }
      service.awaitThat(
          () -> {
            String patches = service.api(null).get("/features/collections/patches/items").body();
            String regions = service.api(null).get("/api/v1/summaries").body();
            return patches.contains("\"recommended\"") && regions.contains("\"West\"");
          });
      assertThat(service.api(null).get("/metrics").body()).contains("monitor=\"simulated\"");
    }
  }

  private Container container(String name, Map<String, String> addresses) throws IOException {
    JsonNode service = services.get(name);
    Container container = new Container(folder.resolve(name), addresses);
    service.get("command").forEach(arg -> container.args.add(arg.asText()));
    for (Map.Entry<String, JsonNode> variable : service.get("environment").properties()) {
      container.env.put(variable.getKey(), variable.getValue().asText());
    }
    Files.createDirectories(container.path("/tmp"));
    for (JsonNode volume : service.get("volumes")) {
      String[] ends = volume.asText().split(":", -1);
      if (ends[0].startsWith("./")) {
        try (Stream<Path> files = Files.list(Container.CHECKOUT.resolve(ends[0]))) {
          for (Path file : files.toList()) {
            container.write(ends[1] + "/" + file.getFileName(), Files.readString(file));
          }
        }
      }
    }
    return container;
  }
}

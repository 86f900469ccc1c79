package io.landpulse.app.stream.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.abort;

import com.fasterxml.jackson.databind.JsonNode;
import io.landpulse.app.testing.Api;
import io.landpulse.app.web.http.JsonReplies;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.Yaml;

/** A real Prometheus on loopback that scrapes one instance and evaluates our rules. */
final class Prometheus implements AutoCloseable {
  static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
  static final Path RULES = ROOT.resolve("helm/files/rules.yml");

  private static final Pattern LISTENING =
      Pattern.compile("msg=\"Listening on\" address=(127\\.0\\.0\\.1:\\d+)");

  private final Process process;
  private final Path log;

  Prometheus(Path directory, String target) throws IOException {
    Path config = Files.createDirectories(directory).resolve("prometheus.yml");
    Files.writeString(
        config,
        """
        global: {scrape_interval: 1s, evaluation_interval: 1s}
        rule_files: ['%s']
        scrape_configs:
          - job_name: a-landpulse-job
            static_configs: [{targets: ['%s'], labels: {namespace: somewhere}}]
        """
            .formatted(RULES, URI.create(target).getAuthority()));
    log = directory.resolve("log");
    process =
        new ProcessBuilder(
                "prometheus",
                "--config.file=" + config,
                "--storage.tsdb.path=" + directory.resolve("data"),
                "--web.listen-address=127.0.0.1:0")
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
  }

  /** Skips the calling test where Prometheus is absent, except in CI, where it must run. */
  static void require() {
    boolean installed = isInstalled("prometheus") && isInstalled("promtool");
    if (!installed && !"true".equals(System.getenv("CI"))) {
      String message = "Skipped: this test needs prometheus and promtool";
      System.err.println(message);
      abort(message);
    }
    assertThat(installed).as("prometheus and promtool are on the PATH").isTrue();
  }

  private static boolean isInstalled(String tool) {
    return Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
        .anyMatch(folder -> Files.isExecutable(Path.of(folder, tool)));
  }

  /** Runs promtool, which must succeed. */
  static void promtool(String input, String... arguments) throws Exception {
    require();
    List<String> command = new ArrayList<>(List.of("promtool"));
    command.addAll(List.of(arguments));
    Process tool = new ProcessBuilder(command).redirectErrorStream(true).start();
    try (var in = tool.getOutputStream()) {
      in.write(input.getBytes(UTF_8));
    }
    String output = new String(tool.getInputStream().readAllBytes(), UTF_8);
    assertThat(tool.waitFor()).as(output).isZero();
  }

  static JsonNode yaml(Path file) throws IOException {
    Map<String, Object> content = new Yaml().load(Files.readString(file));
    return JsonReplies.JSON.valueToTree(content);
  }

  /** The data of an answer of its HTTP API, once it is ready. */
  JsonNode ask(String path) throws Exception {
    await()
        .pollDelay(Duration.ZERO)
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(() -> assertThat(log).content().contains("Server is ready"));
    Matcher address = LISTENING.matcher(Files.readString(log));
    assertThat(address.find()).as(Files.readString(log)).isTrue();
    return new Api("http://" + address.group(1), null).json("/api/v1/" + path).get("data");
  }

  JsonNode query(String query) throws Exception {
    return ask("query?query=" + URLEncoder.encode(query, UTF_8)).get("result");
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}

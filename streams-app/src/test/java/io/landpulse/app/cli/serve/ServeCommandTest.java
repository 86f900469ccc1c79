package io.landpulse.app.cli.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.landpulse.app.cli.Main;
import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.testing.Clearings;
import io.landpulse.app.testing.Run;
import io.landpulse.schemas.Observation;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@Tag("slow")
class ServeCommandTest {
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  @TempDir Path directory;
  private Path config;
  private final List<Process> processes = new ArrayList<>();

  @BeforeEach
  void configure() throws IOException {
    config = Files.writeString(directory.resolve("forest.yaml"), Clearings.SETTINGS);
  }

  @AfterEach
  void endProcesses() throws InterruptedException {
    for (Process process : processes) {
      process.destroyForcibly().waitFor();
    }
  }

  private Object[] serve(Object... more) {
    Stream<Object> start =
        Stream.of("serve", "--config", config, "--data-dir", directory.resolve("data"));
    return Stream.concat(start, Stream.of(more)).toArray();
  }

  private Process launch(String name, Object... args) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-Xmx384m"));
    command.addAll(Run.QUIET_JAVA);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    Stream.of(args).forEach(arg -> command.add(arg.toString()));
    Process process =
        new ProcessBuilder(command)
            .redirectOutput(directory.resolve(name + ".out").toFile())
            .redirectError(directory.resolve(name + ".err").toFile())
            .start();
    processes.add(process);
    return process;
  }

  private String text(String file) throws IOException {
    return Files.readString(directory.resolve(file));
  }

  private String bootstrapOnceReady(String name) throws IOException {
    await()
        .atMost(PATIENCE)
        .untilAsserted(() -> assertThat(text(name + ".err")).contains("Ready."));
    var match = Pattern.compile("Kafka at (127\\.0\\.0\\.1:\\d+)").matcher(text(name + ".err"));
    assertThat(match.find()).as(text(name + ".err")).isTrue();
    return match.group(1);
  }

  private void ingest(String bootstrap, List<Observation> rows) throws IOException {
    Path table = Files.writeString(directory.resolve("rows.csv"), Clearings.csv(rows));
    Run run = Run.of("ingest", "--config", config, "--bootstrap", bootstrap, "--wait", table);
    assertThat(run.status()).as(run.err()).isZero();
  }

  private static void assertPlainFailure(Run run, int status, String... words) {
    assertThat(run.status()).as(run.err()).isEqualTo(status);
    assertThat(run.err()).contains(words);
    assertThat(run.err().lines()).hasSizeLessThanOrEqualTo(2);
  }

  @Test
  void withItsOwnBrokerItStopsQuietlyOnSigtermAndGoesOnAfterARestart() throws Exception {
    List<Observation> all = Clearings.observations(10);
    Process first = launch("first", serve("--port", 0, "--broker-port", 0));
    ingest(bootstrapOnceReady("first"), all.subList(0, 770));
    assertPlainFailure(Run.of(serve("--port", 0, "--broker-port", 0)), 1, "another landpulse");
    first.destroy();
    assertThat(first.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)).isTrue();
    assertThat(text("first.out")).isEmpty();
    assertThat(text("first.err")).doesNotContain("WARN", "ERROR", "Exception");
    // The broker writes this as its last act.
    assertThat(directory.resolve("data/broker/.kafka_cleanshutdown")).exists();

    launch("second", serve("--port", 0, "--broker-port", 0));
    String bootstrap = bootstrapOnceReady("second");
    Process follower = launch("follow", "alerts", "--follow", "--bootstrap", bootstrap);
    ingest(bootstrap, all.subList(770, all.size()));
    List<String> expected = Clearings.replayed(Settings.load(config), all);
    await()
        .atMost(PATIENCE)
        .untilAsserted(
            () ->
                assertThat(text("follow.out").lines())
                    .isNotEmpty()
                    .containsExactlyInAnyOrderElementsOf(expected));
    assertThat(follower.isAlive()).isTrue();
  }

  @Test
  void aTakenPortIsNamedWithItsOption() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      int port = taken.getLocalPort();
      assertPlainFailure(
          Run.of(serve("--port", port, "--broker-port", 0)), 1, ":" + port, "--port");
      assertPlainFailure(
          Run.of(serve("--port", 0, "--broker-port", port)), 1, ":" + port, "--broker-port");
    }
    assertPlainFailure(Run.of(serve("--port", 70_000)), 2, "70000 is not a port");
  }

  @Test
  void aBrokerThatIsDownIsNamedByEveryCommand() throws IOException {
    // Bound, so that the port is ours, but not listening.
    try (Socket closed = new Socket()) {
      closed.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
      String bootstrap = "127.0.0.1:" + closed.getLocalPort();
      for (Run run :
          List.of(
              Run.of(serve("--port", 0, "--bootstrap", bootstrap, "--broker-wait", 0)),
              Run.of("ingest", "--config", config, "--bootstrap", bootstrap, "rows.csv"),
              Run.of("alerts", "--bootstrap", bootstrap))) {
        assertPlainFailure(run, 1, "cannot reach a Kafka broker at " + bootstrap);
      }
    }
    assertPlainFailure(Run.of("alerts", "--bootstrap", "9092"), 2, "is not HOST:PORT");
  }

  @Test
  void badServiceSettingsAreRefusedWithTheirKey() throws IOException {
    for (String setting : List.of("prefix: a/b", "partitions: 0", "commitIntervalMs: 40000")) {
      Files.writeString(config, Clearings.SETTINGS + "service: {" + setting + "}\n");
      String key = setting.substring(0, setting.indexOf(':'));
      assertPlainFailure(Run.of(serve("--port", 0, "--broker-port", 0)), 2, "service." + key);
    }
  }
}

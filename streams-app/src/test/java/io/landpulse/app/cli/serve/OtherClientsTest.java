package io.landpulse.app.cli.serve;

import static io.landpulse.app.testing.Clearings.replayed;
import static io.landpulse.app.testing.Clearings.standing;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.topics.HeaderNames;
import io.landpulse.app.testing.Clearings;
import io.landpulse.app.testing.TestBroker;
import io.landpulse.app.testing.Traffic;
import io.landpulse.schemas.Observation;
import io.landpulse.schemas.ObservationJson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Clients built on librdkafka, with default settings. They hash keys otherwise than Java's. */
@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@Tag("slow")
class OtherClientsTest {
  // Debian's package is for this interpreter, whichever is first on the PATH.
  private static final String PYTHON = "/usr/bin/python3";
  private static final String PRODUCER =
      """
      import json, sys
      from confluent_kafka import Producer
      producer = Producer({"bootstrap.servers": sys.argv[1]})
      for line in sys.stdin:
          event = json.loads(line.split("|")[1])
          producer.produce(sys.argv[2], json.dumps(event), key=event["pixel"])
      sys.exit(producer.flush(60))
      """;
  private static final int PIXELS = 20;

  @TempDir Path folder;
  private final Settings settings = Settings.parse(TestBroker.isolated(Clearings.SETTINGS), "test");
  private final String topic = settings.service().topics().observations();

  @BeforeEach
  void requireClients() throws IOException {
    boolean installed =
        run(List.of(), "sh", "-c", "kcat -V && " + PYTHON + " -c 'import confluent_kafka'") == 0;
    assumeTrue(
        installed || "true".equals(System.getenv("CI")),
        "this test needs kcat and python3-confluent-kafka");
    assertThat(installed).as("kcat and python3-confluent-kafka are installed").isTrue();
  }

  private int run(List<Observation> input, String... command) throws IOException {
    List<String> lines =
        input.stream()
            .map(o -> o.pixel() + "|" + new String(ObservationJson.write(o), UTF_8))
            .toList();
    return new ProcessBuilder(command)
        .redirectInput(Files.write(folder.resolve("input"), lines).toFile())
        .redirectErrorStream(true)
        .redirectOutput(folder.resolve("output").toFile())
        .start()
        .onExit()
        .join()
        .exitValue();
  }

  private void send(List<Observation> input, String... command) throws IOException {
    assertThat(run(input, command)).as(Files.readString(folder.resolve("output"))).isZero();
  }

  private static long rerouted(Cluster cluster) {
    Traffic.awaitResults(cluster);
    return Traffic.records(cluster, cluster.topics().rerouted()).stream()
        .filter(record -> record.headers().lastHeader(HeaderNames.CONTROL) == null)
        .count();
  }

  @Test
  void historyFromJavaAndLaterValuesFromKcatAndPythonGiveTheAlertsOfReplay() throws Exception {
    List<Observation> all = Clearings.observations(PIXELS);
    String broker = TestBroker.bootstrap();
    try (Service service = TestBroker.serve(settings, folder.resolve("data"))) {
      Cluster cluster = service.cluster();
      Traffic.send(cluster, all.subList(0, 69 * PIXELS), List.of());
      assertThat(rerouted(cluster)).isZero();

      send(all.subList(69 * PIXELS, 90 * PIXELS), "kcat", "-P", "-b", broker, "-t", topic, "-K|");
      long afterKcat = rerouted(cluster);
      assertThat(afterKcat).isPositive();

      send(all.subList(90 * PIXELS, all.size()), PYTHON, "-c", PRODUCER, broker, topic);
      assertThat(rerouted(cluster)).isGreaterThan(afterKcat);

      assertThat(Traffic.standing(cluster))
          .hasSizeGreaterThanOrEqualTo(PIXELS / 2)
          .isEqualTo(standing(replayed(settings, all)));
      assertThat(Traffic.records(cluster, cluster.topics().deadLetters())).isEmpty();

      sendTheExamplesOfTheManual();
      Traffic.awaitResults(cluster);
      assertThat(Traffic.events(cluster, topic)).hasSize(all.size() + 2);
      assertThat(Traffic.records(cluster, cluster.topics().deadLetters())).isEmpty();
    }
  }

  private void sendTheExamplesOfTheManual() throws IOException {
    String page =
        Files.readString(
            Path.of(System.getProperty("landpulse.root", ".."), "docs/integrating.md"));
    String section =
        page.substring(page.indexOf("## Sending observations"), page.indexOf("## Reading results"));
    for (MatchResult example :
        Pattern.compile("(?s)```(sh|python)\\R(.*?)```").matcher(section).results().toList()) {
      assertThat(example.group(2)).contains("127.0.0.1:9092");
      String code =
          example
              .group(2)
              .replace("127.0.0.1:9092", TestBroker.bootstrap())
              .replace("landpulse.observations", topic);
      send(List.of(), example.group(1).equals("sh") ? "sh" : PYTHON, "-c", code);
    }
  }
}

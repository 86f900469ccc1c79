package io.landpulse.app.cli.serve;

import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.testing.Run;
import io.landpulse.app.testing.TestBroker;
import io.landpulse.model.engine.Methods;
import io.landpulse.model.engine.NamedDetector;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every method gives the same records through a real broker as in replay, in both layouts. */
@Tag("slow")
class EveryMethodTest {
  private static final String SETTINGS =
      """
      monitors:
        m:
          calendar: 16-day
          monitorFrom: 2005-01-01
          detectors:
            a: {method: bfast}
            b: {method: kalman, bands: [red]}
            c: {method: yearly-delta}
            d: {method: seasonal-difference}
            e: {method: ewma}
            f: {method: ccdc, bands: [red, ndvi]}
            g: {method: iqr, robust: true}
            h: {method: recommended}
      """;

  @Test
  void throughKafkaAsInReplay(@TempDir Path folder) throws IOException {
    Path config = Files.writeString(folder.resolve("settings.yaml"), TestBroker.isolated(SETTINGS));
    Settings settings = Settings.load(config);
    assertThat(settings.monitors().get(0).detectors().stream().map(NamedDetector::method))
        .containsExactlyInAnyOrderElementsOf(Methods.names());
    Run.of(
        "simulate",
        "--config",
        config,
        "--runs",
        4,
        "--amplitude",
        0.3,
        "--noise",
        0.03,
        "--magnitude",
        "0,-0.3",
        "--observations",
        80,
        "--series",
        "--scenes",
        "--out",
        folder);

    List<String> replayed = new ArrayList<>();
    try (Service service = TestBroker.serve(settings, folder.resolve("data"))) {
      String bootstrap = service.cluster().bootstrap();
      for (String input : List.of("series.csv", "scenes.csv")) {
        Run sent =
            Run.of(
                "ingest",
                "--config",
                config,
                "--bootstrap",
                bootstrap,
                "--wait",
                folder.resolve(input));
        assertThat(sent.status()).as(sent.err()).isZero();
        String records = Run.of("replay", "--config", config, folder.resolve(input)).out();
        Methods.names()
            .forEach(method -> assertThat(records).contains("\"method\":\"" + method + "\""));
        replayed.addAll(records.lines().toList());
      }
      assertThat(Run.of("alerts", "--config", config, "--bootstrap", bootstrap).out().lines())
          .containsExactlyInAnyOrderElementsOf(replayed);
    }
  }
}

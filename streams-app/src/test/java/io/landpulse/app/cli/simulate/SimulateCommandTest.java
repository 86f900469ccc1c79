package io.landpulse.app.cli.simulate;

import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.app.testing.Csv;
import io.landpulse.app.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class SimulateCommandTest {
  @TempDir Path folder;

  @Test
  void detectionRisesWithMagnitudeAndObservationsAndIsSeeded() throws IOException {
    Object[] args = {
      "simulate",
      "--runs",
      300,
      "--amplitude",
      0.3,
      "--noise",
      "0.1",
      "--magnitude",
      "0,-0.4",
      "--out",
      folder
    };
    Run run = Run.of(args);
    List<Map<String, String>> rows = Csv.rows(run.out());
    assertThat(rows).hasSize(12);
    List<Double> found = rows.stream().map(row -> Double.valueOf(row.get("probability"))).toList();
    assertThat(found.subList(0, 6)).isSorted().allMatch(p -> p < 0.05);
    assertThat(found.subList(6, 12)).isSorted();
    assertThat(found.get(6)).isLessThan(0.1);
    assertThat(found.get(11)).isGreaterThan(0.4);
    assertThat(Double.valueOf(rows.get(0).get("fittedSigma"))).isBetween(0.09, 0.11);
    assertThat(run.err()).contains("bfast: false alarms in");
    assertThat(folder.resolve("detection.csv")).hasContent(run.out());
    assertThat(ImageIO.read(folder.resolve("detection-bfast.png").toFile()).getWidth())
        .isEqualTo(800);
    assertThat(Run.of(args).out()).isEqualTo(run.out());
    args[args.length - 2] = "--seed";
    args[args.length - 1] = 2;
    assertThat(Run.of(args).out()).startsWith("detector,").isNotEqualTo(run.out());
  }

  @Test
  void itsSeriesAndScenesGiveItsOwnResultsThroughEvaluate() throws IOException {
    Path config =
        Files.writeString(
            folder.resolve("settings.yaml"),
            """
            monitors:
              m:
                calendar: 16-day
                monitorFrom: 2006-07-12
                detectors:
                  k: {method: kalman, bands: [red, swir1]}
                  c: {method: ccdc}
            """);
    Run run =
        Run.of(
            "simulate",
            "--config",
            config,
            "--runs",
            40,
            "--amplitude",
            0.1,
            "--noise",
            0.06,
            "--magnitude",
            -0.2,
            "--series",
            "--scenes",
            "--out",
            folder);
    List<String> detected =
        Csv.rows(run.out()).stream()
            .filter(row -> row.get("observations").equals("6"))
            .map(row -> row.get("detected"))
            .toList();
    assertThat(detected).hasSize(2).doesNotContain("0");
    for (String kind : List.of("series", "scenes")) {
      Run scored =
          Run.of(
              "evaluate",
              "--config",
              config,
              "--labels",
              folder.resolve(kind + "-labels.csv"),
              folder.resolve(kind + ".csv"));
      assertThat(Csv.rows(scored.out()).stream().map(row -> row.get("hits")))
          .as(scored.err())
          .isEqualTo(detected);
    }
  }

  @Test
  void badUsageIsRefusedBeforeTheWork() {
    assertThat(Run.of("simulate", "--series").err()).contains("need --out");
    assertThat(Run.of("simulate", "--noise", "-1").err()).contains("--noise must be from 0 to 2");
    assertThat(Run.of("simulate", "--runs", 0).status()).isEqualTo(2);
  }
}

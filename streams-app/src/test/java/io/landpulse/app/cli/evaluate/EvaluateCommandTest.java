package io.landpulse.app.cli.evaluate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.landpulse.app.testing.Csv;
import io.landpulse.app.testing.Run;
import io.landpulse.readers.testing.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class EvaluateCommandTest {
  private static final LocalDate DAY = LocalDate.of(2020, 3, 1);

  @TempDir Path folder;

  @Test
  void anAlertOutsideTheWindowIsBothFalseAndAMiss() throws IOException {
    Path labels =
        write(
            "labels.csv",
            "pixel,disturbed\na,%1$s\nb,%1$s\nc,%1$s\nd,%1$s\ne,%1$s\nf,\ng,NA\n".formatted(DAY));
    Path alerts =
        write(
            "theirs.csv",
            "pixel,time\na,%s\nb,%s\nc,%s\nd,%s\ne,\nf,%s\nunlabelled,%5$s\n"
                .formatted(
                    DAY.minusDays(32),
                    DAY.minusDays(33),
                    DAY.plusDays(365),
                    DAY.plusDays(366),
                    DAY));
    assertThat(Run.of("evaluate", "--labels", labels, "--alerts", alerts).out())
        .contains("theirs.csv,2,3,3,0.400,0.400,0.400,", ",166.5,");
    assertThat(
            Run.of("evaluate", "--labels", labels, "--alerts", alerts, "--early", 33, "--late", 0)
                .out())
        .contains("theirs.csv,2,3,3,", ",-32.5,");
  }

  @Test
  void anotherToolsStatusColumnDoesNotHideItsAlerts() throws IOException {
    Path labels = write("labels.csv", "pixel,disturbed\na,%1$s\nb,%1$s\n".formatted(DAY));
    Path alerts =
        write("theirs.csv", "pixel,time,status\na,%1$s,new\nb,%1$s,provisional\n".formatted(DAY));

    assertThat(Run.of("evaluate", "--labels", labels, "--alerts", alerts).out())
        .contains("theirs.csv,1,0,1,");
  }

  @Test
  void alertsThatCannotBeScoredAreNotPassedOverInSilence() throws IOException {
    Path labels = write("labels.csv", "pixel,disturbed\n007,%s\n".formatted(DAY));
    Path one = write("one.csv", "pixel,time,detector\n7,%s,kalman\n".formatted(DAY));
    Path two = write("two.csv", "pixel,time\n007,%s\n".formatted(DAY));

    assertThat(Run.of("evaluate", "--labels", labels, "--alerts", one).err())
        .contains("ids such as '7', and the labels such as '007'");
    assertThat(
            Run.of(
                    "evaluate",
                    "--labels",
                    labels,
                    "--alerts",
                    one,
                    "--alerts",
                    two,
                    "--detector",
                    "kalman")
                .err())
        .contains("two.csv has no detector 'kalman'");
    assertThat(
            Run.of(
                    "evaluate",
                    "--labels",
                    labels,
                    "--alerts",
                    one,
                    "--alerts",
                    two,
                    "--detector",
                    "kalmn")
                .err())
        .contains("did you mean 'kalman'?");
  }

  @Test
  void aSearchReadsTheBandsThatItTries() throws IOException {
    Path both =
        write(
            "both.yaml", "monitors: {m: {detectors: {k: {method: kalman, bands: [red, swir1]}}}}");
    Run.of(
        "simulate",
        "--config",
        both,
        "--runs",
        4,
        "--amplitude",
        0.1,
        "--noise",
        0.02,
        "--magnitude",
        -0.4,
        "--series",
        "--scenes",
        "--out",
        folder);
    Path config =
        write(
            "s.yaml",
            "monitors: {m: {monitorFrom: 2006-07-12, detectors: {k: {method: kalman, bands: [red]}}}}");

    Run scenes =
        Run.of(
            "evaluate",
            "--config",
            config,
            "--labels",
            folder.resolve("scenes-labels.csv"),
            "--folds",
            2,
            "--try",
            "bands=red,swir1",
            folder.resolve("scenes.csv"));
    Run typo =
        Run.of(
            "evaluate",
            "--config",
            config,
            "--labels",
            folder.resolve("series-labels.csv"),
            "--folds",
            2,
            "--try",
            "bands=red,swri1",
            folder.resolve("series.csv"));

    assertThat(scenes.out()).as(scenes.err()).contains("k bands=swir1,4,0,0,");
    assertThat(typo.err()).contains("lacks swri1");
  }

  @Test
  void aSearchFindsTheBetterSettingAndDrawsEachCurve() throws IOException {
    Run.of(
        "simulate",
        "--runs",
        30,
        "--amplitude",
        0.1,
        "--noise",
        0.03,
        "--magnitude",
        "0,-0.2",
        "--series",
        "--out",
        folder);
    Path config =
        write("s.yaml", "monitors: {m: {monitorFrom: 2006-07-12, detectors: {c: {method: ccdc}}}}");
    Path plot = folder.resolve("curve.png");
    Path curve = folder.resolve("curve.csv");
    Run run =
        Run.of(
            "evaluate",
            "--config",
            config,
            "--labels",
            folder.resolve("series-labels.csv"),
            "--try",
            "sensitivity=0.1,2,30",
            "--try",
            "consecutive=2,3",
            "--plot",
            plot,
            "--curve",
            curve,
            folder.resolve("series.csv"));
    List<Map<String, String>> rows = Csv.rows(run.out());
    assertThat(rows).as(run.err()).hasSize(7);
    assertThat(run.err()).contains("Best on all labels: c sensitivity=2 ");
    assertThat(rows.get(6))
        .containsEntry("detector", "c cross-validated")
        .containsEntry("hits", "30");
    assertThat(Csv.rows(curve).stream().map(row -> row.get("detector")).distinct()).hasSize(6);
    assertThat(ImageIO.read(plot.toFile()).getHeight()).isEqualTo(640);
    assertThat(
            Run.of(
                    "evaluate",
                    "--config",
                    config,
                    "--labels",
                    folder.resolve("series-labels.csv"),
                    "--try",
                    "sensitivty=1",
                    "absent.csv")
                .err())
        .contains("did you mean 'sensitivity'?");
  }

  @Test
  void agreesWithTheReferenceScorerOnLandsat() throws IOException, InterruptedException {
    Path data = Shared.path("data/landsat-labelled");
    Path config = Shared.path("configs/landsat.yaml");
    Path[] labels = {data.resolve("bolivia-labels.csv"), data.resolve("brazil-labels.csv")};
    Path[] series = {data.resolve("bolivia.csv.gz"), data.resolve("brazil.csv.gz")};
    Path report = folder.resolve("report.csv");
    Path alerts =
        write(
            "alerts.jsonl",
            Run.of("replay", "--config", config, "--report", report, series[0], series[1]).out());
    List<Map<String, String>> ran =
        Csv.rows(
            Run.of(
                    "evaluate",
                    "--config",
                    config,
                    "--labels",
                    labels[0],
                    "--labels",
                    labels[1],
                    series[0],
                    series[1])
                .out());
    List<Map<String, String>> read =
        Csv.rows(
            Run.of("evaluate", "--alerts", alerts, "--labels", labels[0], "--labels", labels[1])
                .out());
    assertThat(ran).hasSize(3);
    for (Map<String, String> row : ran) {
      StringBuilder first = new StringBuilder("pixel,time\n");
      Csv.rows(report).stream()
          .filter(r -> r.get("detector").equals(row.get("detector")))
          .forEach(
              r ->
                  first.append(r.get("pixel")).append(',').append(r.get("breakTime")).append('\n'));
      Process scorer =
          new ProcessBuilder(
                  "python3",
                  Shared.path("tools/score.py").toString(),
                  write("first.csv", first.toString()).toString(),
                  labels[0].toString(),
                  labels[1].toString())
              .redirectErrorStream(true)
              .start();
      JsonNode theirs =
          new ObjectMapper().readTree(new String(scorer.getInputStream().readAllBytes(), UTF_8));
      assertThat(scorer.waitFor()).isZero();
      for (String figure : List.of("hits", "false", "missed", "f1", "medianDelayDays")) {
        assertThat(Double.valueOf(row.get(figure)))
            .as(figure)
            .isEqualTo(theirs.get(figure).asDouble());
        assertThat(read)
            .filteredOn(r -> r.get("detector").equals(row.get("detector")))
            .extracting(r -> r.get(figure))
            .containsExactly(row.get(figure));
      }
    }
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }
}

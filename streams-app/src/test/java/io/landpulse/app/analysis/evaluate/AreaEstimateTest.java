package io.landpulse.app.analysis.evaluate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.landpulse.app.testing.Csv;
import io.landpulse.app.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AreaEstimateTest {
  @TempDir Path folder;

  /** The figures of Puhm and others (2020), for Malawi and Austria. */
  @ParameterizedTest
  @CsvSource({
    "714 20 42 73, 55258, 1407, 63.5 8.8 37.2 10.7 96.4 1.2",
    "723 12 33 81, 55909, 756, 71.1 8.4 37.1 13.4 98.0 0.9",
    "1084 11 128 341, 426192, 6253, 72.7 4.0 51.5 14.8 98.6 0.6",
    "1092 3 109 360, 426192, 6253, 76.8 3.8 80.4 17.8 99.3 0.3"
  })
  void givesThePublishedFigures(String counts, int forest, int change, String figures)
      throws IOException {
    Path sample =
        Files.writeString(
            folder.resolve("sample.csv"),
            "map,reference,count\nforest,forest,%s\nforest,change,%s\nchange,forest,%s\nchange,change,%s\n"
                .formatted((Object[]) counts.split(" ", -1)));
    Run run =
        Run.of(
            "evaluate",
            "area",
            "--mapped",
            "forest=" + forest,
            "--mapped",
            "change=" + change,
            sample);
    Map<String, String> row = Csv.rows(run.out()).get(0);
    assertThat(row).containsEntry("class", "change");
    assertThat(
            List.of(
                    "users",
                    "usersMargin",
                    "producers",
                    "producersMargin",
                    "overall",
                    "overallMargin")
                .stream()
                .mapToDouble(column -> Double.parseDouble(row.get(column)))
                .toArray())
        .containsExactly(
            Arrays.stream(figures.split(" ", -1)).mapToDouble(Double::parseDouble).toArray(),
            within(0.2));
  }

  @Test
  void aDrawnSampleOnceCheckedEstimatesTheTrueArea() throws IOException {
    // Pixels 0 to 599 have changed, and the map has 0 to 499 and 600 to 699.
    StringBuilder report = new StringBuilder("detector,pixel,state,breakTime\nd,dry,excluded,\n");
    IntStream.range(0, 4000)
        .forEach(
            p ->
                report.append(
                    "d,%d,monitoring,%s\n"
                        .formatted(p, p < 500 || p / 100 == 6 ? "2020-01-01" : "")));
    Path file = Files.writeString(folder.resolve("report.csv"), report);
    Run drawn = Run.of("evaluate", "sample", "--size", 400, "--pixel-hectares", 0.04, file);
    assertThat(drawn.err())
        .contains("400 of 600 changed and 400 of 3,400 stable pixels. 1 are not monitored");
    assertThat(Run.of("evaluate", "sample", "--size", 400, "--pixel-hectares", 0.04, file))
        .isEqualTo(drawn);
    assertThat(Csv.rows(drawn.out()).stream().map(row -> row.get("pixel")))
        .hasSize(800)
        .doesNotHaveDuplicates();

    Path sample = Files.writeString(folder.resolve("sample.csv"), drawn.out());
    assertThat(Run.of("evaluate", "area", sample).err()).contains("line 2", "reference is empty");
    StringBuilder checked = new StringBuilder("Map;Reference;mappedArea\n");
    for (Map<String, String> row : Csv.rows(drawn.out())) {
      String truth = Integer.parseInt(row.get("pixel")) < 600 ? "Change" : "stable";
      checked
          .append(String.join(";", row.get("map"), truth, row.get("mappedArea").replace('.', ',')))
          .append('\n');
    }
    Map<String, String> change =
        Csv.rows(Run.of("evaluate", "area", Files.writeString(sample, checked)).out()).get(0);
    assertThat(Double.valueOf(change.get("areaMargin"))).isBetween(1.0, 4.0);
    assertThat(Double.valueOf(change.get("area")))
        .isCloseTo(24, within(Double.valueOf(change.get("areaMargin"))));
  }

  @Test
  void samplesOfAClassWithNoAreaAreNotDropped() throws IOException {
    Path sample =
        Files.writeString(folder.resolve("s.csv"), "map,reference,mappedArea\nchange,change,0\n");
    assertThat(Run.of("evaluate", "area", sample).err()).contains("mapped area cannot be 0");
  }

  @Test
  void aMisspeltClassIsNamed() throws IOException {
    Path sample =
        Files.writeString(
            folder.resolve("s.csv"),
            "map,reference,mappedArea\nchange,chnage,5\nchange,change,5\n");
    assertThat(Run.of("evaluate", "area", sample).err())
        .contains("'chnage'", "did you mean 'change'?");
  }
}

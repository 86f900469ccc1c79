package io.landpulse.app.analysis.export;

import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.app.testing.Csv;
import io.landpulse.app.testing.Run;
import io.landpulse.readers.scene.Tiff;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What people are shown of six simulated pixels in a row, ten years after some were cleared. */
@Tag("slow")
class StandingLossTest {
  private enum Ground {
    FOREST,
    LOST,
    DECLINING,
    DECLINING_THEN_LOST,
    REGROWN,
    NOISY
  }

  private static final int PIXELS = Ground.values().length;

  @TempDir static Path folder;
  private static Run run;

  private static double ndvi(Ground ground, int year, Random random) {
    double level =
        switch (ground) {
          case FOREST -> 0.85;
          case LOST -> year >= 2014 ? 0.25 : 0.85;
          case DECLINING -> year >= 2014 ? 0.68 : 0.85;
          case DECLINING_THEN_LOST -> year >= 2016 ? 0.25 : year >= 2012 ? 0.68 : 0.85;
          case REGROWN -> year == 2014 ? 0.25 : 0.85;
          case NOISY -> 0.3 + 0.2 * random.nextGaussian();
        };
    return level + 0.01 * random.nextGaussian();
  }

  @BeforeAll
  static void replay() throws IOException {
    Random random = new Random(1);
    StringBuilder list = new StringBuilder("time,band,file\n");
    for (LocalDate day = LocalDate.of(2008, 1, 1); day.getYear() < 2025; day = day.plusDays(24)) {
      double[] values = new double[PIXELS];
      for (int i = 0; i < PIXELS; i++) {
        values[i] = Math.round(1e4 * ndvi(Ground.values()[i], day.getYear(), random));
      }
      Tiff.of(20, PIXELS, 1).write(folder.resolve(day + ".tif"), values);
      list.append("%s,ndvi,%1$s.tif\n".formatted(day));
    }
    String settings = "monitors: {m: {monitorFrom: 2011-01-01, input: {scale: 0.0001}}}";
    run =
        Run.of(
            "replay",
            "--config",
            Files.writeString(folder.resolve("m.yaml"), settings),
            "--report",
            folder.resolve("report.csv"),
            "--export",
            folder.resolve("maps"),
            Files.writeString(folder.resolve("scenes.csv"), list));
    assertThat(run.status()).as(run.err()).isZero();
  }

  private static BufferedImage map(String name) throws IOException {
    return ImageIO.read(folder.resolve("maps/recommended_e32631_20_" + name).toFile());
  }

  @Test
  void theReportAndTheSummaryTellThemApart() throws IOException {
    List<Map<String, String>> rows = Csv.rows(folder.resolve("report.csv"));
    assertThat(rows.stream().map(row -> (row.get("state") + " " + row.get("kind")).strip()))
        .containsExactly(
            "monitoring",
            "disturbed loss",
            "disturbed decline",
            "disturbed loss",
            "monitoring",
            "excluded");
    assertThat(Double.parseDouble(rows.get(0).get("leastLoss"))).isBetween(0.01, 0.3);
    assertThat(run.err())
        .contains(
            "2 disturbed, cover lost", "1 disturbed, cover declining", "1 excluded, too-noisy")
        .contains("in the noise of 1 pixel. Mask cloud and snow");
  }

  @Test
  void theTableOfAlertsHasKindChangeAndSources() throws IOException {
    assertThat(Csv.rows(folder.resolve("maps/recommended_alerts.csv")))
        .filteredOn(row -> row.get("kind").equals("loss"))
        .hasSize(3)
        .allSatisfy(row -> assertThat(Double.parseDouble(row.get("change"))).isBetween(-0.7, -0.4))
        .allSatisfy(row -> assertThat(row).containsEntry("sources", ""));
  }

  @Test
  void theStateMapShowsNoLostOrNoisyGroundAsMonitored() throws IOException {
    assertThat(map("state.tif").getRaster().getSamples(0, 0, PIXELS, 1, 0, (int[]) null))
        .containsExactly(2, 3, 3, 3, 2, 4);
  }

  @Test
  void theQuickLookDatesALossByItselfAndNotByTheDeclineBeforeIt() throws IOException {
    BufferedImage picture = map("quicklook.png");
    int side = 720 / PIXELS;
    List<Integer> colours =
        IntStream.range(0, PIXELS)
            .mapToObj(i -> picture.getRGB(28 + i * side + side / 2, 92 + side / 2) & 0xFFFFFF)
            .toList();
    assertThat(colours)
        .containsExactly(
            Palette.QUIET,
            Palette.date(0),
            Palette.DECLINING,
            Palette.date(1),
            Palette.RECOVERED,
            Palette.EXCLUDED);
  }
}

package io.landpulse.app.analysis.chart;

import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.app.testing.Csv;
import io.landpulse.app.testing.Run;
import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import javax.imageio.ImageIO;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PixelChartTest {
  @TempDir Path folder;
  private Path config;
  private Path series;

  @BeforeEach
  void simulate() throws IOException {
    Run.of(
        "simulate",
        "--runs",
        1,
        "--amplitude",
        0.3,
        "--noise",
        0.02,
        "--magnitude",
        "0,-0.4",
        "--series",
        "--out",
        folder);
    series = folder.resolve("series.csv");
    config =
        Files.writeString(
            folder.resolve("s.yaml"),
            "monitors: {m: {calendar: 16-day, monitorFrom: 2006-07-12, detectors: {b: {method: bfast, history: all}}}}");
  }

  @Test
  void aWildForecastDoesNotFlattenTheObservations() {
    XYSeries observed = new XYSeries("observed");
    observed.add(0, 0.2);
    observed.add(1, 0.4);
    XYSeries forecast = new XYSeries("forecast");
    forecast.add(2, -10);
    XYSeriesCollection data = new XYSeriesCollection(observed);
    data.addSeries(forecast);
    XYPlot panel =
        new XYPlot(data, ChartStyle.axis("x"), ChartStyle.axis("y"), new XYLineAndShapeRenderer());

    PixelChart.keepInView(panel, observed);

    assertThat(panel.getRangeAxis().getLowerBound()).isBetween(-0.1, 0.0);
    assertThat(panel.getRangeAxis().getUpperBound()).isBetween(0.4, 0.5);
  }

  @Test
  void drawsTheConfirmationOnlyWhereThereIsOne() throws IOException {
    Path plot = folder.resolve("pixel.png");
    assertThat(Run.of("replay", "--config", config, "--plot", plot, series).err())
        .contains("Drew pixel a0.3_s0.02_m-0.4_1");
    long disturbed = pixels(plot, ChartStyle.RED);
    Run.of("replay", "--config", config, "--plot", plot, "--pixel", "a0.3_s0.02_m0.0_1", series);
    // Both have the legend's short line.
    assertThat(disturbed).isGreaterThan(pixels(plot, ChartStyle.RED) + 200);
  }

  @Test
  void anUnknownPixelOrAnotherFormatGetsAMessage() {
    Run run =
        Run.of(
            "replay",
            "--config",
            config,
            "--plot",
            folder.resolve("p.png"),
            "--pixel",
            "x",
            series);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("no pixel 'x'");
    assertThat(
            Run.of("replay", "--config", config, "--plot", folder.resolve("p.svg"), series).err())
        .contains("PNG");
  }

  @Test
  void theForecastHasARowForEachComingSlot() throws IOException {
    Path forecast = folder.resolve("forecast.csv");
    Run.of("replay", "--config", config, "--forecast", forecast, "--forecast-days", 32, series);
    assertThat(Csv.rows(forecast))
        .allMatch(
            row -> Double.parseDouble(row.get("low")) < Double.parseDouble(row.get("expected")))
        .extracting(row -> row.get("time"))
        .containsExactly("2006-10-16", "2006-11-01", "2006-10-16", "2006-11-01");
  }

  private static long pixels(Path file, Color colour) throws IOException {
    BufferedImage image = ImageIO.read(file.toFile());
    // Markers are drawn a little transparent.
    return Arrays.stream(
            image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth()))
        .mapToObj(Color::new)
        .filter(
            c ->
                Math.abs(c.getRed() - colour.getRed()) < 20
                    && Math.abs(c.getGreen() - colour.getGreen()) < 40
                    && c.getBlue() < 70)
        .count();
  }
}

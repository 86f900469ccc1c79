package io.landpulse.app.analysis.evaluate;

import io.landpulse.app.web.format.CsvLayout;
import io.landpulse.app.web.format.CsvLayout.Column;
import io.landpulse.model.failure.Failure;
import io.landpulse.model.settings.Spelling;
import io.landpulse.readers.table.NamedRows;
import io.landpulse.readers.table.TableSettings;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Draws a random sample of the changed and of the stable pixels in a replay's report. */
public final class StratifiedSample {
  private record SampledPixel(
      String pixel, @Nullable Double x, @Nullable Double y, Stratum stratum) {}

  /** A class of the map, with a uniform sample of the pixels seen so far. */
  private static final class Stratum {
    final String name;
    final List<SampledPixel> drawn = new ArrayList<>();
    long pixels;

    Stratum(String name) {
      this.name = name;
    }
  }

  private final Path report;
  private final @Nullable String detector;
  private final int size;
  private final BigDecimal pixelArea;
  private final Stratum change = new Stratum("change");
  private final Stratum stable = new Stratum("stable");
  private final Set<String> detectors = new TreeSet<>();
  private long unmonitored;

  /**
   * Prepares a sample of {@code size} pixels from each class.
   *
   * @param detector null if the report has only one
   */
  public StratifiedSample(Path report, @Nullable String detector, int size, BigDecimal pixelArea) {
    this.report = report;
    this.detector = detector;
    this.size = size;
    this.pixelArea = pixelArea;
  }

  /** Writes the sample as CSV, and a line about it. Call it once. */
  public void draw(long seed, PrintWriter out, PrintWriter err) {

    Random random = new Random(seed);
    NamedRows.read(
        report,
        TableSettings.defaults(),
        List.of("pixel", "detector", "state", "breakTime"),
        List.of("x", "y"),
        row -> offer(row, random));
    if (detector == null && detectors.size() > 1) {
      throw Failure.badInput(
          report
              + " has several detectors; choose one with --detector: "
              + String.join(", ", detectors));
    }
    if (detector != null && !detectors.contains(detector)) {
      throw Failure.badInput(
          report + " has no detector '" + detector + "'; " + Spelling.hint(detector, detectors));
    }
    List<SampledPixel> all = new ArrayList<>(change.drawn);
    all.addAll(stable.drawn);
    // The order is random, so that whoever checks the sample cannot tell a pixel's class from its
    // place in the list.
    Collections.shuffle(all, random);
    CsvLayout<SampledPixel> layout =
        new CsvLayout<>(
            List.of(
                new Column<>("pixel", SampledPixel::pixel),
                new Column<>("x", SampledPixel::x),
                new Column<>("y", SampledPixel::y),
                new Column<>("reference", drawn -> null),
                new Column<>("map", drawn -> drawn.stratum().name),
                new Column<>(
                    "mappedArea",
                    drawn -> pixelArea.multiply(BigDecimal.valueOf(drawn.stratum().pixels)))));
    out.print(layout.header() + layout.rows(all));

    err.printf(
        Locale.ROOT,
        "Drew %,d of %,d changed and %,d of %,d stable pixels. %,d are not monitored, and the estimates will not cover them.%n",
        change.drawn.size(),
        change.pixels,
        stable.drawn.size(),
        stable.pixels,
        unmonitored);
  }

  private void offer(NamedRows.Row row, Random random) {
    String own = row.requireText("detector");
    detectors.add(own);
    if (detector != null && !detector.equals(own)) {
      return;
    }
    if (!List.of("monitoring", "disturbed").contains(row.requireText("state"))) {
      unmonitored++;
      return;
    }
    Stratum stratum = row.text("breakTime") == null ? stable : change;
    long place = stratum.pixels < size ? stratum.pixels : random.nextLong(stratum.pixels + 1);
    stratum.pixels++;
    if (place < size) {
      SampledPixel drawn =
          new SampledPixel(row.requireText("pixel"), row.number("x"), row.number("y"), stratum);
      if (place < stratum.drawn.size()) {
        stratum.drawn.set((int) place, drawn);
      } else {
        stratum.drawn.add(drawn);
      }
    }
  }
}

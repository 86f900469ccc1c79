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
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Draws the sample that {@link AreaCommand} takes back. */
@Command(
    name = "sample",
    description = {
      "Draws a random sample of changed and of stable pixels, to be checked by eye.",
      "It goes to stdout as CSV, in random order. Fill in the column reference with 'change' or"
          + " 'stable', and give the file to 'evaluate area'.",
      ""
    },
    footer = {
      "",
      "Example:",
      "  landpulse evaluate sample --pixel-hectares 0.04 report.csv > sample.csv"
    })
final class SampleCommand implements Callable<Integer> {
  private static final int MOST_SAMPLES = 100_000;

  @SuppressWarnings("NullAway.Init")
  @Spec
  private CommandSpec spec;

  @Option(
      names = "--detector",
      paramLabel = "NAME",
      description = "Needed if the report has several.")
  private @Nullable String detector;

  @Option(names = "--size", paramLabel = "N", description = "Pixels from each class. Default: 100.")
  private int size = 100;

  @Option(
      names = "--pixel-hectares",
      paramLabel = "HA",
      description = "The area of a pixel. Without it, areas are in pixels.")
  private BigDecimal pixelArea = BigDecimal.ONE;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The same seed draws the same sample. Default: 1.")
  private long seed = 1;

  @SuppressWarnings("NullAway.Init")
  @Parameters(paramLabel = "REPORT", description = "A file from 'replay --report'.")
  private Path report;

  private record Drawn(String pixel, @Nullable Double x, @Nullable Double y, Stratum stratum) {}

  /** A class of the map, with a uniform sample of the pixels seen so far. */
  private static final class Stratum {
    final String name;
    final List<Drawn> drawn = new ArrayList<>();
    long pixels;

    Stratum(String name) {
      this.name = name;
    }
  }

  private final Stratum change = new Stratum("change");
  private final Stratum stable = new Stratum("stable");
  private final Set<String> detectors = new TreeSet<>();
  private long unmonitored;

  @Override
  public Integer call() {
    if (size < 2 || size > MOST_SAMPLES || pixelArea.signum() <= 0) {
      throw Failure.badInput(
          "--size must be from 2 to " + MOST_SAMPLES + ", and --pixel-hectares above 0");
    }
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
    List<Drawn> all = new ArrayList<>(change.drawn);
    all.addAll(stable.drawn);
    // So that whoever checks them cannot tell a pixel's class from its place in the list.
    Collections.shuffle(all, random);
    CsvLayout<Drawn> layout =
        new CsvLayout<>(
            List.of(
                new Column<>("pixel", Drawn::pixel),
                new Column<>("x", Drawn::x),
                new Column<>("y", Drawn::y),
                new Column<>("reference", drawn -> null),
                new Column<>("map", drawn -> drawn.stratum().name),
                new Column<>(
                    "mappedArea",
                    drawn -> pixelArea.multiply(BigDecimal.valueOf(drawn.stratum().pixels)))));
    spec.commandLine().getOut().print(layout.header() + layout.rows(all));
    PrintWriter err = spec.commandLine().getErr();
    err.printf(
        Locale.ROOT,
        "Drew %,d of %,d changed and %,d of %,d stable pixels. %,d are not monitored, and the estimates will not cover them.%n",
        change.drawn.size(),
        change.pixels,
        stable.drawn.size(),
        stable.pixels,
        unmonitored);
    return 0;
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
      Drawn drawn = new Drawn(row.requireText("pixel"), row.number("x"), row.number("y"), stratum);
      if (place < stratum.drawn.size()) {
        stratum.drawn.set((int) place, drawn);
      } else {
        stratum.drawn.add(drawn);
      }
    }
  }
}

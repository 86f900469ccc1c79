package io.landpulse.app.cli.evaluate;

import io.landpulse.app.analysis.evaluate.StratifiedSample;
import io.landpulse.model.failure.Failure;
import java.math.BigDecimal;
import java.nio.file.Path;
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

  @Override
  public Integer call() {
    if (size < 2 || size > MOST_SAMPLES || pixelArea.signum() <= 0) {
      throw Failure.badInput(
          "--size must be from 2 to " + MOST_SAMPLES + ", and --pixel-hectares above 0");
    }
    new StratifiedSample(report, detector, size, pixelArea)
        .draw(seed, spec.commandLine().getOut(), spec.commandLine().getErr());
    return 0;
  }
}

package io.landpulse.app.cli.evaluate;

import io.landpulse.app.analysis.evaluate.AreaReport;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Area-adjusted accuracy from a checked sample. */
@Command(
    name = "area",
    description = {
      "Estimates each class's true area and accuracy from a checked sample.",
      "A CSV row for each class goes to stdout. Accuracies are in percent, and each margin is half"
          + " of a 95%% interval.",
      ""
    },
    footer = {
      "",
      "Example:",
      "  landpulse evaluate area --mapped forest=55258 --mapped change=1407 checked.csv"
    })
final class AreaCommand implements Callable<Integer> {

  @SuppressWarnings("NullAway.Init")
  @Spec
  private CommandSpec spec;

  @Option(
      names = "--mapped",
      paramLabel = "CLASS=AREA",
      description =
          "A class's area on the map, where the sample has no mappedArea column. Repeat it for each.")
  private Map<String, Double> given = new LinkedHashMap<>();

  @SuppressWarnings("NullAway.Init")
  @Parameters(
      paramLabel = "SAMPLE",
      description =
          "A table of map and reference, the two classes of each sampled pixel, and optionally count.")
  private Path sample;

  @Override
  public Integer call() {
    spec.commandLine().getOut().print(new AreaReport(sample, given).csv());
    return 0;
  }
}

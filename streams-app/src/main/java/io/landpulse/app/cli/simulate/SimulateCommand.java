package io.landpulse.app.cli.simulate;

import io.landpulse.app.analysis.simulate.Experiment;
import io.landpulse.app.analysis.simulate.Scenario;
import io.landpulse.app.analysis.simulate.Simulation;
import io.landpulse.app.cli.settings.Settings;
import io.landpulse.model.engine.Monitor;
import io.landpulse.model.engine.NamedDetector;
import io.landpulse.model.failure.Failure;
import io.landpulse.model.settings.SettingException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The simulation experiment, for any detector. */
@Command(
    name = "simulate",
    description = {
      "Measures how surely detectors find a simulated drop in NDVI.",
      "Series of 16-day NDVI from 2000 get a step in mid 2006. The probability of detection, by"
          + " noise, magnitude and number of new observations, goes to stdout as CSV. With --out it"
          + " is also saved, with a figure for each detector.",
      ""
    },
    footer = {
      "",
      "Examples:",
      "  landpulse simulate --out simulation",
      "  landpulse simulate --config forest.yaml --runs 20 --noise 0.03 --series --out test-data"
    })
public final class SimulateCommand implements Callable<Integer> {
  private static final int MOST_RUNS = 100_000;
  private static final long MOST_WRITTEN_VALUES = 50_000_000;

  @SuppressWarnings("NullAway.Init")
  @Spec
  private CommandSpec spec;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "Takes the detectors from these settings. Default: BFAST Monitor as published.")
  private @Nullable Path config;

  @Option(
      names = "--monitor",
      paramLabel = "NAME",
      description = "The monitor whose detectors to take, if the settings have several.")
  private @Nullable String monitor;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "A folder for detection.csv and the figures.")
  private @Nullable Path out;

  @Option(
      names = "--runs",
      paramLabel = "N",
      description = "Runs of each combination. Default: 1000.")
  private int runs = 1000;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The same seed gives the same results. Default: 1.")
  private long seed = 1;

  @Option(
      names = "--amplitude",
      split = ",",
      paramLabel = "A",
      description = "Heights of the season. Default: 0.1,0.3,0.5.")
  private @Nullable List<Double> amplitudes;

  @Option(
      names = "--noise",
      split = ",",
      paramLabel = "SIGMA",
      description = "Default: 0.01 to 0.15, in steps of 0.01.")
  private @Nullable List<Double> noises;

  @Option(
      names = "--magnitude",
      split = ",",
      paramLabel = "M",
      description = "Sizes of the step. Default: 0,-0.2,-0.4,-0.6,-0.8.")
  private @Nullable List<Double> magnitudes;

  @Option(
      names = "--observations",
      paramLabel = "N",
      description = "The most new observations to count. Default: 6.")
  private int observations = 6;

  @Option(
      names = "--cloud",
      paramLabel = "SHARE",
      description = "The share of observations whose noise is -0.1. Default: 0.05.")
  private double cloud = 0.05;

  @Option(names = "--series", description = "Also writes the series as a table, with labels.")
  private boolean series;

  @Option(names = "--scenes", description = "Also writes them as GeoTIFF scenes, with labels.")
  private boolean scenes;

  @Override
  public Integer call() throws InterruptedException {
    require("--runs", runs, 1, MOST_RUNS);
    require("--observations", observations, 1, 230);
    require("--cloud", cloud, 0, 1);
    List<Scenario> scenarios = scenarios();
    Experiment experiment = new Experiment(detectors(), runs, observations, seed);
    Path folder = folder(experiment, scenarios.size());
    new Simulation(experiment, scenarios, folder, series, scenes)
        .run(spec.commandLine().getOut(), spec.commandLine().getErr());

    return 0;
  }

  private List<Scenario> scenarios() {
    List<Scenario> scenarios = new ArrayList<>();
    List<Double> everyNoise = IntStream.rangeClosed(1, 15).mapToObj(i -> i / 100.0).toList();
    for (double magnitude :
        values("--magnitude", magnitudes, List.of(0.0, -0.2, -0.4, -0.6, -0.8), -2)) {
      for (double noise : values("--noise", noises, everyNoise, 0).stream().sorted().toList()) {
        for (double amplitude : values("--amplitude", amplitudes, List.of(0.1, 0.3, 0.5), 0)) {
          scenarios.add(new Scenario(amplitude, noise, magnitude, cloud));
        }
      }
    }
    return scenarios;
  }

  private static List<Double> values(
      String option, @Nullable List<Double> given, List<Double> fallback, int least) {
    List<Double> values = given == null ? fallback : given.stream().distinct().toList();
    values.forEach(value -> require(option, value, least, 2));
    return values;
  }

  private static void require(String option, double value, int least, int most) {
    if (!(value >= least && value <= most)) {
      throw Failure.badInput(option + " must be from " + least + " to " + most);
    }
  }

  private Monitor detectors() {
    if (config == null) {
      if (monitor != null) {
        throw Failure.badInput("--monitor needs --config");
      }
      // The paper has no gate on the stable history.
      return Experiment.monitor(Map.of("bfast", Map.of("method", "bfast", "minHistoryDays", 0)));
    }
    Map<String, Object> detectors = new LinkedHashMap<>();
    for (NamedDetector detector : Settings.load(config).select(monitor).monitor().detectors()) {
      if (detector.settings().containsKey("covariates")) {
        throw Failure.badInput(
            "detector "
                + detector.name()
                + " has covariates, which the experiment does not simulate");
      }
      detectors.put(detector.name(), detector.settings());
    }
    try {
      return Experiment.monitor(detectors);
    } catch (SettingException e) {
      throw Failure.badInput("with the experiment's 16-day calendar, " + e.getMessage());
    }
  }

  private @Nullable Path folder(Experiment experiment, int scenarios) {
    if ((series || scenes) && out == null) {
      throw Failure.badInput("--series and --scenes need --out, the folder to write to");
    }
    if ((series || scenes) && (long) scenarios * runs * experiment.slots() > MOST_WRITTEN_VALUES) {
      throw Failure.badInput(
          "--series and --scenes write at most 50 million observations; lower --runs");
    }
    try {
      return out == null ? null : Files.createDirectories(out);
    } catch (IOException e) {
      throw Failure.badInput("--out " + out + ": cannot make a folder there");
    }
  }
}

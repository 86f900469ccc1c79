package io.landpulse.app.cli.ingest;

import io.landpulse.app.cli.options.AreaOption;
import io.landpulse.app.cli.options.BootstrapOption;
import io.landpulse.app.cli.options.ConfigOption;
import io.landpulse.app.cli.options.FollowOptions;
import io.landpulse.app.cli.options.SearchOptions;
import io.landpulse.app.cli.settings.MonitorSettings;
import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.grid.GridHistory;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.model.failure.Failure;
import io.landpulse.readers.input.InputFiles;
import io.landpulse.readers.input.InputReader;
import io.landpulse.schemas.Grid;
import io.landpulse.spatial.geo.Area;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Sends files to a running service. */
@Command(
    name = "ingest",
    description = {
      "Sends tables of observations, or scenes, to the service.",
      "Every table is checked first, so a bad line means that nothing is sent. A broken scene is"
          + " named and skipped. Input may come in any order, and sending it again changes nothing.",
      ""
    },
    footer = {
      "",
      "Examples:",
      "  landpulse ingest --config forest.yaml --wait ndvi.csv",
      "  landpulse ingest --config forest.yaml --bbox 5.34,49.27,5.36,49.29 scenes.csv",
      "  landpulse ingest --config forest.yaml --bbox 5.34,49.27,5.36,49.29 --from 2021-01-01 \\",
      "      --stac URL --collection sentinel-2-l2a --follow"
    })
public final class IngestCommand implements Callable<Integer> {
  @SuppressWarnings("NullAway.Init")
  @Spec
  private CommandSpec spec;

  @Mixin private ConfigOption config = new ConfigOption();

  @Option(
      names = "--monitor",
      paramLabel = "NAME",
      description = "The monitor that the input belongs to. Needed if the settings have several.")
  private @Nullable String monitor;

  @Mixin private BootstrapOption bootstrap = new BootstrapOption();

  @Mixin private AreaOption clip = new AreaOption();

  @Mixin private SearchOptions search = new SearchOptions();

  @Mixin private FollowOptions follow = new FollowOptions();

  @Option(
      names = "--wait",
      description =
          "Returns once the service has committed the results, and fails if it refused any input.")
  private boolean waitForResults;

  @Option(
      names = "--correct",
      description =
          "Replaces all that the input's pixels had for its dates, also where it has no value or the"
              + " date was withdrawn. Its revision is the time in microseconds, so only another"
              + " --correct replaces it in turn.")
  private boolean corrects;

  @Parameters(arity = "0..*", paramLabel = "INPUT", description = InputFiles.HELP)
  private List<Path> inputs = new ArrayList<>();

  @Override
  public Integer call() {
    boolean searches = search.isUsed(!inputs.isEmpty());
    Settings settings = config.load();
    MonitorSettings selected = settings.select(monitor);
    Area area = clip.load();
    follow.check(search, searches, area, waitForResults);
    if (corrects && follow.follows()) {
      throw Failure.badInput("--correct is for one run, and --follow never ends; give only one");
    }
    Correction correction = corrects ? Correction.at(Instant.now()) : null;
    PrintWriter err = spec.commandLine().getErr();
    try (Cluster cluster = bootstrap.connect(settings.service().topics());
        InputFiles files = open(selected, area);
        InputReader input =
            new InputReader(
                files,
                files.hasScenes() || searches ? keptGrids(cluster, selected) : List.of(),
                err);
        Ingest ingest = new Ingest(selected, input, cluster, correction, err)) {
      if (files.hasTables()) {
        ingest.checkTables();
        ingest.sendTables();
      }
      if (files.hasScenes()) {
        ingest.sendScenes();
      }
      if (searches) {
        input
            .search(search.query(area), ingest)
            .readNew(ingest.destination(), Objects.requireNonNull(area), follow.settings(corrects));
        if (follow.follows()) {
          return 0;
        }
        ingest.summariseScenes();
      }
      if (waitForResults) {
        ingest.awaitResults();
      } else {
        ingest.endBatch();
      }
      input.requireNoneBroken();
    }
    return 0;
  }

  /** Also refuses settings that would move the monitor off its grids. */
  private static List<Grid> keptGrids(Cluster cluster, MonitorSettings settings) {
    try {
      return GridHistory.forSender(cluster, settings.served()).keptGrids();
    } catch (Failure e) {
      throw e.and("Nothing was sent.");
    }
  }

  private InputFiles open(MonitorSettings settings, @Nullable Area area) {
    try {
      return InputFiles.open(inputs, settings.readers(), area);
    } catch (Failure e) {
      throw e.and("Nothing was sent.");
    }
  }
}

package io.landpulse.benchmarks.table;

import static io.landpulse.benchmarks.table.Markdown.header;
import static io.landpulse.benchmarks.table.Markdown.row;

import io.landpulse.benchmarks.memory.Fits;
import io.landpulse.benchmarks.memory.Share;
import io.landpulse.benchmarks.memory.Steps;
import io.landpulse.benchmarks.service.Latency;
import io.landpulse.benchmarks.service.MemoryRun;
import io.landpulse.benchmarks.service.Pace;
import io.landpulse.benchmarks.service.PixelRun;
import io.landpulse.benchmarks.service.SceneRun;
import io.landpulse.benchmarks.work.Cube;
import io.landpulse.benchmarks.work.Figure;
import io.landpulse.benchmarks.work.Work;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.runner.RunnerException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The tables of docs/performance.md and docs/operations.md. */
@Command(
    name = "bin/benchmark",
    description = "Measures landpulse on simulated pixels. Run nothing else meanwhile.",
    showDefaultValues = true,
    mixinStandardHelpOptions = true)
public final class Benchmark implements Callable<Integer> {
  private static final double MB = 1 << 20;

  /** A table. */
  enum Part {
    MODELS,
    SCENES,
    EVENTS,
    SCENE_GROWTH,
    EVENT_GROWTH,
    MEMORY
  }

  @Parameters(paramLabel = "PART", description = "Some of ${COMPLETION-CANDIDATES}.")
  private List<Part> parts = List.of(Part.MODELS, Part.SCENES, Part.EVENTS);

  @Option(names = "--nrt", paramLabel = "DIR", description = "A checkout of nrt, to time beside.")
  private @Nullable Path checkout;

  @Option(names = "--nrt-script", paramLabel = "FILE", description = "The script that times nrt.")
  private Path script = Path.of("../shared/tools/time_nrt.py");

  @Option(names = "--side", description = "Pixels across a scene, a multiple of 64.")
  private int side = 448;

  @Option(names = "--runs", description = "Timed runs of nrt and of the service, 1 to 12.")
  private int runs = 5;

  private Nrt nrt = Nrt.ABSENT;

  public static void main(String[] args) {
    System.exit(new CommandLine(new Benchmark()).setCaseInsensitiveEnumValuesAllowed(true).execute(args));
  }

  @Override
  public Integer call() throws IOException, InterruptedException, RunnerException {
    // Later scenes would be dated in the future, and refused.
    if (runs < 1 || runs > 12 || side < Cube.BLOCK || side % Cube.BLOCK != 0) {
      System.err.println("--runs is from 1 to 12, and --side is a multiple of 64");
      return 2;
    }
    if (checkout != null && !Files.isRegularFile(script)) {
      System.err.println(script + " is missing; name the script that times nrt with --nrt-script");
      return 2;
    }
    System.out.printf("%d cores, Java %s%n", Runtime.getRuntime().availableProcessors(), Runtime.version());
    nrt = checkout == null ? nrt : Nrt.time(script, checkout, side, runs);
    for (Part part : parts) {
      switch (part) {
        case MODELS -> models();
        case SCENES -> scenes();
        case EVENTS -> events();
        case SCENE_GROWTH -> sceneGrowth();
        case EVENT_GROWTH -> eventGrowth();
        case MEMORY -> memory();
      }
    }
    return 0;
  }

  private void models() throws RunnerException {
    header("In memory", "Pixels a second", "nrt", "Ratio", "Bytes allocated a pixel");
    model("Fit, `history: roc`", Fits.class, Work.MOSUM, nrt.rate("/mosumRoc/fit"));
    model("Fit, `history: all`", Fits.class, Work.MOSUM_ALL, nrt.rate("/mosumOls/fit"));
    model("Four-band Kalman fit", Fits.class, Work.KALMAN, null);
    model("MOSUM step", Steps.class, Work.MOSUM, nrt.rate("/mosumOls/sceneInMemory"));
    model("EWMA step", Steps.class, Work.EWMA, nrt.rate("/ewma/sceneInMemory"));
    model("Four-band Kalman step", Steps.class, Work.KALMAN, null);
    header("Model", "Bytes a pixel");
    for (Work work : List.of(Work.MOSUM, Work.KALMAN)) {
      Share share = new Share(work, 1);
      share.fit();
      row(work, share.bytesPerPixel());
    }
  }

  private static void model(String name, Class<?> benchmark, Work work, @Nullable Figure peer)
      throws RunnerException {
    Jmh ours = Jmh.run(benchmark, work);
    row(name, ours.rate(), peer, ratio(ours.rate(), peer), ours.allocated());
  }

  private void scenes() throws IOException, InterruptedException {
    header("Durable", "Pixels a second", "nrt's MOSUM", "Ratio", "Server's µs a pixel", "Log, bytes a value", "RocksDB, bytes a pixel", "Broker, bytes a pixel", "Of those, changelog");
    Figure peer = nrt.rate("/mosumOls/sceneDurable");
    for (Work work : List.of(Work.MOSUM, Work.KALMAN)) {
      Cube cube = work.cube(side, Cube.HISTORY);
      SceneRun run = SceneRun.of(work, cube, runs, "");
      Figure rate = run.pace().rate();
      double pixels = (double) cube.pixels();
      row(work, rate, peer, ratio(rate, peer), run.pace().cpuMicros().median(), run.logBytes(), run.stateBytes() / pixels, run.brokerBytes() / pixels, run.changelogBytes() / pixels);
    }
  }

  private void events() throws IOException, InterruptedException {
    Cube cube = Work.MOSUM.cube(192, Cube.HISTORY);
    header("JSON pixel events", "Events a second", "Share of the baseline", "Server's µs an event", "RocksDB, bytes a pixel");
    Pace baseline = PixelRun.baseline(cube, runs);
    row("Baseline", baseline.rate(), null, baseline.cpuMicros().median(), null);
    PixelRun run = PixelRun.service(cube, runs, "", true);
    Figure rate = run.pace().rate();
    row("landpulse", rate, ratio(rate, baseline.rate()), run.pace().cpuMicros().median(), run.stateBytes() / cube.pixels());
    Latency latency = Objects.requireNonNull(run.latency());
    header("Events a second", "Alerts", "Median, ms", "99th percentile, ms", "Most, ms");
    row(latency.rate(), latency.alerts(), latency.median(), latency.p99(), latency.most());
  }

  /** Measures one cube under some further settings. */
  private interface Trial {
    Outcome on(Cube cube, String more) throws IOException, InterruptedException;
  }

  private record Outcome(Pace pace, long stateBytes) {}

  private void sceneGrowth() throws IOException, InterruptedException {
    growth(
        "Scenes",
        640,
        2048,
        (cube, more) -> {
          SceneRun run = SceneRun.of(Work.MOSUM, cube, runs, more);
          return new Outcome(run.pace(), run.stateBytes());
        });
  }

  private void eventGrowth() throws IOException, InterruptedException {
    growth(
        "Pixel events",
        128,
        448,
        (cube, more) -> {
          PixelRun run = PixelRun.service(cube, runs, more, false);
          return new Outcome(run.pace(), run.stateBytes());
        });
  }

  private static void growth(String name, int small, int large, Trial trial)
      throws IOException, InterruptedException {
    header(name, "Dates of history", "Cache, MB", "State, MB", "Observations a second", "Server's µs each", "Cost against the first");
    record Case(int side, int history, int cache) {}
    double first = Double.NaN;
    for (Case one :
        List.of(
            new Case(small, Cube.HISTORY, 256),
            new Case(small, 10 * Cube.HISTORY, 256),
            new Case(large, Cube.HISTORY, 256),
            new Case(large, Cube.HISTORY, 32))) {
      Cube cube = Work.MOSUM.cube(one.side(), one.history());
      Outcome run = trial.on(cube, "service: {rocksdbMegabytes: " + one.cache() + "}");
      double rate = run.pace().rate().median();
      first = Double.isNaN(first) ? rate : first;
      row(cube.pixels(), one.history(), one.cache(), run.stateBytes() / MB, run.pace().rate(), run.pace().cpuMicros().median(), first / rate);
    }
  }

  private static void memory() throws IOException, InterruptedException {
    header("Heap, MB", "rocksdbMegabytes", "State, MB", "Peak resident, MB");
    MemoryRun run = MemoryRun.of(Work.MOSUM, Work.MOSUM.cube(3840, Cube.HISTORY), 256, 64);
    row(256, 64, run.stateBytes() / MB, run.peakResidentBytes() / MB);
  }

  private static @Nullable Double ratio(Figure ours, @Nullable Figure peer) {
    return peer == null ? null : ours.median() / peer.median();
  }
}

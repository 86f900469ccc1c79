package io.landpulse.benchmarks.table;

import static io.landpulse.benchmarks.table.Markdown.header;
import static io.landpulse.benchmarks.table.Markdown.row;

import io.landpulse.benchmarks.memory.Fits;
import io.landpulse.benchmarks.memory.Share;
import io.landpulse.benchmarks.memory.Steps;
import io.landpulse.benchmarks.service.EventRig;
import io.landpulse.benchmarks.service.Latency;
import io.landpulse.benchmarks.service.MemoryRun;
import io.landpulse.benchmarks.service.Pace;
import io.landpulse.benchmarks.service.Rig;
import io.landpulse.benchmarks.service.SceneRig;
import io.landpulse.benchmarks.work.Cube;
import io.landpulse.benchmarks.work.Figure;
import io.landpulse.benchmarks.work.Work;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.runner.RunnerException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The tables of docs/accuracy-and-speed.md. */
@Command(
    name = "bin/benchmark",
    description = "Measures landpulse on simulated pixels. Run nothing else meanwhile.",
    showDefaultValues = true,
    mixinStandardHelpOptions = true)
public final class Benchmark implements Callable<Integer> {
  private static final double MB = 1 << 20;
  // On two cores the compiler needs about as long to get through Kafka and landpulse.
  private static final int WARM_UP_RUNS = 8;
  // With fewer pixels, several events of one would share a commit, and so a write.
  private static final int EVENT_SIDE = 256;

  private static final Cube FEW_PIXELS = Work.MOSUM.cube(128, Cube.HISTORY);

  // nrt's script ends with EWMA, so that comes first.
  private static final List<Race> RACES =
      List.of(
          new Race("EWMA step", Steps.class, Work.EWMA, "/ewma/sceneInMemory"),
          new Race("MOSUM step", Steps.class, Work.MOSUM, "/mosumOls/sceneInMemory"),
          new Race("Fit, `history: all`", Fits.class, Work.MOSUM_ALL, "/mosumOls/fit"),
          new Race("Fit, `history: roc`", Fits.class, Work.MOSUM, "/mosumRoc/fit"));

  /** Work in memory that nrt does too, with the place of its rate in the script's output. */
  private record Race(String name, Class<?> benchmark, Work work, String pointer) {}

  /** A table. */
  enum Part {
    MODELS,
    SCENES,
    KALMAN,
    EVENTS,
    SCENE_GROWTH,
    EVENT_GROWTH,
    MEMORY,
    BACKFILL,
    TRANSACTIONAL_STATE,
    QUERIES
  }

  @Parameters(paramLabel = "PART", description = "Some of ${COMPLETION-CANDIDATES}.")
  private List<Part> parts = List.of(Part.MODELS, Part.SCENES, Part.KALMAN, Part.EVENTS);

  @Option(names = "--nrt", paramLabel = "DIR", description = "A checkout of nrt, to time beside.")
  private @Nullable Path checkout;

  @Option(names = "--nrt-script", paramLabel = "FILE", description = "The script that times nrt.")
  private Path script = Path.of("../shared/tools/time_nrt.py");

  @Option(names = "--side", description = "Pixels across a scene, a multiple of 64.")
  private int side = 448;

  @Option(names = "--runs", description = "Timed runs of nrt and of landpulse.")
  private int runs = 3;

  private Nrt nrt = Nrt.ABSENT;

  public static void main(String[] args) {
    System.exit(
        new CommandLine(new Benchmark()).setCaseInsensitiveEnumValuesAllowed(true).execute(args));
  }

  @Override
  public Integer call() throws IOException, InterruptedException, RunnerException {
    if (runs < 1 || runs > 20 || side > 2048 || side < Cube.BLOCK || side % Cube.BLOCK != 0) {
      System.err.println("--runs is from 1 to 20, and --side is a multiple of 64 up to 2048");
      return 2;
    }
    if (checkout != null && !Files.isRegularFile(script)) {
      System.err.println(script + " is missing; name the script that times nrt with --nrt-script");
      return 2;
    }
    System.out.printf(
        "%d cores, Java %s%n", Runtime.getRuntime().availableProcessors(), Runtime.version());
    for (Part part : parts) {
      switch (part) {
        case MODELS -> models();
        case SCENES -> scenes(Work.MOSUM);
        case KALMAN -> scenes(Work.KALMAN);
        case EVENTS -> events();
        case SCENE_GROWTH -> sceneGrowth();
        case EVENT_GROWTH -> eventGrowth();
        case MEMORY -> memory();
        case BACKFILL -> Costs.backfill();
        case TRANSACTIONAL_STATE -> Costs.transactionalState(runs);
        case QUERIES -> Costs.queries();
      }
    }
    return 0;
  }

  private void timeNrt() throws IOException, InterruptedException {
    nrt = checkout == null ? nrt : nrt.again(script, checkout, side);
  }

  private void models() throws IOException, InterruptedException, RunnerException {
    // In turns, since a shared machine's speed drifts from minute to minute.
    Map<Race, List<Jmh>> ours = new LinkedHashMap<>();
    for (int run = 0; run < runs; run++) {
      timeNrt();
      for (Race race : RACES) {
        ours.computeIfAbsent(race, any -> new ArrayList<>())
            .add(Jmh.run(race.benchmark(), race.work()));
      }
    }
    header("In memory", "Pixels a second", "nrt", "Ratio", "Bytes allocated a pixel");
    ours.forEach((race, own) -> model(race.name(), Jmh.of(own), nrt.rate(race.pointer())));
    model("Four-band Kalman fit", Jmh.run(Fits.class, Work.KALMAN), null);
    model("Four-band Kalman step", Jmh.run(Steps.class, Work.KALMAN), null);
    model("Four-band recommended fit", Jmh.run(Fits.class, Work.RECOMMENDED), null);
    model("Four-band recommended step", Jmh.run(Steps.class, Work.RECOMMENDED), null);
    header("Model", "Bytes a pixel");
    for (Work work : List.of(Work.MOSUM, Work.KALMAN, Work.RECOMMENDED)) {
      Share share = new Share(work, 1);
      share.fit();
      row(work, share.bytesPerPixel());
    }
  }

  private static void model(String name, Jmh ours, @Nullable Figure peer) {
    row(name, ours.rate(), peer, ratio(ours.rate(), peer), ours.allocated());
  }

  private void scenes(Work work) throws IOException, InterruptedException {
    for (int run = nrt.runs().size(); run < runs; run++) {
      timeNrt();
    }
    header("Durable, " + work, "Pixels a second", "nrt's MOSUM", "Ratio", "Server's µs a pixel");
    Figure peer = nrt.rate("/mosumRoc/sceneDurable");
    Cube cube = work.cube(side, Cube.HISTORY);
    try (SceneRig rig = new SceneRig(work)) {
      Pace cold = rig.time(cube, work == Work.KALMAN ? 2 : WARM_UP_RUNS);
      row("Warming up", cold.rate(), peer, ratio(cold.rate(), peer), cold.cpuMicros());
      Pace pace = rig.time(cube, runs);
      row("Warm", pace.rate(), peer, ratio(pace.rate(), peer), pace.cpuMicros());
      disk(rig);
    }
  }

  private void sceneGrowth() throws IOException, InterruptedException {
    Cube cube = Work.MOSUM.cube(side, Cube.HISTORY);
    try (SceneRig rig = new SceneRig(Work.MOSUM)) {
      rig.time(cube, WARM_UP_RUNS);
      Growth.print("Scenes", rig, runs, cube, Growth.longer(cube), Growth.wider(cube));
    }
  }

  private void events() throws IOException, InterruptedException {
    Cube cube = Work.MOSUM.cube(EVENT_SIDE, Cube.HISTORY);
    header("JSON pixel events", "Events a second", "Share of the baseline", "Server's µs an event");
    // Its state is the same after any history.
    Cube brief = Work.MOSUM.cube(EVENT_SIDE, 0);
    try (EventRig plain = EventRig.baseline();
        EventRig rig = EventRig.service("")) {
      plain.time(brief, 3);
      rig.time(FEW_PIXELS, 5);
      // In turns, since a shared machine's speed drifts from minute to minute.
      List<Pace> ours = new ArrayList<>();
      List<Pace> theirs = new ArrayList<>();
      for (int run = 0; run < runs; run++) {
        ours.add(rig.time(cube, 1));
        theirs.add(plain.time(brief, 1));
      }
      Pace pace = Pace.of(ours);
      Pace baseline = Pace.of(theirs);
      row("Baseline", baseline.rate(), null, baseline.cpuMicros());
      row("landpulse", pace.rate(), ratio(pace.rate(), baseline.rate()), pace.cpuMicros());
      disk(rig);
      Latency latency = rig.latency(cube, pace.rate().median() / 2);
      header("Events a second", "Alerts", "Median, ms", "99th percentile, ms", "Most, ms");
      row(latency.rate(), latency.alerts(), latency.median(), latency.p99(), latency.most());
    }
  }

  /** With a small cache, which a state of this many pixels can outgrow. */
  private void eventGrowth() throws IOException, InterruptedException {
    try (EventRig rig = EventRig.service("service: {rocksdbMegabytes: 32}")) {
      rig.time(FEW_PIXELS, 5);
      Cube wider = Growth.wider(FEW_PIXELS);
      Growth.print("Ids in no order", rig, runs, FEW_PIXELS, Growth.longer(FEW_PIXELS), wider);
      rig.sendInOrder();
      Growth.print("In the order of their ids", rig, runs, FEW_PIXELS, wider);
    }
  }

  private static void disk(Rig rig) {
    header("Bytes a pixel: state", "HTTP index", "Input topics", "Changelogs");
    double pixels = rig.pixels();
    row(
        rig.diskBytes("rocksdb") / pixels, rig.diskBytes("index-v") / pixels,
        (rig.diskBytes(".blocks-") + rig.diskBytes(".observations-")) / pixels,
            rig.diskBytes("changelog") / pixels);
  }

  private static void memory() throws IOException, InterruptedException {
    header("Heap, MB", "rocksdbMegabytes", "State, MB", "Peak resident, MB");
    MemoryRun run = MemoryRun.of(Work.MOSUM, Work.MOSUM.cube(2560, 4 * Cube.HISTORY), 256, 64);
    row(256, 64, run.stateBytes() / MB, run.peakResidentBytes() / MB);
  }

  private static @Nullable Double ratio(Figure ours, @Nullable Figure peer) {
    return peer == null ? null : ours.median() / peer.median();
  }
}

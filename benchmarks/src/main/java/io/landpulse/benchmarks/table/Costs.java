package io.landpulse.benchmarks.table;

import static io.landpulse.benchmarks.table.Markdown.header;
import static io.landpulse.benchmarks.table.Markdown.row;

import io.landpulse.benchmarks.service.BackfillRig;
import io.landpulse.benchmarks.service.BackfillRig.Cost;
import io.landpulse.benchmarks.service.BackfillRig.Rhythm;
import io.landpulse.benchmarks.service.EventRig;
import io.landpulse.benchmarks.service.Pace;
import io.landpulse.benchmarks.service.QueryRig;
import io.landpulse.benchmarks.work.Cube;
import io.landpulse.benchmarks.work.Work;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The tables of what late data, transactional state and many alerts cost. */
final class Costs {
  private static final double MB = 1 << 20;

  private Costs() {}

  static void backfill() throws IOException, InterruptedException {
    header(
        "Backfill",
        "The sender",
        "Server's CPU s, oldest first",
        "Newest first",
        "Ratio",
        "Seconds, oldest first",
        "Newest first");
    for (boolean asEvents : List.of(false, true)) {
      try (BackfillRig rig = new BackfillRig(asEvents)) {
        // These two warm the server up.
        rig.run(Rhythm.GOES_ON, false);
        rig.run(Rhythm.GOES_ON, true);
        for (Rhythm rhythm : Rhythm.values()) {
          Cost sorted = rig.run(rhythm, false);
          Cost reversed = rig.run(rhythm, true);
          row(
              asEvents ? "Pixel events" : "Scenes",
              rhythm.name().toLowerCase(Locale.ROOT).replace('_', ' '),
              sorted.cpuSeconds(),
              reversed.cpuSeconds(),
              reversed.cpuSeconds() / sorted.cpuSeconds(),
              sorted.seconds(),
              reversed.seconds());
        }
      }
    }
  }

  static void transactionalState(int runs) throws IOException, InterruptedException {
    header("transactionalState", "Events a second", "Server's µs an event", "Peak resident, MB");
    Cube cube = Work.MOSUM.cube(2 * Cube.BLOCK, Cube.HISTORY);
    try (EventRig on = EventRig.service("service: {transactionalState: true}");
        EventRig off = EventRig.service("service: {transactionalState: false}")) {
      // These two warm the servers up.
      on.time(cube, 2);
      off.time(cube, 2);
      // In turns, since a shared machine's speed drifts from minute to minute.
      List<Pace> with = new ArrayList<>();
      List<Pace> without = new ArrayList<>();
      for (int run = 0; run < runs; run++) {
        with.add(on.time(cube, 1));
        without.add(off.time(cube, 1));
      }
      row(true, Pace.of(with).rate(), Pace.of(with).cpuMicros(), on.peakResidentBytes() / MB);
      row(
          false,
          Pace.of(without).rate(),
          Pace.of(without).cpuMicros(),
          off.peakResidentBytes() / MB);
    }
  }

  static void queries() throws IOException, InterruptedException {
    try (QueryRig rig = new QueryRig()) {
      header("Alerts", "Seconds to write and index");
      row("A million", rig.fill());
      header("Request", "Median, ms", "95th percentile, ms", "Most, ms");
      times("A map view", rig.mapViews());
      times("A pixel with 300 scenes", rig.pixels());
    }
  }

  private static void times(String request, QueryRig.Times times) {
    row(request, times.median(), times.p95(), times.most());
  }
}

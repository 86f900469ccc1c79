package io.landpulse.benchmarks.table;

import static io.landpulse.benchmarks.table.Markdown.header;
import static io.landpulse.benchmarks.table.Markdown.row;

import io.landpulse.benchmarks.service.Pace;
import io.landpulse.benchmarks.service.Rig;
import io.landpulse.benchmarks.work.Cube;
import io.landpulse.benchmarks.work.Work;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** What an observation costs in larger cubes, against a first one. */
final class Growth {
  private Growth() {}

  /** The cubes run in turns, since a shared machine's speed drifts from minute to minute. */
  static void print(String title, Rig rig, int runs, Cube... cubes)
      throws IOException, InterruptedException {
    List<List<Pace>> paces = Stream.of(cubes).<List<Pace>>map(any -> new ArrayList<>()).toList();
    for (int run = 0; run < runs; run++) {
      for (int i = 0; i < cubes.length; i++) {
        paces.get(i).add(rig.time(cubes[i], 1));
      }
    }
    header(title + ": pixels", "Dates of history", "Observations a second", "Server's µs", "Cost");
    double first = Pace.of(paces.get(0)).rate().median();
    for (int i = 0; i < cubes.length; i++) {
      Pace pace = Pace.of(paces.get(i));
      double cost = first / pace.rate().median();
      row(cubes[i].pixels(), cubes[i].history(), pace.rate(), pace.cpuMicros(), cost);
    }
    header("All state at the end, MB");
    row(rig.diskBytes("rocksdb") / (double) (1 << 20));
  }

  /** With ten times the history. */
  static Cube longer(Cube cube) {
    return Work.MOSUM.cube(cube.side(), 10 * cube.history());
  }

  /** With about ten times the pixels. */
  static Cube wider(Cube cube) {
    int blocks = (int) Math.round(cube.side() * Math.sqrt(10) / Cube.BLOCK);
    return Work.MOSUM.cube(blocks * Cube.BLOCK, cube.history());
  }
}

package io.landpulse.benchmarks.service;

import io.landpulse.benchmarks.work.Cube;
import io.landpulse.benchmarks.work.Work;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** JSON pixel events, from their sending to their commit. */
public record PixelRun(Pace pace, long stateBytes, @Nullable Latency latency) {
  /** {@code more} is added to the settings file. */
  public static PixelRun service(Cube cube, int runs, String more, boolean latency)
      throws IOException, InterruptedException {
    try (Server server = Server.service(Work.MOSUM.settings() + more);
        Events events = new Events(server.cluster, cube)) {
      Pace pace = pace(server, events, cube, runs);
      int next = (runs + 1) * Cube.SCENES;
      return new PixelRun(
          pace,
          server.diskBytes("rocksdb"),
          latency ? Latency.of(server.cluster, events, cube, next, pace.rate().median() / 2) : null);
    }
  }

  /** The same events into the {@link Baseline}. */
  public static Pace baseline(Cube cube, int runs) throws IOException, InterruptedException {
    try (Server server = Server.baseline(Work.MOSUM.settings());
        Events events = new Events(server.cluster, cube)) {
      return pace(server, events, cube, runs);
    }
  }

  private static Pace pace(Server server, Events events, Cube cube, int runs)
      throws IOException, InterruptedException {
    events.sendHistory();
    return Pace.of(
        server,
        runs,
        cube.pixels() * Cube.SCENES,
        batch -> {
          var prepared = events.scenes(batch * Cube.SCENES, Cube.SCENES);
          return () -> {
            prepared.forEach(events::send);
            events.awaitCommit();
          };
        });
  }
}

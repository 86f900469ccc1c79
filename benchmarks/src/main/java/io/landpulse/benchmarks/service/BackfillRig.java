package io.landpulse.benchmarks.service;

import io.landpulse.app.stream.client.Sender;
import io.landpulse.benchmarks.work.Cube;
import io.landpulse.benchmarks.work.Work;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.Observation;
import java.io.IOException;
import java.util.Map;

/** A backfill, whose dates come oldest or newest first. Newest first, every date is late. */
public final class BackfillRig implements AutoCloseable {
  private static final int HISTORY = 40;
  private static final Cube SCENES = Work.MOSUM.cube(4 * Cube.BLOCK, HISTORY);
  private static final Cube EVENTS = Work.MOSUM.cube(Cube.BLOCK, HISTORY);

  /** Longer than the first lulls that a sweep waits for. */
  private static final long PAUSE_MILLIS = 2200;

  /** What the sender does after each date. */
  public enum Rhythm {
    GOES_ON,
    PAUSES,
    WAITS_FOR_RESULTS
  }

  /** The seconds that a backfill took on the server's processors, and on the clock. */
  public record Cost(double cpuSeconds, double seconds) {}

  private final Server server;
  private final boolean asEvents;
  private int areas;

  public BackfillRig(boolean asEvents) throws IOException, InterruptedException {
    server = Server.service(Work.MOSUM.settings());
    this.asEvents = asEvents;
  }

  /** Each run has new pixels, so each is the same work. */
  public Cost run(Rhythm rhythm, boolean newestFirst) throws InterruptedException {
    Cube cube = (asEvents ? EVENTS : SCENES).in(areas++);
    double cpu = server.cpuSeconds();
    long start = System.nanoTime();
    try (Sender sender = new Sender(server.cluster)) {
      for (int sent = 0; sent < HISTORY + Cube.SCENES; sent++) {
        int scene = newestFirst ? Cube.SCENES - 1 - sent : sent - HISTORY;
        for (int block = 0; block < cube.blocks(); block++) {
          send(sender, cube.block(scene, block));
        }
        if (rhythm == Rhythm.PAUSES) {
          Thread.sleep(PAUSE_MILLIS);
        } else if (rhythm == Rhythm.WAITS_FOR_RESULTS) {
          sender.awaitResults(count -> {});
        }
      }
      sender.awaitResults(count -> {});
    }
    return new Cost(server.cpuSeconds() - cpu, (System.nanoTime() - start) / 1e9);
  }

  private void send(Sender sender, Block block) {
    if (!asEvents) {
      sender.send(block);
      return;
    }
    block
        .bands()
        .forEach(
            (band, plane) -> {
              float[] values = plane.values();
              for (int i = 0; i < values.length; i++) {
                if (!Float.isNaN(values[i])) {
                  Map<String, Double> bands = Map.of(band, (double) values[i]);
                  sender.send(Observation.of(null, areas + "-" + i, block.time(), bands));
                }
              }
            });
  }

  @Override
  public void close() throws IOException {
    server.close();
  }
}

package io.landpulse.benchmarks.service;

import io.landpulse.benchmarks.work.Cube;
import io.landpulse.benchmarks.work.Work;
import java.io.IOException;

/** JSON pixel events, from their sending to their commit. */
public final class EventRig extends Rig {
  private final Events events;

  private EventRig(Server server) {
    super(server);
    events = new Events(server.cluster);
  }

  /** {@code more} is added to the settings file. */
  public static EventRig service(String more) throws IOException, InterruptedException {
    return new EventRig(Server.service(Work.MOSUM.settings() + more));
  }

  public static EventRig baseline() throws IOException, InterruptedException {
    return new EventRig(Server.baseline(Work.MOSUM.settings()));
  }

  /** Later runs send each scene's pixels in the order of their ids, as a raster's rows are read. */
  public void sendInOrder() {
    events.scattered = false;
  }

  @Override
  Timed prepare(Cube cube) throws InterruptedException {
    events.sendHistory(cube);
    var prepared = events.scenes(cube, 1, Cube.SCENES);
    return () -> {
      prepared.forEach(events::send);
      events.awaitCommit();
    };
  }

  /** For further scenes of the last run, which had such a cube, at so many events a second. */
  public Latency latency(Cube cube, double rate) {
    return Latency.of(server.cluster, events, cube.in(areas - 1), rate);
  }

  @Override
  public void close() throws IOException {
    events.close();
    super.close();
  }
}

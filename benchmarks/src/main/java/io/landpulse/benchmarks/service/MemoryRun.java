package io.landpulse.benchmarks.service;

import io.landpulse.app.stream.broker.EmbeddedBroker;
import io.landpulse.benchmarks.work.Cube;
import io.landpulse.benchmarks.work.Work;
import java.io.IOException;
import java.nio.file.Path;

/** The service's resident memory once its state is many times its budget. Linux only. */
public record MemoryRun(long peakResidentBytes, long stateBytes) {
  // The first brings every fit, and the others load every model.
  private static final int SCENES = 3;

  /** The broker runs in this process, since in a deployment it has a budget of its own. */
  public static MemoryRun of(Work work, Cube cube, int heapMegabytes, int rocksdbMegabytes)
      throws IOException, InterruptedException {
    Path folder = Server.folder();
    String yaml = work.settings() + "service: {rocksdbMegabytes: " + rocksdbMegabytes + "}";
    try (EmbeddedBroker broker = EmbeddedBroker.start(folder, 0);
        Server server = Server.service(yaml, broker.bootstrap(), heapMegabytes)) {
      SceneRig.send(server, cube, SCENES);
      return new MemoryRun(server.peakResidentBytes(), server.diskBytes("rocksdb"));
    } finally {
      Server.delete(folder);
    }
  }
}

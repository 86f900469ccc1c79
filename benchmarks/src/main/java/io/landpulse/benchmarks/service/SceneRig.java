package io.landpulse.benchmarks.service;

import io.landpulse.app.cli.Main;
import io.landpulse.app.stream.client.Sender;
import io.landpulse.benchmarks.work.Cube;
import io.landpulse.benchmarks.work.Work;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;

/** Scenes from GeoTIFF files through {@code ingest --wait} to their commit. */
public final class SceneRig extends Rig {
  public SceneRig(Work work) throws IOException, InterruptedException {
    super(Server.service(work.settings()));
  }

  @Override
  Timed prepare(Cube cube) throws IOException {
    send(server, cube, 1);
    Path list =
        cube.write(Files.createDirectories(server.folder.resolve("scenes")), 1, Cube.SCENES);
    return () -> ingest(list);
  }

  /** Sends the history and some scenes as blocks, without files, and waits for their results. */
  static void send(Server server, Cube cube, int scenes) {
    try (Sender sender = new Sender(server.cluster)) {
      for (int scene = -cube.history(); scene < scenes; scene++) {
        for (int block = 0; block < cube.blocks(); block++) {
          sender.send(cube.block(scene, block));
        }
      }
      sender.awaitResults(count -> {});
    }
  }

  // In this process, as nrt is timed without Python's start and numba's compiling.
  private void ingest(Path list) throws IOException {
    StringWriter said = new StringWriter();
    String[] args = {
      "ingest",
      "--config=" + server.config,
      "--bootstrap=" + server.cluster.bootstrap(),
      "--wait",
      list.toString()
    };
    if (Main.run(args, new PrintWriter(said), new PrintWriter(said)) != 0) {
      throw new IOException("ingest failed:\n" + said);
    }
  }
}

package io.landpulse.benchmarks.service;

import io.landpulse.app.cli.Main;
import io.landpulse.app.ingest.Sender;
import io.landpulse.benchmarks.work.Cube;
import io.landpulse.benchmarks.work.Work;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Scenes from GeoTIFF files through {@code ingest --wait} to their commit.
 *
 * @param logBytes the changelog's size for each value of the history, missing ones included
 * @param stateBytes RocksDB's files at the end
 * @param brokerBytes the broker's files at the end, of which {@code changelogBytes} are changelogs
 */
public record SceneRun(
    Pace pace, double logBytes, long stateBytes, long brokerBytes, long changelogBytes) {
  /** {@code more} is added to the settings file. */
  public static SceneRun of(Work work, Cube cube, int runs, String more)
      throws IOException, InterruptedException {
    try (Server server = Server.service(work.settings() + more)) {
      send(server, cube, -cube.history(), 0);
      double values = (double) cube.pixels() * cube.history() * cube.bands().size();
      double log = server.diskBytes("state-changelog") / values;
      Path scenes = Files.createDirectory(server.folder.resolve("scenes"));
      Pace pace =
          Pace.of(
              server,
              runs,
              cube.pixels() * Cube.SCENES,
              batch -> {
                Path list = cube.write(scenes, batch * Cube.SCENES, Cube.SCENES);
                return () -> ingest(server, list);
              });
      return new SceneRun(
          pace,
          log,
          server.diskBytes("rocksdb"),
          server.diskBytes("broker"),
          server.diskBytes("changelog"));
    }
  }

  /** Sends scenes as blocks, without the files, and waits for their results. */
  static void send(Server server, Cube cube, int first, int end) {
    try (Sender sender = new Sender(server.cluster)) {
      for (int scene = first; scene < end; scene++) {
        for (int block = 0; block < cube.blocks(); block++) {
          sender.send(cube.block(scene, block));
        }
      }
      sender.awaitResults(count -> {});
    }
  }

  // In this process, as nrt is timed without Python's start and numba's compiling.
  private static void ingest(Server server, Path list) throws IOException {
    StringWriter said = new StringWriter();
    String[] args = {
      "ingest", "--config", server.config.toString(), "--bootstrap", server.cluster.bootstrap(), "--wait", list.toString()
    };
    if (Main.run(args, new PrintWriter(said), new PrintWriter(said)) != 0) {
      throw new IOException("ingest failed:\n" + said);
    }
  }
}

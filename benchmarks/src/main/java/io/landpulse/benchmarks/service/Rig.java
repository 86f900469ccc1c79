package io.landpulse.benchmarks.service;

import io.landpulse.benchmarks.work.Cube;
import io.landpulse.benchmarks.work.Figure;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * A running server, and a way to send it cubes. Each run has new pixels, so each is the same work.
 */
public abstract class Rig implements AutoCloseable {
  /** Work that is timed. */
  interface Timed {
    void run() throws IOException, InterruptedException;
  }

  final Server server;
  int areas;
  private long pixels;

  Rig(Server server) {
    this.server = server;
  }

  /** Brings a cube's pixels up to their fit and makes its later scenes, which is not timed. */
  abstract Timed prepare(Cube cube) throws IOException, InterruptedException;

  public final Pace time(Cube cube, int runs) throws IOException, InterruptedException {
    List<Double> rates = new ArrayList<>();
    List<Double> costs = new ArrayList<>();
    long observations = cube.pixels() * Cube.SCENES;
    for (int run = 0; run < runs; run++) {
      pixels += cube.pixels();
      Timed work = prepare(cube.in(areas++));
      double cpu = server.cpuSeconds();
      long start = System.nanoTime();
      work.run();
      rates.add(observations * 1e9 / (System.nanoTime() - start));
      costs.add((server.cpuSeconds() - cpu) * 1e6 / observations);
    }
    return new Pace(Figure.of(rates), Figure.of(costs).median());
  }

  /** The pixels of all runs so far. */
  public final double pixels() {
    return (double) pixels;
  }

  /** The most memory that the server has had resident. */
  public final long peakResidentBytes() throws IOException {
    return server.peakResidentBytes();
  }

  /** The size of the files in the data folder whose path has some text. */
  public final long diskBytes(String text) {
    return server.diskBytes(text);
  }

  @Override
  public void close() throws IOException {
    server.close();
  }
}

package io.landpulse.benchmarks.service;

import io.landpulse.benchmarks.work.Figure;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * How fast a server took in some batches.
 *
 * @param rate observations a second, from the first being sent to the last being committed
 * @param cpuMicros the server's processor time for each observation, with its broker's
 */
public record Pace(Figure rate, Figure cpuMicros) {
  /** Work that is timed. */
  interface Timed {
    void run() throws IOException, InterruptedException;
  }

  /** Makes the input of a batch, which is not timed. */
  interface Batches {
    Timed prepare(int batch) throws IOException;
  }

  /** Batch 0 brings the fits and warms the compiler up, and does not count. */
  static Pace of(Server server, int runs, long observations, Batches batches)
      throws IOException, InterruptedException {
    List<Double> rates = new ArrayList<>();
    List<Double> costs = new ArrayList<>();
    batches.prepare(0).run();
    for (int batch = 1; batch <= runs; batch++) {
      Timed work = batches.prepare(batch);
      double cpu = server.cpuSeconds();
      long start = System.nanoTime();
      work.run();
      rates.add(observations * 1e9 / (System.nanoTime() - start));
      costs.add((server.cpuSeconds() - cpu) * 1e6 / observations);
    }
    return new Pace(Figure.of(rates), Figure.of(costs));
  }
}

package io.landpulse.benchmarks.work;

import java.util.List;

/** The median of some runs, and their range. */
public record Figure(double median, double least, double most) {
  public static Figure of(List<Double> runs) {
    double[] sorted = runs.stream().mapToDouble(Double::doubleValue).sorted().toArray();
    int n = sorted.length;
    return new Figure((sorted[(n - 1) / 2] + sorted[n / 2]) / 2, sorted[0], sorted[n - 1]);
  }
}

package io.landpulse.app.analysis.evaluate;

import java.util.Arrays;

/**
 * Accuracy and area from a sample stratified by map class (Olofsson and others, 2014). Each margin
 * is half of a 95% interval.
 */
final class AreaEstimate {
  private static final double Z_95 = 1.959964;

  /** An estimate, give or take its margin. */
  record Estimate(double value, double margin) {}

  private final long[][] counts;
  private final double[] mapped;
  private final double total;

  /** Counts are by map class, then reference class. A mapped class needs two samples or more. */
  AreaEstimate(long[][] counts, double[] mapped) {
    this.counts = counts;
    this.mapped = mapped;
    total = Arrays.stream(mapped).sum();
  }

  /** The share of what is mapped as a class that really is. */
  Estimate users(int c) {
    return mapped[c] == 0
        ? new Estimate(Double.NaN, Double.NaN)
        : figure(share(c, c), variance(c, c));
  }

  /** The share of a class that the map has found. */
  Estimate producers(int c) {
    double area = area(c).value();
    double found = mapped[c] * share(c, c) / area;
    double variance = 0;
    for (int i = 0; i < mapped.length; i++) {
      variance += Math.pow(mapped[i] * (i == c ? 1 - found : found) / area, 2) * variance(i, c);
    }
    return figure(found, variance);
  }

  Estimate area(int c) {
    double area = 0;
    double variance = 0;
    for (int i = 0; i < mapped.length; i++) {
      area += mapped[i] * share(i, c);
      variance += mapped[i] * mapped[i] * variance(i, c);
    }
    return figure(area, variance);
  }

  Estimate overall() {
    double right = 0;
    double variance = 0;
    for (int i = 0; i < mapped.length; i++) {
      right += mapped[i] / total * share(i, i);
      variance += Math.pow(mapped[i] / total, 2) * variance(i, i);
    }
    return figure(right, variance);
  }

  long samples(int c) {
    return Arrays.stream(counts[c]).sum();
  }

  private double share(int map, int reference) {
    return mapped[map] == 0 ? 0 : (double) counts[map][reference] / samples(map);
  }

  private double variance(int map, int reference) {
    double share = share(map, reference);
    return mapped[map] == 0 ? 0 : share * (1 - share) / (samples(map) - 1);
  }

  private static Estimate figure(double value, double variance) {
    return new Estimate(value, Z_95 * Math.sqrt(variance));
  }
}

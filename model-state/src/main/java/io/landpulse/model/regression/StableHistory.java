package io.landpulse.model.regression;

import io.landpulse.model.series.PixelSeries;
import java.util.Arrays;

/** Finds where the stable end of a history begins. Each search returns that sample's index. */
public final class StableHistory {
  // The 5% boundary of the recursive CUSUM test of Brown, Durbin and Evans.
  private static final double ROC_CRITICAL = 0.947898;
  private static final int SEGMENT_PER_COEFFICIENT = 6;

  private final RegressionDesign design;
  private final int p;
  private final RecursiveFit fit;
  private double[][] x = {};
  private double[] w = {};

  StableHistory(RegressionDesign design) {
    this.design = design;
    p = design.size();
    fit = new RecursiveFit(p);
  }

  static int fromDay(PixelSeries samples, int day) {
    int from = 0;
    while (from < samples.size() && samples.day(from) < day) {
      from++;
    }
    return from;
  }

  /** The reverse-ordered CUSUM test of recursive residuals. */
  int roc(PixelSeries samples) {
    int n = samples.size();
    int m = n - p;
    if (m < 2) {
      return 0;
    }
    double[] y = prepare(samples);
    fit.reset();
    double mean = 0;
    for (int i = 0; i < n; i++) {
      double residual = fit.add(x, n - 1 - i, y[n - 1 - i]);
      if (i >= p) {
        w[i - p] = residual;
        mean += residual;
      }
    }
    mean /= m;
    double squares = 0;
    for (int j = 0; j < m; j++) {
      squares += (w[j] - mean) * (w[j] - mean);
    }
    double scale = Math.max(design.minSigma(), Math.sqrt(squares / (m - 1))) * Math.sqrt(m);
    double sum = 0;
    for (int j = 1; j <= m; j++) {
      sum += w[j - 1];
      if (Math.abs(sum) > scale * ROC_CRITICAL * (1 + 2.0 * j / m)) {
        return n - (p + j - 1);
      }
    }
    return 0;
  }

  /**
   * The last segment of the partition with the least BIC (Bai and Perron). A segment has at least
   * six observations for each coefficient.
   */
  int baiPerron(PixelSeries samples) {
    int n = samples.size();
    int least = SEGMENT_PER_COEFFICIENT * p;
    int segments = n / least;
    if (segments < 2) {
      return 0;
    }
    double[] y = prepare(samples);
    // rss[b][e]: the least RSS of the first e samples with b breaks. lastStart[b] is for e = n.
    double[][] rss = new double[segments][n + 1];
    int[] lastStart = new int[segments];
    for (double[] row : rss) {
      Arrays.fill(row, Double.POSITIVE_INFINITY);
    }
    for (int start = 0; start <= n - least; start = start == 0 ? least : start + 1) {
      fit.reset();
      double cost = 0;
      for (int i = start; i < n; i++) {
        double residual = fit.add(x, i, y[i]);
        cost += residual * residual;
        w[i] = cost;
      }
      for (int b = start == 0 ? 0 : 1; b <= start / least; b++) {
        double before = b == 0 ? 0 : rss[b - 1][start];
        if (before + cost < rss[b][n]) {
          lastStart[b] = start;
        }
        for (int end = start + least; end <= n; end++) {
          rss[b][end] = Math.min(rss[b][end], before + w[end - 1]);
        }
      }
    }
    int best = 0;
    for (int b = 1; b < segments; b++) {
      best = bic(rss[b][n], n, b) < bic(rss[best][n], n, best) ? b : best;
    }
    return lastStart[best];
  }

  private double bic(double rss, int n, int breaks) {
    double variance = Math.max(rss / n, design.minSigma() * design.minSigma());
    return n * StrictMath.log(variance) + (p + 1.0) * (breaks + 1) * StrictMath.log(n);
  }

  private double[] prepare(PixelSeries samples) {
    if (w.length < samples.size()) {
      w = new double[2 * samples.size()];
      x = new double[p][w.length];
    }
    design.fill(x, samples, 0);
    return samples.values(0);
  }
}

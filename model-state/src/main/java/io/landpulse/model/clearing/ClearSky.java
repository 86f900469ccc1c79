package io.landpulse.model.clearing;

import io.landpulse.model.regression.LeastSquares;
import io.landpulse.model.regression.Median;
import io.landpulse.model.series.Bands;
import java.util.Arrays;

/**
 * Finds the clear observations of a history, even where they are the fewer. Cloud moves a band only
 * one way, so the values are taken as a mixture: clear ones scatter a little about a seasonal
 * curve, and clouded ones lie anywhere on one side of it. Expectation-maximisation tells the two
 * apart.
 */
final class ClearSky {
  private static final int QUANTILE_ROUNDS = 4;
  private static final int MIXTURE_ROUNDS = 5;
  // The search starts from the curve that has this share of the values on its clear side.
  private static final double CLEAR_SIDE = 0.2;
  private static final double FIRST_CLOUD_SHARE = 0.3;
  // Shadow and faults put a few values on the side away from cloud.
  private static final double STRAY_SHARE = 0.01;
  // With more cloud than this, a season of snow may have dragged the curve down, so a flat start is
  // tried too. It wins only if its log-likelihood is better by this margin.
  private static final double MUCH_CLOUD = 0.15;
  private static final double FLAT_MARGIN = 6;
  private static final double ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

  /** The least scatter of a kind of band, and how far cloud can move it. */
  private record Scale(double floor, double range) {}

  private static final Scale INDEX = new Scale(0.02, 0.6);
  private static final Scale REFLECTANCE = new Scale(0.005, 0.3);

  private final WeightedCurves curves;
  private final double[] coefficients = new double[SeasonalTerms.COUNT];
  private double[] values = {};
  private double[] residuals = {};
  private double[] densities = {};
  private double[] rival = {};
  private int n;
  private Scale scale = INDEX;

  ClearSky(WeightedCurves curves) {
    this.curves = curves;
  }

  /**
   * Writes, for each observation, the chance that it is clear. The curves must have been started.
   */
  void find(LossMeasure measure, double[] cloudBand, int count, double[] clear) {
    n = count;
    scale = Bands.isIndex(measure.bands.get(measure.cloudBand())) ? INDEX : REFLECTANCE;
    if (values.length < n) {
      values = new double[2 * n];
      residuals = new double[2 * n];
      densities = new double[2 * n];
      rival = new double[2 * n];
    }
    // From here on, cloud raises the values.
    for (int i = 0; i < n; i++) {
      values[i] = measure.cloudSign() * cloudBand[i];
    }
    startFromSeasons(clear);
    if (separate(clear) < MUCH_CLOUD) {
      return;
    }
    double seasonal = logLikelihood();
    startFlat();
    separate(rival);
    if (logLikelihood() > seasonal + FLAT_MARGIN) {
      System.arraycopy(rival, 0, clear, 0, n);
    }
  }

  /** Quantile regression, by reweighted least squares. */
  private void startFromSeasons(double[] weights) {
    Arrays.fill(weights, 0, n, 1);
    for (int round = 0; round < QUANTILE_ROUNDS; round++) {
      curves.weigh(weights);
      curves.fit(values, coefficients, residuals);
      for (int i = 0; i < n; i++) {
        double side = residuals[i] > 0 ? CLEAR_SIDE : 1 - CLEAR_SIDE;
        weights[i] = side * scale.floor() / Math.max(scale.floor(), Math.abs(residuals[i]));
      }
    }
  }

  private void startFlat() {
    System.arraycopy(values, 0, densities, 0, n);
    double level = Median.quantile(densities, n, CLEAR_SIDE);
    for (int i = 0; i < n; i++) {
      residuals[i] = values[i] - level;
    }
  }

  /** Goes on from the residuals of a start, and returns the share of cloud. */
  private double separate(double[] clear) {
    double sigma = firstSigma();
    double cloud = FIRST_CLOUD_SHARE;
    for (int round = 0; round < MIXTURE_ROUNDS; round++) {
      double clearShare = weigh(sigma, cloud, clear) / n;
      curves.weigh(clear);
      curves.fit(values, coefficients, residuals);
      sigma = Math.max(scale.floor(), curves.deviation(residuals));
      cloud = Math.max(0.02, Math.min(0.95, 1 - clearShare));
    }
    weigh(sigma, cloud, clear);
    return cloud;
  }

  /** Twice the scatter on the clear side, since a start cuts that side short. */
  private double firstSigma() {
    int below = 0;
    for (int i = 0; i < n; i++) {
      if (residuals[i] < 0) {
        densities[below++] = -residuals[i];
      }
    }
    double scatter = below == 0 ? 0 : Median.of(densities, below) / LeastSquares.MAD_OF_NORMAL;
    return Math.max(scale.floor(), 2 * scatter);
  }

  /** Writes the chances, and returns their sum. */
  private double weigh(double sigma, double cloud, double[] clear) {
    double sum = 0;
    for (int i = 0; i < n; i++) {
      double z = residuals[i] / sigma;
      double ifClear = (1 - cloud) * StrictMath.exp(-z * z / 2) / (ROOT_TWO_PI * sigma);
      densities[i] = ifClear + (z > 0 ? cloud : STRAY_SHARE) / scale.range();
      clear[i] = ifClear / densities[i];
      sum += clear[i];
    }
    return sum;
  }

  private double logLikelihood() {
    double sum = 0;
    for (int i = 0; i < n; i++) {
      sum += StrictMath.log(densities[i]);
    }
    return sum;
  }
}

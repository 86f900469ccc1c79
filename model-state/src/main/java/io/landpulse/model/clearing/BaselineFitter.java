package io.landpulse.model.clearing;

import io.landpulse.model.detector.FitPeriod;
import io.landpulse.model.regression.LeastSquares;
import io.landpulse.model.regression.Median;
import io.landpulse.model.series.PixelSeries;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Fits a {@link Baseline} to the clear part of a history. It has room to work in, so one thread
 * uses it.
 */
final class BaselineFitter {
  private static final int SCREENING_ROUNDS = 3;
  // Tukey's bisquare gives no weight to a loss of this many sigmas, which are at least so large.
  private static final double BISQUARE = 4.685;
  private static final double LEAST_SIGMA = 0.03;
  // The level leans towards the newest of the history, which a regrowing pixel has left.
  private static final int RECENT = 12;
  private static final double RECENT_SHARE = 0.6;
  private static final double LOW_SIGMAS = 3;
  // Bare ground varies, so a pixel's total loss is kept near a typical clearing. An index on sparse
  // vegetation has less to lose.
  private static final double LEAST_TOTAL = 0.8;
  private static final double LEAST_TOTAL_OF_INDEX = 0.5;
  private static final double MOST_TOTAL = 1.4;

  private final WeightedCurves curves = new WeightedCurves();
  private final ClearSky clearSky = new ClearSky(curves);
  private int[] days = {};
  private double[][] values = {};
  private double[][] residuals = {};
  private double[] weights = {};
  private double[] losses = {};
  private double[] scratch = {};
  private boolean[] hidden = {};
  private int n;

  /** Fits the observations of a series that are wanted. Null if too few are left. */
  @Nullable Baseline fit(LossMeasure measure, PixelSeries series, IntPredicate wanted) {
    copy(measure, series, wanted);
    if (n <= SeasonalTerms.COUNT) {
      return null;
    }
    Baseline baseline = new Baseline(measure, new FitPeriod(days[0], days[n - 1], n));
    curves.start(days, n);
    clearSky.find(measure, values[measure.cloudBand()], n, weights);
    double sigma = measure.screensCloud() ? fitScreened(baseline) : fitUnscreened(baseline);
    baseline.numbers[Baseline.SIGMA] = (float) Math.max(sigma, measure.noiseFloor());
    baseline.numbers[Baseline.LEVEL] = (float) (RECENT_SHARE * recentLoss());
    describeVegetation(baseline);
    if (!measure.screensCloud()) {
      CloudCalendar.fill(
          baseline.monthWeights, days, i -> losses[i] > LOW_SIGMAS * baseline.sigma(), n);
    }
    return baseline;
  }

  private void copy(LossMeasure measure, PixelSeries series, IntPredicate wanted) {
    int bands = measure.bands.size();
    if (days.length < series.size() || values.length < bands) {
      int room = Math.max(days.length, 2 * series.size());
      days = new int[room];
      values = new double[Math.max(bands, values.length)][room];
      residuals = new double[values.length][room];
      weights = new double[room];
      losses = new double[room];
      scratch = new double[room];
      hidden = new boolean[room];
    }
    double[] own = new double[bands];
    n = 0;
    for (int i = 0; i < series.size(); i++) {
      for (int b = 0; b < bands; b++) {
        own[b] = series.values(b)[i];
        values[b][n] = own[b];
      }
      if (wanted.test(i) && !measure.isPlainlyCloud(own)) {
        days[n++] = series.day(i);
      }
    }
  }

  /** Leaves out, in turns, what the curves so far show to be cloud, shadow or an outlier. */
  private double fitScreened(Baseline baseline) {
    double sigma = 0;
    for (int round = 0; round < SCREENING_ROUNDS; round++) {
      fitBands(baseline);
      int seen = 0;
      for (int i = 0; i < n; i++) {
        if (!hidden[i]) {
          scratch[seen++] = Math.abs(losses[i]);
        }
      }
      sigma = seen == 0 ? 0 : Median.of(scratch, seen) / LeastSquares.MAD_OF_NORMAL;
      for (int i = 0; i < n; i++) {
        double share = losses[i] / (BISQUARE * Math.max(sigma, LEAST_SIGMA));
        double root = hidden[i] ? 0 : Math.max(0, 1 - share * share);
        weights[i] = root * root;
      }
    }
    return sigma;
  }

  private double fitUnscreened(Baseline baseline) {
    fitBands(baseline);
    for (int i = 0; i < n; i++) {
      hidden[i] = weights[i] <= 0.5;
    }
    return curves.deviation(losses);
  }

  /** Fits every band under the present weights, and finds each observation's loss. */
  private void fitBands(Baseline baseline) {
    LossMeasure measure = baseline.measure;
    int bands = measure.bands.size();
    double[] coefficients = new double[SeasonalTerms.COUNT];
    curves.weigh(weights);
    for (int b = 0; b < bands; b++) {
      curves.fit(values[b], coefficients, residuals[b]);
      int at = Baseline.CURVES + b * Baseline.CURVE_LENGTH;
      baseline.numbers[at] = (float) curves.deviation(residuals[b]);
      for (int j = 0; j < coefficients.length; j++) {
        baseline.numbers[at + 1 + j] = (float) coefficients[j];
      }
    }
    for (int i = 0, at = Baseline.MOMENTS; i < SeasonalTerms.COUNT; i++) {
      for (int j = 0; j <= i; j++) {
        baseline.numbers[at++] = (float) curves.inverse.get(i, j);
      }
    }
    double[] ownValues = new double[bands];
    double[] ownResiduals = new double[bands];
    for (int i = 0; i < n; i++) {
      for (int b = 0; b < bands; b++) {
        ownValues[b] = values[b][i];
        ownResiduals[b] = residuals[b][i];
      }
      hidden[i] = measure.isHidden(ownValues, ownResiduals);
      losses[i] = measure.loss(ownResiduals);
    }
  }

  private double recentLoss() {
    int count = 0;
    for (int i = n - 1; i >= 0 && count < RECENT; i--) {
      if (!hidden[i]) {
        scratch[count++] = losses[i];
      }
    }
    return count == 0 ? 0 : Median.of(scratch, count);
  }

  private static void describeVegetation(Baseline baseline) {
    LossMeasure measure = baseline.measure;
    double[] usual = new double[measure.bands.size()];
    baseline.expect(new double[] {1, 0, 0}, usual);
    double least = measure.isIndex() ? LEAST_TOTAL_OF_INDEX : LEAST_TOTAL;
    baseline.numbers[Baseline.TOTAL] =
        (float) Math.max(least, Math.min(MOST_TOTAL, measure.lossToBareGround(usual)));
    double peak = Double.NEGATIVE_INFINITY;
    for (int day = 0; day < 365; day += 30) {
      baseline.expect(SeasonalTerms.at(day), usual);
      peak = Math.max(peak, measure.leafiness(usual));
    }
    baseline.numbers[Baseline.PEAK] = (float) peak;
  }
}

package io.landpulse.model.kalman;

import io.landpulse.model.codec.StateColumns;
import io.landpulse.model.detector.FitPeriods;
import io.landpulse.model.detector.FitRefusal;
import io.landpulse.model.detector.ForecastSink;
import io.landpulse.model.detector.Model;
import io.landpulse.model.detector.StepResults;
import io.landpulse.model.detector.Verdict;
import io.landpulse.model.regression.LeastSquares;
import io.landpulse.model.series.Frame;
import io.landpulse.model.series.History;
import io.landpulse.model.series.PixelSeries;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** The filters of each pixel, their robust start, and the CUSUM over the bands. */
final class KalmanModel implements Model {
  // More than one outlier in every band can reach at the defaults, and less than two.
  private static final double SUSPECT_SHARE = 0.4;

  private final Kalman settings;
  private final FitPeriods fits;
  private final KalmanFilter filter;
  private final int bands;
  private final int p;
  private final int width;
  private final float[] slices;
  private final int[] lastDay;
  private final LeastSquares solver;
  private final DMatrixRMaj inverseMoments;
  private final float[] started;

  KalmanModel(Kalman settings, StateColumns columns, FitPeriods fits) {
    this.settings = settings;
    this.fits = fits;
    filter = new KalmanFilter(settings);
    bands = settings.bands().size();
    p = settings.harmonics.size();
    width = filter.width();
    slices = columns.floats(bands * width);
    lastDay = columns.ints(1);
    solver = new LeastSquares(p);
    inverseMoments = new DMatrixRMaj(p, p);
    started = new float[bands * width];
  }

  @Override
  public @Nullable FitRefusal fit(int pixel, PixelSeries history) {
    FitRefusal refusal = p > 1 ? FitRefusal.ofSeasons(history, 0) : null;
    if (refusal != null) {
      return refusal;
    }
    int m = history.size();
    settings.harmonics.fill(solver.design(m), history.days(), 0, m);
    for (int b = 0; b < bands; b++) {
      double[] y = history.values(b);
      if (!solver.fitRobustly(y, 0)) {
        return FitRefusal.indistinct(history, 0);
      }
      solver.inverseMoments(inverseMoments);
      double noise = Math.max(solver.variance(), settings.minSigma * settings.minSigma);
      filter.start(started, b * width, solver.coefficients(), noise, inverseMoments);
      for (int i = 0; i < m; i++) {
        int day = history.day(i);
        int days = i == 0 ? 0 : day - history.day(i - 1);
        filter.step(started, b * width, settings.harmonics.at(day), days, y[i]);
      }
    }
    System.arraycopy(started, 0, slices, slice(pixel, 0), started.length);
    lastDay[pixel] = history.day(m - 1);
    fits.record(pixel, history, 0);
    return null;
  }

  @Override
  public void step(Frame frame, History history, StepResults results) {
    float[][] values = frame.bands(settings.bands());
    double[] h = settings.harmonics.at(frame.day());
    double sign = settings.decrease ? -1 : 1;
    for (int i = 0; i < results.count(); i++) {
      int pixel = results.pixel(i);
      int days = frame.day() - lastDay[pixel];
      lastDay[pixel] = frame.day();
      double total = 0;
      double residual = 0;
      double evidence = 0;
      for (int b = 0; b < bands; b++) {
        int at = slice(pixel, b);
        float value = values[b][pixel];
        double z = filter.step(slices, at, h, days, value);
        double edited = Math.max(-settings.gate, Math.min(settings.gate, z));
        double cusum =
            Math.max(0, slices[at + KalmanFilter.CUSUM] + sign * edited - settings.drift);
        slices[at + KalmanFilter.CUSUM] = (float) cusum;
        total += cusum;
        residual += value - filter.prediction;
        evidence += sign * edited;
        if (results.tracer != null) {
          results.tracer.band(
              pixel, settings.bands().get(b), value, filter.prediction, filter.variance, edited);
        }
      }
      boolean crossed = total > settings.threshold;
      if (crossed) {
        clearCusums(pixel);
      }
      Verdict verdict = results.verdict(pixel);
      verdict.down = settings.decrease;
      verdict.building = total > 0;
      verdict.anomalous = evidence > bands || crossed;
      verdict.suspect = total > SUSPECT_SHARE * settings.threshold;
      verdict.meetsCriterion = crossed;
      verdict.residual = (float) (residual / bands);
      verdict.statistic = (float) total;
    }
  }

  @Override
  public double threshold(int pixel) {
    return settings.threshold;
  }

  @Override
  public boolean restartsAtCrossing() {
    return true;
  }

  @Override
  public double sigma(int pixel) {
    double sum = 0;
    for (int b = 0; b < bands; b++) {
      sum += filter.noise(slices, slice(pixel, b));
    }
    return Math.sqrt(sum / bands);
  }

  /** Each band's x and sigma. The gate has kept the break's outliers out of x. */
  @Override
  public int baselineLength() {
    return bands * (p + 1);
  }

  @Override
  public void keepBaseline(int pixel, Frame frame, float[] baseline) {

    for (int b = 0; b < bands; b++) {
      System.arraycopy(slices, slice(pixel, b) + KalmanFilter.STATE, baseline, b * (p + 1), p);
      baseline[b * (p + 1) + p] = (float) Math.sqrt(filter.noise(slices, slice(pixel, b)));
    }
  }

  @Override
  public double departure(int pixel, Frame frame, float[] baseline) {
    double[] h = settings.harmonics.at(frame.day());
    float[][] values = frame.bands(settings.bands());
    double sum = 0;
    for (int b = 0; b < bands; b++) {
      double residual = values[b][pixel];
      for (int j = 0; j < p; j++) {
        residual -= baseline[b * (p + 1) + j] * h[j];
      }
      sum += residual / baseline[b * (p + 1) + p];
    }
    return sum / bands;
  }

  @Override
  public void rearm(int pixel, Frame frame, float[] baseline) {
    for (int b = 0; b < bands; b++) {
      System.arraycopy(baseline, b * (p + 1), slices, slice(pixel, b) + KalmanFilter.STATE, p);
    }
    clearCusums(pixel);
  }

  @Override
  public void forecast(
      int pixel, Supplier<PixelSeries> fitted, History history, int[] days, ForecastSink out) {
    for (int b = 0; b < bands; b++) {
      for (int day : days) {
        filter.lookAhead(slices, slice(pixel, b), settings.harmonics.at(day), day - lastDay[pixel]);
        out.band(day, settings.bands().get(b), filter.prediction, Math.sqrt(filter.variance));
      }
    }
  }

  private void clearCusums(int pixel) {
    for (int b = 0; b < bands; b++) {
      slices[slice(pixel, b) + KalmanFilter.CUSUM] = 0;
    }
  }

  private int slice(int pixel, int band) {
    return (pixel * bands + band) * width;
  }
}

package io.landpulse.model.bfast;

import io.landpulse.model.codec.StateColumns;
import io.landpulse.model.detector.FitPeriods;
import io.landpulse.model.detector.FitRefusal;
import io.landpulse.model.detector.FitRefusal.Cause;
import io.landpulse.model.detector.OnsetCusum;
import io.landpulse.model.detector.Signal;
import io.landpulse.model.detector.StepResults;
import io.landpulse.model.regression.CurveModel;
import io.landpulse.model.regression.Median;
import io.landpulse.model.regression.SeasonalCurves;
import io.landpulse.model.series.Frame;
import io.landpulse.model.series.History;
import io.landpulse.model.series.PixelSeries;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The fitted curve of each pixel, and the MOSUM or CUSUM of its residuals. */
final class BfastModel extends CurveModel {

  private static final int GATE_WAIT_DAYS = 365;

  private final Bfast settings;
  private final FitPeriods fits;
  private final OnsetCusum onset;
  private final double[] sum;
  private final int[] k;
  private final @Nullable MosumWindow window;
  private double[] monitoredResiduals = {};

  BfastModel(Bfast settings, StateColumns columns, FitPeriods fits) {
    super(new SeasonalCurves(columns, fits, settings.regression, settings.bands()));
    this.settings = settings;
    this.fits = fits;
    onset = new OnsetCusum(columns, settings.watch);
    sum = columns.doubles(1);
    k = columns.ints(1);
    boolean moving = settings.boundary.process() == Boundary.Fluctuation.MOSUM;
    window = moving ? new MosumWindow(settings, columns, curves, fits) : null;
  }

  @Override
  public @Nullable FitRefusal fit(int pixel, PixelSeries history) {
    FitRefusal refusal = gate(history);
    refusal = refusal != null ? refusal : curves.fit(pixel, history, settings.needs());
    if (refusal != null) {
      return refusal;
    }

    k[pixel] = fits.count(pixel);
    // With a level in the model, the residuals of the whole history sum to zero.
    sum[pixel] = window == null ? 0 : window.start(pixel, history);
    onset.reset(pixel);
    return null;
  }

  private @Nullable FitRefusal gate(PixelSeries history) {
    if (settings.minMedian != null) {
      int n = history.size();
      double median = Median.of(Arrays.copyOf(history.values(0), n), n);
      // Compared as floats, since the values are: 0.2 must not pass a gate of 0.2.
      if ((float) median <= settings.minMedian.floatValue()) {
        return new FitRefusal(Cause.LOW_MEDIAN, median, GATE_WAIT_DAYS);
      }
    }
    if (settings.maxMissing != null) {
      double missing = history.missingShare(settings.regression.design().calendar());
      if ((float) missing > settings.maxMissing.floatValue()) {
        return new FitRefusal(Cause.TOO_MANY_MISSING, missing, GATE_WAIT_DAYS);
      }
    }
    return null;
  }

  @Override
  public void step(Frame frame, History history, StepResults readings) {
    if (window != null) {
      window.refill(readings, history, frame.day());
    }
    Boundary boundary = settings.boundary;
    float[] residuals = curves.step(frame, readings)[0];
    onset.update(readings, residuals, curves.sigmas());
    System.arraycopy(residuals, 0, readings.residual, 0, residuals.length);
    for (int i = 0; i < readings.count; i++) {
      int pixel = readings.pixels[i];
      float residual = residuals[pixel];
      sum[pixel] += (double) residual - (window == null ? 0 : window.slide(pixel, residual));
    }
    // Few pixels are near the boundary, so only they are judged: noise would decide the branches.
    float[] slack = readings.scratch.floats;
    for (int i = 0; i < readings.count; i++) {
      int pixel = readings.pixels[i];
      int n = fits.count(pixel);
      k[pixel]++;
      double statistic = statistic(pixel);
      readings.statistic[pixel] = (float) statistic;
      slack[pixel] = (float) (boundary.atLeast(k[pixel], n) - Math.abs(statistic));
      if (k[pixel] >= boundary.horizon() * n) {
        readings.signal[pixel] |= Signal.EXPIRED;
      }
    }
    int[] notable = readings.scratch.ints;
    for (int i = 0, count = onset.listNotable(slack, notable); i < count; i++) {
      int pixel = notable[i];
      if (readings.signal[pixel] != Signal.NO_VERDICT) {
        double statistic = statistic(pixel);
        onset.judge(readings, pixel, statistic, settings.watch.extent(statistic), threshold(pixel));
      }
    }
  }

  private double statistic(int pixel) {
    return sum[pixel] / (curves.sigma(pixel, 0) * Math.sqrt(fits.count(pixel)));
  }

  @Override
  public int oldestDayNeeded() {
    return window == null ? Integer.MAX_VALUE : window.oldestDayNeeded();
  }

  @Override
  public double threshold(int pixel) {
    return settings.boundary.at(k[pixel], fits.count(pixel));
  }

  @Override
  public double score(int pixel, double statistic) {
    return settings.watch.extent(statistic) / threshold(pixel);
  }

  @Override
  public double magnitude(int pixel, Supplier<PixelSeries> monitored) {
    PixelSeries samples = monitored.get();
    int n = samples.size();
    monitoredResiduals = n > monitoredResiduals.length ? new double[2 * n] : monitoredResiduals;
    for (int i = 0; i < n; i++) {
      monitoredResiduals[i] = curves.residual(pixel, samples, i);
    }
    return n == 0 ? Double.NaN : Median.of(monitoredResiduals, n);
  }

  @Override
  public void rearm(int pixel, Frame frame, float[] baselines, int at) {
    sum[pixel] = 0;
    onset.reset(pixel);
    if (window != null) {
      window.restart(pixel, frame.day());
    }
  }
}

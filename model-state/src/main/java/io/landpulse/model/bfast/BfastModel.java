package io.landpulse.model.bfast;

import io.landpulse.model.codec.StateColumns;
import io.landpulse.model.detector.FitPeriods;
import io.landpulse.model.detector.FitRefusal;
import io.landpulse.model.detector.FitRefusal.Cause;
import io.landpulse.model.detector.StepResults;
import io.landpulse.model.regression.ControlChart;
import io.landpulse.model.regression.Median;
import io.landpulse.model.regression.SeasonalCurves;
import io.landpulse.model.series.Frame;
import io.landpulse.model.series.History;
import io.landpulse.model.series.PixelSeries;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The fitted curve of each pixel, and the MOSUM or CUSUM of its residuals. */
final class BfastModel extends ControlChart {

  private static final int GATE_WAIT_DAYS = 365;

  private final Bfast settings;
  private final FitPeriods fits;

  private final double[] sum;
  // The observations since the start of the stable history, which the paper calls k.
  private final int[] k;
  private final @Nullable MosumWindow window;
  private double[] monitoredResiduals = {};

  BfastModel(Bfast settings, StateColumns columns, FitPeriods fits) {
    super(
        new SeasonalCurves(columns, fits, settings.regression, settings.bands(), settings.needs()),
        columns,
        settings.watch);
    this.settings = settings;
    this.fits = fits;

    sum = columns.doubles(1);
    k = columns.ints(1);
    boolean moving = settings.boundary.process() == Boundary.Fluctuation.MOSUM;
    window = moving ? new MosumWindow(settings, columns, curves, fits) : null;
  }

  @Override
  public @Nullable FitRefusal fit(int pixel, PixelSeries history) {
    FitRefusal refusal = gate(history);
    return refusal != null ? refusal : super.fit(pixel, history);
  }

  @Override
  protected void start(int pixel, PixelSeries history) {
    k[pixel] = fits.count(pixel);
    // With a level in the model, the residuals of the whole history sum to zero.
    sum[pixel] = window == null ? 0 : window.start(pixel, history);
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
  public void step(Frame frame, History history, StepResults results) {
    if (window != null) {
      window.refill(results, history, frame.day());
    }
    super.step(frame, history, results);
  }

  @Override
  protected double update(int pixel, float residual) {
    k[pixel]++;
    sum[pixel] += (double) residual - (window == null ? 0 : window.slide(pixel, residual));
    return sum[pixel] / (curves.sigma(pixel, 0) * Math.sqrt(fits.count(pixel)));
  }

  @Override
  protected boolean hasExpired(int pixel) {
    return k[pixel] >= settings.boundary.horizon() * fits.count(pixel);
  }

  @Override
  protected double leastThreshold(int pixel) {
    return settings.boundary.atLeast(k[pixel], fits.count(pixel));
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
  protected void restart(int pixel, int day) {
    sum[pixel] = 0;
    if (window != null) {
      window.restart(pixel, day);
    }
  }
}

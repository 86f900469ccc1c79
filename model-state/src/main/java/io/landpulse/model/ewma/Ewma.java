package io.landpulse.model.ewma;

import io.landpulse.model.codec.StateColumns;
import io.landpulse.model.detector.Detector;
import io.landpulse.model.detector.DetectorContext;
import io.landpulse.model.detector.FitPeriods;
import io.landpulse.model.detector.FitRefusal;
import io.landpulse.model.detector.HistoryNeeds;
import io.landpulse.model.detector.Model;
import io.landpulse.model.detector.OnsetCusum;
import io.landpulse.model.detector.Signal;
import io.landpulse.model.detector.StepResults;
import io.landpulse.model.detector.WatchedDirection;
import io.landpulse.model.regression.CurveModel;
import io.landpulse.model.regression.Regression;
import io.landpulse.model.regression.SeasonalCurves;
import io.landpulse.model.series.Bands;
import io.landpulse.model.series.Frame;
import io.landpulse.model.series.History;
import io.landpulse.model.series.PixelSeries;
import io.landpulse.model.settings.Options;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An exponentially weighted moving average of the residuals (Brooks and others, 2014). */
public final class Ewma implements Detector {

  private final List<String> bands;
  private final Regression regression;
  private final double lambda;
  private final double limitInSigmas;
  private final WatchedDirection watch;
  private final HistoryNeeds needs;

  public Ewma(Options options, DetectorContext context) {
    bands = List.of(Bands.readWatched(options));
    regression = Regression.read(options, context.calendar());
    lambda = options.number("lambda", 0.3, 0.001, 1, "The weight of the newest residual.");
    limitInSigmas =
        Math.sqrt(lambda / (2 - lambda))
            * options.number(
                "sensitivity", 2, 0.01, 1000, "The limit, in standard deviations of the average.");
    watch = WatchedDirection.read(options, WatchedDirection.BOTH);
    needs = regression.readNeeds(options, 0);
  }

  @Override
  public List<String> bands() {
    return bands;
  }

  @Override
  public boolean hasSignedStatistic() {
    return true;
  }

  @Override
  public HistoryNeeds needs() {
    return needs;
  }

  @Override
  public Model newModel(StateColumns columns, FitPeriods fits) {
    return new Chart(columns, fits);
  }

  private final class Chart extends CurveModel {
    private final FitPeriods fits;
    private final OnsetCusum onset;
    private final float[] average;

    Chart(StateColumns columns, FitPeriods fits) {
      super(new SeasonalCurves(columns, fits, regression, bands));
      this.fits = fits;
      onset = new OnsetCusum(columns, watch);
      average = columns.floats(1);
    }

    @Override
    public @Nullable FitRefusal fit(int pixel, PixelSeries history) {
      FitRefusal refusal = curves.fit(pixel, history, needs);
      if (refusal == null) {
        double e = 0;
        double[] residuals = curves.lastResiduals();
        for (int i = 0; i < fits.count(pixel); i++) {
          e += lambda * (residuals[i] - e);
        }
        average[pixel] = (float) e;
        onset.reset(pixel);
      }
      return refusal;
    }

    @Override
    public void step(Frame frame, History history, StepResults readings) {
      float[] residuals = curves.step(frame, readings)[0];
      float[] sigmas = curves.sigmas();
      onset.update(readings, residuals, sigmas);
      System.arraycopy(residuals, 0, readings.residual, 0, residuals.length);
      float[] next = readings.statistic;
      float weight = (float) lambda;
      for (int i = 0; i < next.length; i++) {
        next[i] = average[i] + weight * (residuals[i] - average[i]);
      }
      readings.copy(next, average);
      // A little low, so that rounding hides nothing from the exact test.
      float near = 0.999f * (float) limitInSigmas;
      float[] slack = readings.scratch.floats;
      for (int i = 0; i < next.length; i++) {
        slack[i] = near * sigmas[i] - Math.abs(next[i]);
      }
      int[] notable = readings.scratch.ints;
      for (int i = 0, count = onset.listNotable(slack, notable); i < count; i++) {
        int pixel = notable[i];
        if (readings.signal[pixel] != Signal.NO_VERDICT) {
          onset.judge(readings, pixel, next[pixel], watch.extent(next[pixel]), threshold(pixel));
        }
      }
    }

    @Override
    public double threshold(int pixel) {
      return limitInSigmas * curves.sigma(pixel, 0);
    }

    @Override
    public double score(int pixel, double statistic) {
      return watch.extent(statistic) / threshold(pixel);
    }

    @Override
    public void rearm(int pixel, Frame frame, float[] baselines, int at) {
      average[pixel] = 0;
      onset.reset(pixel);
    }
  }
}

package io.landpulse.model.regression;

import io.landpulse.model.codec.StateColumns;
import io.landpulse.model.detector.OnsetCusum;
import io.landpulse.model.detector.StepResults;
import io.landpulse.model.detector.Verdict;
import io.landpulse.model.detector.WatchedDirection;
import io.landpulse.model.series.Frame;
import io.landpulse.model.series.History;
import io.landpulse.model.series.PixelSeries;

/**
 * A method that keeps one statistic of a band's residuals, and alerts when that passes a limit. A
 * subclass gives the {@link #update} and the {@link #threshold}. This class computes the residuals,
 * dates the onset and gives the verdicts.
 */
public abstract class ControlChart extends CurveModel {
  private final WatchedDirection watch;
  private final OnsetCusum onset;

  protected ControlChart(SeasonalCurves curves, StateColumns columns, WatchedDirection watch) {
    super(curves);
    this.watch = watch;
    onset = new OnsetCusum(columns, watch);
  }

  /** Takes in a pixel's next residual, and returns its signed statistic. */
  protected abstract double update(int pixel, float residual);

  /** Starts a pixel's statistic from the history to which its curve has just been fitted. */
  protected abstract void start(int pixel, PixelSeries history);

  /** Starts a pixel's statistic from zero, after a recovery on a day. */
  protected abstract void restart(int pixel, int day);

  /** A bound on the threshold from below, for a method whose exact threshold is costly. */
  protected double leastThreshold(int pixel) {
    return threshold(pixel);
  }

  /** Whether the pixel's model is past the horizon for which the threshold holds. */
  protected boolean hasExpired(int pixel) {
    return false;
  }

  @Override
  protected final void fitted(int pixel, PixelSeries history) {
    start(pixel, history);
    onset.reset(pixel);
  }

  @Override
  public void step(Frame frame, History history, StepResults results) {
    float[] residuals = curves.step(frame, results)[0];
    for (int i = 0; i < results.count(); i++) {
      int pixel = results.pixel(i);
      Verdict verdict = results.verdict(pixel);
      double statistic = update(pixel, residuals[pixel]);
      verdict.residual = residuals[pixel];
      verdict.statistic = (float) statistic;
      verdict.modelExpired = hasExpired(pixel);
      onset.follow(pixel, residuals[pixel] / curves.sigma(pixel, 0), verdict);
      if (onset.isStrong(pixel) || Math.abs(statistic) > leastThreshold(pixel)) {
        onset.judge(pixel, statistic, threshold(pixel), verdict);
      }
    }
  }

  @Override
  public final double score(int pixel, double statistic) {
    return watch.extent(statistic) / threshold(pixel);
  }

  @Override
  public final void rearm(int pixel, Frame frame, float[] baseline) {
    restart(pixel, frame.day());
    onset.reset(pixel);
  }
}

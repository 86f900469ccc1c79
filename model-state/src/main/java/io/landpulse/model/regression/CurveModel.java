package io.landpulse.model.regression;

import io.landpulse.model.detector.ForecastSink;
import io.landpulse.model.detector.Model;
import io.landpulse.model.series.Frame;
import io.landpulse.model.series.History;
import io.landpulse.model.series.PixelSeries;
import java.util.function.Supplier;

/** What the methods that test the residuals of {@link SeasonalCurves} have in common. */
public abstract class CurveModel implements Model {
  protected final SeasonalCurves curves;
  private final CurveBaselines departures;

  protected CurveModel(SeasonalCurves curves) {
    this.curves = curves;
    departures = curves.departures();
  }

  @Override
  public final double sigma(int pixel) {
    return curves.sigma(pixel);
  }

  @Override
  public final int baselineLength() {
    return departures.baselineLength();
  }

  @Override
  public final void baseline(int pixel, Frame frame, float[] baselines, int at) {
    departures.baseline(pixel, frame, baselines, at);
  }

  @Override
  public final double departure(int pixel, Frame frame, float[] baselines, int at) {
    return departures.departure(pixel, baselines, at);
  }

  @Override
  public final void departures(
      int[] pixels, int count, Frame frame, float[] baselines, double[] out) {
    departures.departures(pixels, count, baselines, out);
  }

  @Override
  public final void forecast(
      int pixel, Supplier<PixelSeries> fitted, History history, int[] days, ForecastSink out) {
    curves.forecast(pixel, fitted.get(), days, out);
  }
}

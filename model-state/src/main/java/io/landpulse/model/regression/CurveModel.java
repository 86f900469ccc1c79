package io.landpulse.model.regression;

import io.landpulse.model.detector.FitRefusal;
import io.landpulse.model.detector.ForecastSink;
import io.landpulse.model.detector.Model;
import io.landpulse.model.series.Frame;
import io.landpulse.model.series.History;
import io.landpulse.model.series.PixelSeries;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the methods that test the residuals of {@link SeasonalCurves} have in common. */
public abstract class CurveModel implements Model {
  protected final SeasonalCurves curves;
  private final CurveBaselines baselines;

  protected CurveModel(SeasonalCurves curves) {
    this.curves = curves;
    baselines = curves.baselines();
  }

  /** Starts a pixel's test, once its curves have been fitted to a history. */
  protected abstract void fitted(int pixel, PixelSeries history);

  @Override
  public @Nullable FitRefusal fit(int pixel, PixelSeries history) {
    FitRefusal refusal = curves.fit(pixel, history);
    if (refusal == null) {
      fitted(pixel, history);
    }
    return refusal;
  }

  @Override
  public final double sigma(int pixel) {
    return curves.sigma(pixel);
  }

  @Override
  public final int baselineLength() {
    return baselines.length();
  }

  @Override
  public final void keepBaseline(int pixel, Frame frame, float[] baseline) {
    baselines.keep(pixel, frame, baseline);
  }

  @Override
  public final double departure(int pixel, Frame frame, float[] baseline) {
    return baselines.departure(pixel, baseline);
  }

  @Override
  public final void forecast(
      int pixel, Supplier<PixelSeries> fitted, History history, int[] days, ForecastSink out) {
    curves.forecast(pixel, fitted.get(), days, out);
  }
}

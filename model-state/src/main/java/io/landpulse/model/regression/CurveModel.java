package io.landpulse.model.regression;

import io.landpulse.model.detector.Model;
import io.landpulse.model.detector.Outlook;
import io.landpulse.model.series.Frame;
import io.landpulse.model.series.History;
import io.landpulse.model.series.Samples;
import java.util.function.Supplier;

/** What the methods that test the residuals of {@link Curves} have in common. */
public abstract class CurveModel implements Model {
  protected final Curves curves;

  protected CurveModel(Curves curves) {
    this.curves = curves;
  }

  @Override
  public final double sigma(int pixel) {
    return curves.sigma(pixel);
  }

  @Override
  public final float[] baseline(int pixel, Frame frame) {
    return curves.baseline(pixel, frame);
  }

  @Override
  public final double departure(int pixel, Frame frame, float[] baseline) {
    return curves.departure(pixel, baseline);
  }

  @Override
  public final void forecast(
      int pixel, Supplier<Samples> fitted, History history, int[] days, Outlook out) {
    curves.forecast(pixel, fitted.get(), days, out);
  }
}

package io.landpulse.model.iqr;

import io.landpulse.model.codec.Columns;
import io.landpulse.model.detector.Context;
import io.landpulse.model.detector.Detector;
import io.landpulse.model.detector.Fits;
import io.landpulse.model.detector.Model;
import io.landpulse.model.detector.Needs;
import io.landpulse.model.detector.Readings;
import io.landpulse.model.detector.Refusal;
import io.landpulse.model.detector.Watch;
import io.landpulse.model.regression.CurveModel;
import io.landpulse.model.regression.Curves;
import io.landpulse.model.regression.Median;
import io.landpulse.model.regression.Regression;
import io.landpulse.model.regression.Streak;
import io.landpulse.model.series.Bands;
import io.landpulse.model.series.Frame;
import io.landpulse.model.series.History;
import io.landpulse.model.series.Samples;
import io.landpulse.model.settings.Options;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Several residuals in a row outside Tukey's fences of the history's residuals, as in nrt. */
public final class Iqr implements Detector {
  private static final double IQR_OF_NORMAL = 1.349;

  private final List<String> bands;
  private final Regression regression;
  private final int consecutive;
  private final double sensitivity;
  private final Watch watch;
  private final Needs needs;

  public Iqr(Options options, Context context) {
    bands = List.of(Bands.readWatched(options));
    regression = Regression.read(options, context.calendar());
    consecutive = Streak.readLength(options);
    sensitivity =
        options.number(
            "sensitivity",
            1.5,
            0.01,
            1000,
            "How far outside the quartiles, in interquartile ranges.");
    watch = Watch.read(options, Watch.BOTH);
    needs = regression.readNeeds(options, 0);
  }

  @Override
  public List<String> bands() {
    return bands;
  }

  @Override
  public Needs needs() {
    return needs;
  }

  @Override
  public Model newModel(Columns columns, Fits fits) {
    return new Chart(columns, fits);
  }

  private final class Chart extends CurveModel {
    private final Fits fits;
    private final Streak streak;
    private final float[] middle;
    private final float[] range;

    Chart(Columns columns, Fits fits) {
      super(new Curves(columns, fits, regression, bands));
      this.fits = fits;
      streak = new Streak(columns, consecutive, sensitivity);
      middle = columns.floats(1);
      range = columns.floats(1);
    }

    @Override
    public @Nullable Refusal fit(int pixel, Samples history) {
      Refusal refusal = curves.fit(pixel, history, needs);
      if (refusal == null) {
        double lower = Median.quantile(curves.lastResiduals(), fits.count(pixel), 0.25);
        double upper = Median.quantile(curves.lastResiduals(), fits.count(pixel), 0.75);
        middle[pixel] = (float) ((lower + upper) / 2);
        range[pixel] =
            (float) Math.max(upper - lower, IQR_OF_NORMAL * regression.design().minSigma());
        streak.reset(pixel);
      }
      return refusal;
    }

    @Override
    public void step(Frame frame, History history, Readings readings) {
      float[] residuals = curves.step(frame, readings)[0];
      for (int i = 0; i < readings.count; i++) {
        int pixel = readings.pixels[i];
        float residual = residuals[pixel];
        // Each quartile lies half a range from the middle.
        double offset = ((double) residual - middle[pixel]) / range[pixel];
        streak.update(pixel, watch.extent(offset) - 0.5, offset < 0, residual, readings);
      }
    }

    @Override
    public double threshold(int pixel) {
      return sensitivity;
    }

    @Override
    public void rearm(int pixel, Frame frame, float[] baselines, int at) {
      streak.reset(pixel);
    }
  }
}

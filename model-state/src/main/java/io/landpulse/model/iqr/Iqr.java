package io.landpulse.model.iqr;

import io.landpulse.model.codec.StateColumns;
import io.landpulse.model.detector.DetectorContext;
import io.landpulse.model.detector.FitPeriods;
import io.landpulse.model.detector.HistoryNeeds;
import io.landpulse.model.detector.Model;
import io.landpulse.model.detector.ModelDetector;
import io.landpulse.model.detector.StepResults;
import io.landpulse.model.detector.WatchedDirection;
import io.landpulse.model.regression.AnomalyStreak;
import io.landpulse.model.regression.CurveModel;
import io.landpulse.model.regression.Median;
import io.landpulse.model.regression.Regression;
import io.landpulse.model.regression.SeasonalCurves;
import io.landpulse.model.series.Bands;
import io.landpulse.model.series.Frame;
import io.landpulse.model.series.History;
import io.landpulse.model.series.PixelSeries;
import io.landpulse.model.settings.Options;
import java.util.List;

/** Several residuals in a row outside Tukey's fences of the history's residuals, as in nrt. */
public final class Iqr implements ModelDetector {
  private static final double IQR_OF_NORMAL = 1.349;

  private final List<String> bands;
  private final Regression regression;
  private final int consecutive;
  private final double sensitivity;
  private final WatchedDirection watch;
  private final HistoryNeeds needs;

  public Iqr(Options options, DetectorContext context) {
    bands = List.of(Bands.readWatched(options));
    regression = Regression.read(options, context.calendar());
    consecutive = AnomalyStreak.readLength(options);
    sensitivity =
        options.number(
            "sensitivity",
            1.5,
            0.01,
            1000,
            "How far outside the quartiles, in interquartile ranges.");
    watch = WatchedDirection.read(options, WatchedDirection.BOTH);
    needs = regression.readNeeds(options, 0);
  }

  @Override
  public List<String> bands() {
    return bands;
  }

  @Override
  public HistoryNeeds needs() {
    return needs;
  }

  @Override
  public Model newModel(StateColumns columns, FitPeriods fits) {
    return new IqrModel(columns, fits);
  }

  private final class IqrModel extends CurveModel {

    private final AnomalyStreak streak;
    private final float[] middle;
    private final float[] range;

    IqrModel(StateColumns columns, FitPeriods fits) {
      super(new SeasonalCurves(columns, fits, regression, bands, needs));

      streak = new AnomalyStreak(columns, consecutive, sensitivity);
      middle = columns.floats(1);
      range = columns.floats(1);
    }

    @Override
    protected void fitted(int pixel, PixelSeries history) {
      double lower = Median.quantile(curves.lastResiduals(), curves.fittedCount(pixel), 0.25);
      double upper = Median.quantile(curves.lastResiduals(), curves.fittedCount(pixel), 0.75);
      middle[pixel] = (float) ((lower + upper) / 2);
      range[pixel] =
          (float) Math.max(upper - lower, IQR_OF_NORMAL * regression.design().minSigma());
      streak.reset(pixel);
    }

    @Override
    public void step(Frame frame, History history, StepResults results) {
      float[] residuals = curves.step(frame, results)[0];
      for (int i = 0; i < results.count(); i++) {
        int pixel = results.pixel(i);
        float residual = residuals[pixel];
        // Each quartile lies half a range from the middle.
        double offset = ((double) residual - middle[pixel]) / range[pixel];
        streak.update(
            pixel, watch.extent(offset) - 0.5, offset < 0, residual, results.verdict(pixel));
      }
    }

    @Override
    public double threshold(int pixel) {
      return sensitivity;
    }

    @Override
    public void rearm(int pixel, Frame frame, float[] baseline) {
      streak.reset(pixel);
    }
  }
}

package io.landpulse.model.ccdc;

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
import io.landpulse.model.regression.Quantiles;
import io.landpulse.model.regression.Regression;
import io.landpulse.model.regression.SeasonalCurves;
import io.landpulse.model.series.Bands;
import io.landpulse.model.series.Frame;
import io.landpulse.model.series.History;
import io.landpulse.model.series.PixelSeries;
import io.landpulse.model.settings.Options;
import java.util.List;

/** The change test of CCDC (Zhu and Woodcock, 2014): several large residuals in a row. */
public final class Ccdc implements ModelDetector {
  private final List<String> bands;
  private final Regression regression;
  private final int consecutive;
  private final double limit;
  private final WatchedDirection watch;
  private final HistoryNeeds needs;

  public Ccdc(Options options, DetectorContext context) {
    String band = Bands.readWatched(options);
    List<String> several =
        Bands.read(
            options, "bands", List.of(), "Several bands to watch together, in place of band.");
    if (options.has("band") && !several.isEmpty()) {
      throw options.refuse("bands", "give band or bands, not both");
    }
    bands = several.isEmpty() ? List.of(band) : several;

    regression = Regression.read(options, context.calendar());
    consecutive = AnomalyStreak.readLength(options);
    double sensitivity =
        options.number(
            "sensitivity", 3, 0.01, 1000, "For one band: the limit of a residual, in RMSEs.");
    double alpha =
        options.number(
            "alpha",
            0.01,
            1e-12,
            0.5,
            "For several bands: the share of normal observations over the chi-square limit.");
    watch = WatchedDirection.read(options, WatchedDirection.BOTH);
    for (String key : bands.size() == 1 ? List.of("alpha") : List.of("sensitivity", "direction")) {
      if (options.has(key)) {
        throw options.refuse(
            key,
            bands.size() == 1
                ? "is for several bands; with one, set sensitivity"
                : "is for one band; with several, alpha sets the limit, in any direction");
      }
    }
    limit = bands.size() == 1 ? sensitivity : Quantiles.chiSquare(bands.size(), alpha);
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
    return new CcdcModel(columns, fits);
  }

  private final class CcdcModel extends CurveModel {
    private final AnomalyStreak streak;

    CcdcModel(StateColumns columns, FitPeriods fits) {
      super(new SeasonalCurves(columns, fits, regression, bands, needs));
      streak = new AnomalyStreak(columns, consecutive, limit);
    }

    @Override
    protected void fitted(int pixel, PixelSeries history) {
      streak.reset(pixel);
    }

    @Override
    public void step(Frame frame, History history, StepResults results) {
      float[][] residuals = curves.step(frame, results);
      for (int i = 0; i < results.count(); i++) {
        int pixel = results.pixel(i);
        double squares = 0;
        // The band that departs most speaks for the direction and the magnitude.
        double largest = 0;
        float itsResidual = 0;
        for (int b = 0; b < residuals.length; b++) {
          float residual = residuals[b][pixel];
          double z = (double) residual / curves.sigma(pixel, b);
          squares += z * z;
          if (Math.abs(z) > Math.abs(largest)) {
            largest = z;
            itsResidual = residual;
          }
        }
        double extent = residuals.length == 1 ? watch.extent(largest) : squares;
        streak.update(pixel, extent, largest < 0, itsResidual, results.verdict(pixel));
      }
    }

    @Override
    public double threshold(int pixel) {
      return limit;
    }

    @Override
    public void rearm(int pixel, Frame frame, float[] baseline) {
      streak.reset(pixel);
    }
  }
}

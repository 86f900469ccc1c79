package io.landpulse.model.ewma;

import io.landpulse.model.codec.StateColumns;
import io.landpulse.model.detector.DetectorContext;
import io.landpulse.model.detector.FitPeriods;
import io.landpulse.model.detector.HistoryNeeds;
import io.landpulse.model.detector.Model;
import io.landpulse.model.detector.ModelDetector;
import io.landpulse.model.detector.WatchedDirection;
import io.landpulse.model.regression.ControlChart;
import io.landpulse.model.regression.Regression;
import io.landpulse.model.regression.SeasonalCurves;
import io.landpulse.model.series.Bands;
import io.landpulse.model.series.PixelSeries;
import io.landpulse.model.settings.Options;
import java.util.List;

/** An exponentially weighted moving average of the residuals (Brooks and others, 2014). */
public final class Ewma implements ModelDetector {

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
    return new EwmaChart(columns, fits);
  }

  private final class EwmaChart extends ControlChart {
    private final float[] average;

    EwmaChart(StateColumns columns, FitPeriods fits) {
      super(new SeasonalCurves(columns, fits, regression, bands, needs), columns, watch);
      average = columns.floats(1);
    }

    @Override
    protected double update(int pixel, float residual) {
      average[pixel] += (float) lambda * (residual - average[pixel]);
      return average[pixel];
    }

    @Override
    public double threshold(int pixel) {
      return limitInSigmas * curves.sigma(pixel, 0);
    }

    @Override
    protected void start(int pixel, PixelSeries history) {
      double[] residuals = curves.lastResiduals();
      double mean = 0;
      for (int i = 0; i < curves.fittedCount(pixel); i++) {
        mean += lambda * (residuals[i] - mean);
      }
      average[pixel] = (float) mean;
    }

    @Override
    protected void restart(int pixel, int day) {
      average[pixel] = 0;
    }
  }
}

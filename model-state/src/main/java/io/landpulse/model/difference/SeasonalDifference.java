package io.landpulse.model.difference;

import io.landpulse.model.codec.StateColumns;
import io.landpulse.model.detector.AfterAlert;
import io.landpulse.model.detector.DetectorContext;
import io.landpulse.model.detector.FitPeriods;
import io.landpulse.model.detector.FitRefusal;
import io.landpulse.model.detector.ForecastSink;
import io.landpulse.model.detector.HistoryNeeds;
import io.landpulse.model.detector.Model;
import io.landpulse.model.detector.ModelDetector;
import io.landpulse.model.detector.StepResults;
import io.landpulse.model.detector.Verdict;
import io.landpulse.model.detector.WatchedDirection;
import io.landpulse.model.regression.Quantiles;
import io.landpulse.model.regression.RegressionDesign;
import io.landpulse.model.series.Bands;
import io.landpulse.model.series.Calendar;
import io.landpulse.model.series.Frame;
import io.landpulse.model.series.History;
import io.landpulse.model.series.PixelSeries;
import io.landpulse.model.settings.Options;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Anomalies in the difference from the same slot a year before (Zhou, Tang and Zhou, 2016). The
 * scale is sqrt(pi / 2) times the mean size of the N differences in the history, and the limit is
 * the normal quantile of 1 - alpha / 2N.
 */
public final class SeasonalDifference implements ModelDetector {
  private final Calendar calendar;
  private final String band;
  private final @Nullable Double fixedLimit;
  private final double alpha;
  private final double minSigma;
  private final WatchedDirection watch;
  private final HistoryNeeds needs;

  public SeasonalDifference(Options options, DetectorContext context) {
    calendar = context.composite(options);
    band = Bands.readWatched(options);
    fixedLimit =
        options.optionalNumber("z", 0.01, 1000, "A fixed limit, in place of the one from alpha.");
    alpha =
        options.number(
            "alpha",
            0.05,
            1e-9,
            0.5,
            "The chance of any anomaly in a series as long as the history.");
    if (options.has("z") && options.has("alpha")) {
      throw options.refuse("z", "give z or alpha, not both");
    }
    minSigma = RegressionDesign.readMinSigma(options);
    watch = WatchedDirection.read(options, WatchedDirection.BOTH);
    needs = HistoryNeeds.read(options, 2 * leastPairs(), calendar.spanOf(2));
  }

  private int leastPairs() {
    return calendar.slots() / 3;
  }

  @Override
  public List<String> bands() {
    return List.of(band);
  }

  @Override
  public boolean hasSignedStatistic() {
    return true;
  }

  @Override
  public boolean judgesEachImage() {
    return true;
  }

  @Override
  public HistoryNeeds needs() {
    return needs;
  }

  @Override
  public double needed(FitRefusal.Cause cause) {
    return cause == FitRefusal.Cause.FEW_PAIRS ? leastPairs() : ModelDetector.super.needed(cause);
  }

  @Override
  public AfterAlert afterAlert() {
    return AfterAlert.ENDS_WITH_RUN;
  }

  @Override
  public int reachDays() {
    return 2 * 366;
  }

  @Override
  public Model newModel(StateColumns columns, FitPeriods fits) {
    return new Differences(columns, fits);
  }

  /** Earlier years come from the log, so a pixel's state is three numbers. */
  private final class Differences implements Model {
    private final String yearAgo = Bands.lagged(band, calendar.slots());
    private final String twoYearsAgo = Bands.lagged(band, 2 * calendar.slots());
    private final FitPeriods fits;
    private final float[] mean;
    private final float[] scale;
    private final float[] limit;

    Differences(StateColumns columns, FitPeriods fits) {
      this.fits = fits;
      mean = columns.floats(1);
      scale = columns.floats(1);
      limit = columns.floats(1);
    }

    @Override
    public @Nullable FitRefusal fit(int pixel, PixelSeries history) {
      double[] y = history.values(0);
      int pairs = 0;
      double sum = 0;
      double sizes = 0;
      for (int i = 0, earlier = 0; i < history.size(); i++) {
        while (history.time(earlier) < history.time(i) - calendar.slots()) {
          earlier++;
        }
        if (history.time(earlier) == history.time(i) - calendar.slots()) {
          pairs++;
          sum += y[i] - y[earlier];
          sizes += Math.abs(y[i] - y[earlier]);
        }
      }
      if (pairs < leastPairs()) {
        return new FitRefusal(FitRefusal.Cause.FEW_PAIRS, pairs, 1);
      }
      mean[pixel] = (float) (sum / pairs);
      scale[pixel] = (float) Math.max(minSigma, Math.sqrt(Math.PI / 2) * sizes / pairs);
      limit[pixel] =
          (float) (fixedLimit != null ? fixedLimit : Quantiles.twoSidedNormal(alpha / pairs));
      fits.record(pixel, history, 0);
      return null;
    }

    @Override
    public void step(Frame frame, History history, StepResults results) {
      float[] now = frame.band(band);
      float[] last = frame.band(yearAgo);
      float[] beforeLast = frame.band(twoYearsAgo);
      for (int i = 0; i < results.count(); i++) {
        int pixel = results.pixel(i);
        double expected = (double) last[pixel] + mean[pixel];
        double z = (now[pixel] - expected) / scale[pixel];
        double zLastYear = ((double) last[pixel] - beforeLast[pixel] - mean[pixel]) / scale[pixel];
        boolean echo = Math.abs(zLastYear) > limit[pixel];
        Verdict verdict = results.verdict(pixel);
        verdict.abstains = Double.isNaN(z);
        verdict.residual = (float) (now[pixel] - expected);
        verdict.statistic = (float) z;
        if (watch.extent(z) > limit[pixel] && !echo) {
          verdict.building = true;
          verdict.anomalous = true;
          verdict.meetsCriterion = true;
          verdict.hasNews = true;
          verdict.down = z < 0;
        }
        if (results.tracer != null) {
          results.tracer.band(
              pixel, band, now[pixel], expected, (double) scale[pixel] * scale[pixel], Double.NaN);
        }
      }
    }

    @Override
    public double threshold(int pixel) {
      return limit[pixel];
    }

    @Override
    public double score(int pixel, double statistic) {
      return watch.extent(statistic) / limit[pixel];
    }

    @Override
    public double sigma(int pixel) {
      return scale[pixel];
    }

    /** Up to a year ahead, where the same slot of the year before has a value. */
    @Override
    public void forecast(
        int pixel, Supplier<PixelSeries> fitted, History history, int[] days, ForecastSink out) {
      for (int day : days) {
        int start = calendar.day(calendar.time(day) - calendar.slots());
        for (Frame frame : history.frames(start, calendar.stepEnd(start))) {
          if (!Float.isNaN(frame.band(band)[pixel])) {
            out.band(day, band, (double) frame.band(band)[pixel] + mean[pixel], scale[pixel]);
          }
        }
      }
    }
  }
}

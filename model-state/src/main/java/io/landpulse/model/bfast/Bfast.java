package io.landpulse.model.bfast;

import io.landpulse.model.codec.StateColumns;
import io.landpulse.model.detector.DetectorContext;
import io.landpulse.model.detector.FitPeriods;
import io.landpulse.model.detector.FitRefusal;
import io.landpulse.model.detector.HistoryNeeds;
import io.landpulse.model.detector.Model;
import io.landpulse.model.detector.ModelDetector;
import io.landpulse.model.detector.WatchedDirection;
import io.landpulse.model.regression.Regression;
import io.landpulse.model.series.Bands;
import io.landpulse.model.series.Calendar;
import io.landpulse.model.settings.Options;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** BFAST Monitor (Verbesselt, Zeileis and Herold, 2012), as in R's {@code bfastmonitor}. */
public final class Bfast implements ModelDetector {
  private static final int MOST_REGRESSORS = 24;

  final Regression regression;
  final Boundary boundary;
  final WatchedDirection watch;
  final @Nullable Double minMedian;
  final @Nullable Double maxMissing;
  private final List<String> bands;
  private final List<String> covariates;
  private final int reachDays;
  private final HistoryNeeds needs;

  public Bfast(Options options, DetectorContext context) {
    List<String> all = new ArrayList<>(List.of(Bands.readWatched(options)));
    covariates =
        Bands.read(
            options,
            "covariates",
            List.of(),
            "Bands such as rainfall that explain the watched one, so that only the rest alerts.");
    List<Integer> lags = readLags(options, context.calendar());
    if (covariates.contains(all.get(0)) || covariates.size() * lags.size() > MOST_REGRESSORS) {
      throw options.refuse(
          "covariates",
          "may not name the watched band, and with their lags may come to at most "
              + MOST_REGRESSORS);
    }
    covariates.forEach(band -> lags.forEach(lag -> all.add(Bands.lagged(band, lag))));
    bands = List.copyOf(all);
    reachDays = (Collections.max(lags) + 1) * (366 / context.calendar().slots() + 1);
    regression = Regression.readPlain(options, context.calendar(), bands.size() - 1);
    boundary = Boundary.read(options);
    watch = WatchedDirection.read(options, WatchedDirection.BOTH);
    needs = regression.readNeeds(options, boundary.leastHistory());
    minMedian =
        options.optionalNumber(
            "minMedian", -1e9, 1e9, "Leave out a pixel whose history has this median or less.");
    maxMissing =
        options.optionalNumber(
            "maxMissing", 0, 1, "Leave out a pixel with a larger share of its history missing.");
  }

  private static List<Integer> readLags(Options options, Calendar calendar) {
    List<Double> lags =
        options.numbers(
            "lags",
            List.of(0.0),
            "Each covariate enters once for each lag: the steps of the calendar by which it leads.");
    if (lags.isEmpty()
        || lags.stream()
                .distinct()
                .filter(lag -> lag >= 0 && lag <= calendar.slots() && lag == Math.rint(lag))
                .count()
            < lags.size()) {
      throw options.refuse("lags", "needs different whole numbers from 0 to " + calendar.slots());
    }
    if (options.has("lags") && !options.has("covariates")) {
      throw options.refuse("lags", "needs covariates");
    }
    return lags.stream().map(Double::intValue).toList();
  }

  @Override
  public List<String> bands() {
    return bands;
  }

  @Override
  public List<String> covariates() {
    return covariates;
  }

  @Override
  public int reachDays() {
    return reachDays;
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
  public double needed(FitRefusal.Cause cause) {
    if (cause == FitRefusal.Cause.LOW_MEDIAN && minMedian != null) {
      return minMedian;
    }
    return cause == FitRefusal.Cause.TOO_MANY_MISSING && maxMissing != null
        ? maxMissing
        : ModelDetector.super.needed(cause);
  }

  @Override
  public Model newModel(StateColumns columns, FitPeriods fits) {
    return new BfastModel(this, columns, fits);
  }
}

package io.landpulse.model.delta;

import io.landpulse.model.codec.StateColumns;
import io.landpulse.model.detector.AfterAlert;
import io.landpulse.model.detector.DetectorContext;
import io.landpulse.model.detector.FitPeriods;
import io.landpulse.model.detector.FitRefusal;
import io.landpulse.model.detector.HistoryNeeds;
import io.landpulse.model.detector.Model;
import io.landpulse.model.detector.ModelDetector;
import io.landpulse.model.series.Bands;
import io.landpulse.model.series.Calendar;
import io.landpulse.model.settings.Options;
import java.util.List;

/**
 * The fall in the yearly mean, alone or against natural variability (Mithal and others, 2011). YD
 * is that fall, VD is YD - mu, and VID is VD / (sd + minSpread), where mu and sd are the mean and
 * the spread of the mean absolute differences between pairs of earlier years.
 */
public final class YearlyDelta implements ModelDetector {
  /** The three scores, with the default threshold of each. */
  enum Score {
    YD(0.1),
    VD(0.04),
    VID(1.5);

    final double threshold;

    Score(double threshold) {
      this.threshold = threshold;
    }
  }

  private enum Variability {
    FIXED,
    ROLLING
  }

  final Calendar calendar;
  final int monitorFrom;
  final String band;
  final Score score;
  final double threshold;
  final int variabilityYears;
  final boolean rolling;
  final int baselineYears;
  final double minSpread;
  final boolean decrease;
  private final HistoryNeeds needs;

  public YearlyDelta(Options options, DetectorContext context) {
    calendar = context.composite(options);
    monitorFrom = context.monitorFrom();
    band = Bands.readWatched(options);
    score =
        options.choice(
            "score",
            Score.VID,
            "yd: the fall in the yearly mean. vd: that, less the usual difference between years."
                + " vid: that, over the spread of those differences.");
    Double asked =
        options.optionalNumber(
            "threshold",
            1e-6,
            1e6,
            "The score that confirms; by default 0.1 for yd, 0.04 for vd and 1.5 for vid.");
    threshold = options.takesEffect("threshold", asked == null ? score.threshold : asked);
    variabilityYears =
        options.integer("variabilityYears", 3, 2, 20, "The years that vd and vid compare.");
    rolling =
        options.choice(
                "variability",
                Variability.FIXED,
                "fixed: those years end where monitoring starts. rolling: they end at each scored slot.")
            == Variability.ROLLING;
    baselineYears =
        options.integer(
            "baselineYears",
            1,
            1,
            20,
            "Each slot is compared with its median over so many earlier years.");
    minSpread =
        options.number(
            "minSpread", 0.01, 1e-9, 1e9, "What vid adds to the spread: 1% of the index's scale.");
    decrease =
        options
            .choice(
                "direction", "decrease", List.of("decrease", "increase"), "The change that alerts.")
            .equals("decrease");
    needs =
        HistoryNeeds.read(
            options,
            calendar.slots() / 3,
            calendar.spanOf(score == Score.YD ? 1 : variabilityYears));
  }

  /** The years before a scored slot that its score depends on. */
  int yearsBefore() {
    return Math.max(baselineYears, rolling && score != Score.YD ? variabilityYears : 0);
  }

  @Override
  public List<String> bands() {
    return List.of(band);
  }

  @Override
  public HistoryNeeds needs() {
    return needs;
  }

  @Override
  public double needed(FitRefusal.Cause cause) {
    return cause == FitRefusal.Cause.FEW_PAIRS ? 1 : ModelDetector.super.needed(cause);
  }

  @Override
  public AfterAlert afterAlert() {
    return AfterAlert.OUTLASTS_RUN;
  }

  @Override
  public int reachDays() {
    return 366 * (yearsBefore() + 3);
  }

  @Override
  public Model newModel(StateColumns columns, FitPeriods fits) {
    return new DeltaModel(this, columns, fits);
  }
}

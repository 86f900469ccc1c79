package io.landpulse.model.lifecycle;

import io.landpulse.model.detector.AfterAlert;
import io.landpulse.model.detector.FitPeriods;
import io.landpulse.model.detector.FitRefusal;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Says where a detector's pixels stand, and why those without a model have none. */
final class StandingReporter {
  private final TrackState state;
  private final PixelPhases phases;
  private final MonitorRules rules;

  StandingReporter(TrackState state, MonitorRules rules) {
    this.state = state;
    this.rules = rules;
    phases = state.phases;
  }

  /** Where a pixel stands after the observations up to a day. */
  PixelStanding standing(int pixel, HistoryReader past, int day) {
    boolean disturbed = state.isDisturbed(pixel);
    boolean awaitsRefit =
        disturbed && rules.refit() && state.detector.afterAlert() == AfterAlert.REFIT;
    return new PixelStanding(
        disturbed,
        !phases.hasModel(pixel) || awaitsRefit ? waiting(pixel, past, day) : null,
        phases.hasModel(pixel) ? describeFit(pixel, past) : null,
        state.alerts.firstBreak(pixel),
        disturbed ? state.detector.kind() : null);
  }

  /** Counts the pixels by state. Unlike {@link #standing}, it reads no history. */
  StateCounts count(BitSet absent, BitSet masked) {
    int collecting = 0;
    int monitoring = 0;
    int disturbed = 0;
    int excluded = 0;
    for (int pixel = 0; pixel < state.pixels(); pixel++) {
      if (absent.get(pixel)) {
        continue;
      }
      if (state.isDisturbed(pixel)) {
        disturbed++;
      } else if (phases.hasModel(pixel)) {
        monitoring++;
      } else if (masked.get(pixel) || phases.isExcluded(pixel)) {
        excluded++;
      } else {
        collecting++;
      }
    }
    return new StateCounts(collecting, monitoring, disturbed, excluded, 0);
  }

  private PixelStanding.FittedModel describeFit(int pixel, HistoryReader past) {
    FitPeriods fits = state.fits;
    double magnitude = state.model.magnitude(pixel, () -> past.of(pixel, fits.endDay(pixel) + 1));
    PixelAlerts.Confirmed alert = state.alerts.confirmed(pixel);
    if (Double.isNaN(magnitude) && alert != null) {
      magnitude = alert.state().figures().magnitude();
    }
    return new PixelStanding.FittedModel(
        fits.of(pixel), state.model.sigma(pixel), magnitude, state.choices.bits(pixel), Double.NaN);
  }

  private PixelStanding.Waiting waiting(int pixel, HistoryReader past, int day) {
    FitRefusal refusal = refusal(pixel, past, day);
    if (refusal != null) {
      String lead = phases.hasModel(pixel) ? "gathering history after the break: " : "";
      return new PixelStanding.Waiting(
          refusal.cause().label(),
          lead + refusal.explain(state.detector),
          refusal.cause().excludes());
    }
    return PixelStanding.Waiting.forObservation(day, rules);
  }

  /** The stored refusal is as old as the last try, so a plain shortage is counted afresh. */
  private @Nullable FitRefusal refusal(int pixel, HistoryReader past, int day) {
    boolean refit = phases.hasModel(pixel);
    int since = phases.since(pixel);
    int choice =
        state.choices.isFixed()
            ? 0
            : state.choices.best(past, pixel, since, day, refit, any -> true);
    FitRefusal shortage =
        FitRefusal.ofHistory(past.of(choice, pixel, since), state.detector.needs(), refit);
    if (shortage != null) {
      return shortage;
    }
    FitRefusal last = phases.lastRefusal(pixel);
    return last == null || last.cause().isShortage() ? null : last;
  }
}

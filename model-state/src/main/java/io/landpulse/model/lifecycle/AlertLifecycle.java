package io.landpulse.model.lifecycle;

import io.landpulse.model.detector.AfterAlert;
import io.landpulse.model.detector.FitPeriods;
import io.landpulse.model.detector.Model;
import io.landpulse.model.detector.Verdict;
import io.landpulse.model.lifecycle.PixelAlerts.Confirmed;
import io.landpulse.model.series.Frame;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.Alert.Status;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Turns a method's verdicts into alerts. An alert starts as provisional and is then confirmed or
 * retracted, or it is confirmed at once. A confirmed alert can be strengthened, and it ends when
 * its pixel recovers.
 */
final class AlertLifecycle {
  // A further crossing is news only if the change has grown by half.
  private static final float STRONGER = 1.5f;

  /** The date that is being stepped, and where its alerts go. */
  record Step(Frame frame, HistoryReader past, AlertState.Sink out) {
    int day() {
      return frame.day();
    }
  }

  private final MonitorRules rules;
  private final AfterAlert afterAlert;
  private final int refitDays;
  private final Alert.@Nullable Kind kind;
  private final Model model;
  private final PixelPhases phases;
  private final BandChoices choices;
  private final FitPeriods fits;
  private final EvidenceRuns runs;
  private final CellAlerts alerts;

  AlertLifecycle(TrackState state, MonitorRules rules) {
    this.rules = rules;
    afterAlert = state.detector.afterAlert();
    refitDays = state.detector.needs().refitDays();
    kind = state.detector.kind();
    model = state.model;
    phases = state.phases;
    choices = state.choices;
    fits = state.fits;
    runs = state.runs;
    alerts = state.alerts;
  }

  /** Acts on the verdict on one observation of a pixel. */
  void advance(int pixel, Verdict verdict, Step step) {
    if (!runs.follow(pixel, verdict, step.day())) {
      phases.setRunHasAlerted(pixel, false);
    }
    Confirmed confirmed = alerts.confirmed(pixel);
    if (confirmed != null && followConfirmed(pixel, confirmed, verdict, step)) {
      return;
    }
    AlertState provisional = alerts.provisional(pixel);
    if (phases.isBroken(pixel)) {
      strengthen(pixel, verdict, step);
    } else if (verdict.meetsCriterion) {
      confirm(pixel, verdict, step);
    } else if (provisional != null) {
      fade(pixel, provisional, verdict, step);
    } else if (verdict.suspect && verdict.anomalous && !phases.runHasAlerted(pixel)) {
      raiseProvisional(pixel, verdict, step);
    } else if (verdict.modelExpired && rules.refit() && !phases.wantsFit(pixel)) {
      phases.gather(pixel, fits.endDay(pixel) + 1, refitDays);
    } else if (verdict.wantsRefit && rules.refit()) {
      phases.setWantsFit(pixel, true);
    }
  }

  /** Continues or ends a confirmed alert. True if nothing more follows from this observation. */
  private boolean followConfirmed(int pixel, Confirmed alert, Verdict verdict, Step step) {
    if (afterAlert != AfterAlert.REFIT && phases.isBroken(pixel)) {
      if (verdict.continuesRun()) {
        tellNews(pixel, alert.state(), verdict, step);
        return true;
      }
      phases.setBroken(pixel, false);
    }
    if (afterAlert == AfterAlert.ENDS_WITH_RUN) {
      step.out().accept(pixel, alert.state().turn(Status.ENDED, step.day()));
      alerts.edit(pixel).confirmed = null;
      return false;
    }
    return alert.stands() && hasRecovered(pixel, alert, verdict, step) && end(pixel, alert, step);
  }

  private void tellNews(int pixel, AlertState alert, Verdict verdict, Step step) {
    if (verdict.hasNews) {
      AlertState.Dates dates =
          new AlertState.Dates(
              alert.dates().opened(), step.day(), onset(pixel), alert.dates().confirmed());
      revise(pixel, describe(pixel, verdict, verdict.down, dates, magnitude(pixel, step)), step);
    }
  }

  private boolean hasRecovered(int pixel, Confirmed alert, Verdict verdict, Step step) {
    boolean down = alert.state().down();
    double above = model.departure(pixel, step.frame(), alert.recovery().baseline);
    boolean stillDisturbed = phases.isBroken(pixel) && verdict.crosses() && !verdict.opposes(down);
    return alert.recovery().follow(down ? -above : above, stillDisturbed, step.day(), rules);
  }

  /** Ends the alert of a pixel that is back at its baseline. True if its test starts again. */
  private boolean end(int pixel, Confirmed alert, Step step) {
    int normalSince = alert.recovery().end();
    revise(pixel, alert.state().turn(Status.ENDED, step.day()), step);
    if (afterAlert == AfterAlert.REFIT) {
      if (!rules.refit()) {
        // The model stays broken, and a further crossing opens the same alert again.
        return false;
      }
      // This holds after a refit too: a model of the cleared ground would take a second clearing
      // for normal.
      phases.gather(pixel, normalSince, refitDays);
    }
    alerts.edit(pixel).confirmed = null;
    if (!phases.isBroken(pixel)) {
      return false;
    }
    // The old model fits again, so it keeps watch while the new history is gathered.
    model.rearm(pixel, step.frame(), alert.recovery().baseline);
    phases.setBroken(pixel, false);
    runs.forget(pixel);
    return true;
  }

  private void raiseProvisional(int pixel, Verdict verdict, Step step) {
    phases.setRunHasAlerted(pixel, true);
    // A regression's own magnitude covers all that was monitored, in which a young change is lost.
    float size = afterAlert == AfterAlert.REFIT ? runs.mean(pixel) : magnitude(pixel, step);
    AlertState.Dates dates =
        new AlertState.Dates(step.day(), step.day(), onset(pixel), AlertState.NEVER);
    AlertState alert = describe(pixel, verdict, verdict.down, dates, size);
    alerts.edit(pixel).faded = 0;
    alerts.edit(pixel).provisional = alert;
    step.out().accept(pixel, alert);
  }

  private void fade(int pixel, AlertState provisional, Verdict verdict, Step step) {
    PixelAlerts own = alerts.edit(pixel);
    own.faded = verdict.anomalous ? 0 : own.faded + 1;
    if (own.faded >= rules.fadeObservations()
        || verdict.opposes(provisional.down())
        || step.day() - provisional.dates().opened() > rules.expiryDays()) {
      step.out().accept(pixel, provisional.turn(Status.RETRACTED, step.day()));
      own.provisional = null;
    }
  }

  private void confirm(int pixel, Verdict verdict, Step step) {
    PixelAlerts own = alerts.edit(pixel);
    int day = step.day();
    int opened = day;
    AlertState provisional = own.provisional;
    own.provisional = null;
    if (provisional != null && verdict.opposes(provisional.down())) {
      step.out().accept(pixel, provisional.turn(Status.RETRACTED, day));
    } else if (provisional != null) {
      opened = provisional.dates().opened();
      runs.backdate(pixel, provisional.dates().firstSeen());
    }
    Confirmed earlier = own.confirmed;
    if (earlier != null
        && earlier.recovery().hasBegun()
        && verdict.opposes(earlier.state().down())) {
      // The new model has noticed the recovery from the old break.
      step.out().accept(pixel, earlier.state().turn(Status.ENDED, day));
    }
    AlertState.Dates dates = new AlertState.Dates(opened, day, onset(pixel), day);
    AlertState alert = describe(pixel, verdict, verdict.down, dates, magnitude(pixel, step));
    step.out().accept(pixel, alert);
    own.confirmed = new Confirmed(alert, startRecovery(pixel, verdict.down, step.frame()));
    if (own.firstBreak == AlertState.NEVER) {
      own.firstBreak = day;
    }
    phases.setBroken(pixel, true);
    if (rules.refit() && afterAlert == AfterAlert.REFIT) {
      phases.gather(pixel, day, refitDays);
    }
  }

  private Recovery startRecovery(int pixel, boolean down, Frame frame) {
    float[] baseline = new float[model.baselineLength()];
    model.keepBaseline(pixel, frame, baseline);
    float above = (float) model.departure(pixel, frame, baseline);
    return new Recovery(baseline, down ? -above : above);
  }

  /** A broken model raises no second alert: it strengthens its first, or opens it again. */
  private void strengthen(int pixel, Verdict verdict, Step step) {
    if (!verdict.crosses()) {
      return;
    }
    Confirmed confirmed = Objects.requireNonNull(alerts.confirmed(pixel));
    AlertState alert = confirmed.state();
    boolean isNews = confirmed.stands() ? hasGrown(pixel, alert, verdict) : verdict.suspect;
    if (isNews && !verdict.opposes(alert.down())) {
      revise(
          pixel,
          describe(
              pixel, verdict, alert.down(), alert.dates().on(step.day()), magnitude(pixel, step)),
          step);
    }
  }

  private boolean hasGrown(int pixel, AlertState alert, Verdict verdict) {
    AlertState.Figures before = alert.figures();
    float strength = Math.abs(before.statistic()) / before.threshold();
    if (Math.abs(verdict.statistic) / model.threshold(pixel) >= STRONGER * strength) {
      return true;
    }
    return model.restartsAtCrossing()
        && Math.abs(runs.mean(pixel)) > STRONGER * Math.abs(before.magnitude());
  }

  /** Keeps and sends a new state of the pixel's confirmed alert. */
  private void revise(int pixel, AlertState alert, Step step) {
    PixelAlerts own = alerts.edit(pixel);
    own.confirmed = new Confirmed(alert, Objects.requireNonNull(own.confirmed).recovery());
    step.out().accept(pixel, alert);
  }

  private AlertState describe(
      int pixel, Verdict verdict, boolean down, AlertState.Dates dates, float magnitude) {
    boolean isConfirmed = dates.confirmed() != AlertState.NEVER;
    return new AlertState(
        isConfirmed ? Status.CONFIRMED : Status.PROVISIONAL,
        down,
        dates,
        new AlertState.Figures(
            magnitude,
            verdict.statistic,
            (float) model.threshold(pixel),
            choices.bits(pixel),
            Float.NaN,
            (float) model.change(pixel, runs.mean(pixel)),
            kind,
            ""));
  }

  private int onset(int pixel) {
    return model.onsetDay(pixel, runs.onset(pixel));
  }

  private float magnitude(int pixel, Step step) {
    double own = model.alertMagnitude(pixel, () -> step.past().of(pixel, fits.endDay(pixel) + 1));
    return Double.isNaN(own) ? runs.mean(pixel) : (float) own;
  }
}

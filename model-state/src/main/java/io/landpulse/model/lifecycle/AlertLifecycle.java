package io.landpulse.model.lifecycle;

import io.landpulse.model.codec.StateColumns;
import io.landpulse.model.detector.AfterAlert;
import io.landpulse.model.detector.Detector;
import io.landpulse.model.detector.FitPeriods;
import io.landpulse.model.detector.Model;
import io.landpulse.model.detector.Signal;
import io.landpulse.model.detector.StepResults;
import io.landpulse.model.series.Branchless;
import io.landpulse.model.series.Frame;
import io.landpulse.schemas.Alert.Status;
import java.util.Objects;

/** Turns a method's signals into alerts. The rules are explained in docs/concepts.md. */
final class AlertLifecycle {
  // A further crossing is news only if the change has grown by half.
  private static final float STRONGER = 1.5f;
  private static final int NEWS = Signal.SUSPECT | Signal.CRITERION | Signal.EXPIRED | Signal.RENEW;
  private static final int CROSSING = Signal.CRITERION | Signal.ANOMALOUS;

  final OpenAlerts episodes;
  final EvidenceRuns runs;
  private final MonitorRules rules;
  private final AfterAlert aftermath;
  private final int refitDays;
  private final Model model;
  private final PixelPhases phases;
  private final BandChoices choices;
  private final FitPeriods fits;
  private final StepResults readings;
  private final Recovery recovery;
  private final int[] eventful;

  AlertLifecycle(
      MonitorRules rules,
      Detector detector,
      StateColumns columns,
      Model model,
      PixelPhases phases,
      BandChoices choices,
      FitPeriods fits,
      StepResults readings) {
    this.rules = rules;
    aftermath = detector.aftermath();
    refitDays = detector.needs().refitDays();
    this.model = model;
    this.phases = phases;
    this.choices = choices;
    this.fits = fits;
    this.readings = readings;
    runs = new EvidenceRuns(columns);
    recovery = new Recovery(rules, model, columns.pixels());
    episodes = new OpenAlerts(recovery, columns.pixels());
    eventful = readings.scratch.ints;
  }

  /** Whether a new fit now would swallow a change that is just beginning. */
  boolean isBusy(int pixel) {
    return episodes.has(pixel, OpenAlerts.PROVISIONAL);
  }

  /** Notes the end of the history of a model that has just been replaced. */
  void refitted(int pixel, int historyEnd) {
    if (episodes.firstHistoryEnd[pixel] == AlertState.NEVER) {
      episodes.firstHistoryEnd[pixel] = historyEnd;
    }
  }

  /** Acts on the readings of one frame. */
  void advance(Frame frame, HistoryReader past, AlertState.Sink out) {
    if (recovery.size() > 0 && aftermath != AfterAlert.ENDS_WITH_RUN) {
      followRecoveries(frame);
    }
    int count = followRuns(frame.day());
    for (int i = 0; i < count; i++) {
      advance(eventful[i], readings.signal[eventful[i]], frame, past, out);
    }
  }

  /** Lists the pixels whose alerts may change. */
  private int followRuns(int day) {
    int watched =
        OpenAlerts.PROVISIONAL
            | OpenAlerts.RECOVERED
            | (aftermath == AfterAlert.REFIT ? 0 : OpenAlerts.STANDING);
    int count = 0;
    for (int pixel = 0; pixel < eventful.length; pixel++) {
      int signal = readings.signal[pixel];
      if (signal != Signal.NO_VERDICT) {
        int anew = runs.follow(pixel, signal, readings.residual[pixel], day);
        phases.clear(pixel, anew * PixelPhases.SPENT);
        eventful[count] = pixel;
        count += -((signal & NEWS) | episodes.marks(pixel, watched)) >>> 31;
      }
    }
    return count;
  }

  private void followRecoveries(Frame frame) {
    double[] departures = readings.scratch.doubles;
    recovery.measure(frame, departures);
    boolean refits = aftermath == AfterAlert.REFIT;
    for (int slot = 0, n = recovery.size(); slot < n; slot++) {
      int pixel = recovery.pixel(slot);
      int signal = readings.signal[pixel];
      if (signal == Signal.NO_VERDICT
          || !episodes.has(pixel, OpenAlerts.STANDING)
          || (!refits && phases.is(pixel, PixelPhases.BROKEN) && runGoesOn(signal))) {
        continue;
      }
      int down = episodes.down(pixel);
      int along = 1 - (signal & Signal.BUILDING & (Branchless.zero(~signal & Signal.DOWN) ^ down));
      int crosses =
          Branchless.zero(~signal & CROSSING) & along & phases.bit(pixel, PixelPhases.BROKEN);
      if (recovery.follow(
          slot, (1 - 2 * down) * departures[slot], refits ? crosses : 0, frame.day())) {
        episodes.markRecovered(pixel);
      }
    }
  }

  private void advance(
      int pixel, int signal, Frame frame, HistoryReader past, AlertState.Sink out) {
    if (aftermath != AfterAlert.REFIT
        && phases.is(pixel, PixelPhases.BROKEN)
        && tellsOfRun(pixel, signal, frame, past, out)) {
      return;
    }
    if (episodes.has(pixel, OpenAlerts.RECOVERED) && recover(pixel, frame, out)) {
      return;
    }
    int day = frame.day();
    if (phases.is(pixel, PixelPhases.BROKEN)) {
      strengthen(pixel, signal, frame, past, out);
    } else if (has(signal, Signal.CRITERION)) {
      confirm(pixel, signal, frame, past, out);
    } else if (isBusy(pixel)) {
      fade(pixel, signal, day, out);
    } else if (has(signal, Signal.SUSPECT | Signal.ANOMALOUS)
        && !phases.is(pixel, PixelPhases.SPENT)) {
      phases.set(pixel, PixelPhases.SPENT, true);
      float size = aftermath == AfterAlert.REFIT ? runs.mean(pixel) : magnitude(pixel, past);
      AlertState alert = change(pixel, Status.PROVISIONAL, day, day, AlertState.NEVER, size);
      episodes.faded[pixel] = 0;
      episodes.setProvisional(pixel, alert);
      out.accept(pixel, alert);
    } else if (has(signal, Signal.EXPIRED)
        && rules.refit()
        && phases.is(pixel, PixelPhases.SETTLED)) {
      phases.gather(pixel, fits.endDay(pixel) + 1, refitDays);
    } else if (has(signal, Signal.RENEW) && rules.refit()) {
      phases.set(pixel, PixelPhases.SETTLED, false);
    }
  }

  private void fade(int pixel, int signal, int day, AlertState.Sink out) {
    AlertState alert = Objects.requireNonNull(episodes.provisional(pixel));
    episodes.faded[pixel] = has(signal, Signal.ANOMALOUS) ? 0 : episodes.faded[pixel] + 1;
    if (episodes.faded[pixel] >= rules.fadeObservations()
        || isOpposed(alert.down(), signal)
        || day - alert.opened() > rules.expiryDays()) {
      out.accept(pixel, alert.turn(Status.RETRACTED, day));
      episodes.setProvisional(pixel, null);
    }
  }

  /** For a model that no break harms: tells of its alert's run. True while the run goes on. */
  private boolean tellsOfRun(
      int pixel, int signal, Frame frame, HistoryReader past, AlertState.Sink out) {
    AlertState alert = Objects.requireNonNull(episodes.confirmed(pixel));
    if (runGoesOn(signal)) {
      if (has(signal, Signal.NEWS)) {
        float size = magnitude(pixel, past);
        send(
            pixel,
            change(pixel, Status.CONFIRMED, alert.opened(), frame.day(), alert.confirmed(), size),
            out);
      }
      return true;
    }
    phases.set(pixel, PixelPhases.BROKEN, false);
    if (aftermath == AfterAlert.ENDS_WITH_RUN) {
      out.accept(pixel, alert.turn(Status.ENDED, frame.day()));
      episodes.setConfirmed(pixel, null);
    }
    return false;
  }

  private void confirm(
      int pixel, int signal, Frame frame, HistoryReader past, AlertState.Sink out) {
    int day = frame.day();
    int opened = day;
    if (isBusy(pixel)) {
      AlertState provisional = Objects.requireNonNull(episodes.provisional(pixel));
      episodes.setProvisional(pixel, null);
      if (isOpposed(provisional.down(), signal)) {
        out.accept(pixel, provisional.turn(Status.RETRACTED, day));
      } else {
        opened = provisional.opened();
        runs.backdate(pixel, provisional.firstSeen());
      }
    }
    AlertState earlier = episodes.confirmed(pixel);
    if (earlier != null && recovery.hasBegun(pixel) && isOpposed(earlier.down(), signal)) {
      // The new model has noticed the recovery from the old break.
      out.accept(pixel, earlier.turn(Status.ENDED, day));
    }
    send(pixel, change(pixel, Status.CONFIRMED, opened, day, day, magnitude(pixel, past)), out);
    if (episodes.firstBreak[pixel] == AlertState.NEVER) {
      episodes.firstBreak[pixel] = day;
    }
    recovery.start(pixel, episodes.down(pixel), frame);
    phases.set(pixel, PixelPhases.BROKEN, true);
    if (rules.refit() && aftermath == AfterAlert.REFIT) {
      phases.gather(pixel, day, refitDays);
    }
  }

  /** Ends the alert of a pixel that is back at its baseline. True if its test starts again. */
  private boolean recover(int pixel, Frame frame, AlertState.Sink out) {
    int normalSince = recovery.end(pixel);
    AlertState alert = Objects.requireNonNull(episodes.confirmed(pixel));
    send(pixel, alert.turn(Status.ENDED, frame.day()), out);
    if (!rules.refit() && aftermath == AfterAlert.REFIT) {
      return false;
    }
    if (aftermath == AfterAlert.REFIT) {
      // Also after a refit: a model of the cleared ground would take a second clearing for normal.
      phases.gather(pixel, normalSince, refitDays);
    }
    boolean broken = phases.is(pixel, PixelPhases.BROKEN);
    if (broken) {
      // The old model fits again, so it keeps watch while the new history is gathered.
      recovery.rearm(pixel, frame);
      phases.set(pixel, PixelPhases.BROKEN, false);
      runs.forget(pixel);
    }
    episodes.setConfirmed(pixel, null);
    return broken;
  }

  /** A broken model raises no second alert: it strengthens its first, or opens it again. */
  private void strengthen(
      int pixel, int signal, Frame frame, HistoryReader past, AlertState.Sink out) {
    if (!has(signal, CROSSING)) {
      return;
    }
    boolean news =
        episodes.has(pixel, OpenAlerts.STANDING) ? hasGrown(pixel) : has(signal, Signal.SUSPECT);
    if (news && !isOpposed(episodes.down(pixel) == 1, signal)) {
      AlertState alert = Objects.requireNonNull(episodes.confirmed(pixel));
      float size = magnitude(pixel, past);
      send(
          pixel,
          new AlertState(
              Status.CONFIRMED,
              alert.down(),
              alert.opened(),
              frame.day(),
              alert.firstSeen(),
              alert.confirmed(),
              size,
              readings.statistic[pixel],
              (float) model.threshold(pixel),
              choices.bits(pixel),
              model.confidence(pixel, size, true)),
          out);
    }
  }

  private boolean hasGrown(int pixel) {
    if (Math.abs(readings.statistic[pixel]) / model.threshold(pixel)
        >= STRONGER * episodes.strength(pixel)) {
      return true;
    }
    return model.restartsAtCrossing()
        && Math.abs(runs.mean(pixel))
            > STRONGER * Math.abs(Objects.requireNonNull(episodes.confirmed(pixel)).magnitude());
  }

  private void send(int pixel, AlertState confirmed, AlertState.Sink out) {
    episodes.setConfirmed(pixel, confirmed);
    out.accept(pixel, confirmed);
  }

  private AlertState change(
      int pixel, Status status, int opened, int day, int confirmed, float size) {
    return new AlertState(
        status,
        has(readings.signal[pixel], Signal.DOWN),
        opened,
        day,
        model.onsetDay(pixel, runs.onset(pixel)),
        confirmed,
        size,
        readings.statistic[pixel],
        (float) model.threshold(pixel),
        choices.bits(pixel),
        model.confidence(pixel, size, status == Status.CONFIRMED));
  }

  private float magnitude(int pixel, HistoryReader past) {
    double own = model.alertMagnitude(pixel, () -> past.of(pixel, fits.endDay(pixel) + 1));
    return Double.isNaN(own) ? runs.mean(pixel) : (float) own;
  }

  private static boolean runGoesOn(int signal) {
    return (signal & (Signal.CRITERION | Signal.RESTART)) == Signal.CRITERION;
  }

  private static boolean isOpposed(boolean down, int signal) {
    return has(signal, Signal.BUILDING) && down != has(signal, Signal.DOWN);
  }

  private static boolean has(int signal, int bits) {
    return (signal & bits) == bits;
  }
}

package io.landpulse.model.lifecycle;

import io.landpulse.model.codec.Columns;
import io.landpulse.model.detector.Aftermath;
import io.landpulse.model.detector.Detector;
import io.landpulse.model.detector.Fits;
import io.landpulse.model.detector.Model;
import io.landpulse.model.detector.Readings;
import io.landpulse.model.detector.Signal;
import io.landpulse.model.series.Branchless;
import io.landpulse.model.series.Frame;
import io.landpulse.schemas.Alert.Status;
import java.util.Objects;

/** Turns a method's signals into alerts. The rules are explained in docs/concepts.md. */
final class Lifecycle {
  // A further crossing is news only if the change has grown by half.
  private static final float STRONGER = 1.5f;
  private static final int NEWS = Signal.SUSPECT | Signal.CRITERION | Signal.EXPIRED | Signal.RENEW;
  private static final int CROSSING = Signal.CRITERION | Signal.ANOMALOUS;

  final Episodes episodes;
  final Runs runs;
  private final Rules rules;
  private final Aftermath aftermath;
  private final int refitDays;
  private final Model model;
  private final Phases phases;
  private final Choices choices;
  private final Fits fits;
  private final Readings readings;
  private final Recovery recovery;
  private final int[] eventful;

  Lifecycle(
      Rules rules,
      Detector detector,
      Columns columns,
      Model model,
      Phases phases,
      Choices choices,
      Fits fits,
      Readings readings) {
    this.rules = rules;
    aftermath = detector.aftermath();
    refitDays = detector.needs().refitDays();
    this.model = model;
    this.phases = phases;
    this.choices = choices;
    this.fits = fits;
    this.readings = readings;
    runs = new Runs(columns);
    recovery = new Recovery(rules, model, columns.pixels());
    episodes = new Episodes(recovery, columns.pixels());
    eventful = readings.scratch.ints;
  }

  /** Whether a new fit now would swallow a change that is just beginning. */
  boolean isBusy(int pixel) {
    return episodes.has(pixel, Episodes.PROVISIONAL);
  }

  /** Notes the end of the history of a model that has just been replaced. */
  void refitted(int pixel, int historyEnd) {
    if (episodes.firstHistoryEnd[pixel] == Change.NEVER) {
      episodes.firstHistoryEnd[pixel] = historyEnd;
    }
  }

  /** Acts on the readings of one frame. */
  void advance(Frame frame, Past past, Change.Sink out) {
    if (recovery.size() > 0 && aftermath != Aftermath.ENDS_WITH_RUN) {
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
        Episodes.PROVISIONAL
            | Episodes.RECOVERED
            | (aftermath == Aftermath.REFIT ? 0 : Episodes.STANDING);
    int count = 0;
    for (int pixel = 0; pixel < eventful.length; pixel++) {
      int signal = readings.signal[pixel];
      if (signal != Signal.NO_VERDICT) {
        int anew = runs.follow(pixel, signal, readings.residual[pixel], day);
        phases.clear(pixel, anew * Phases.SPENT);
        eventful[count] = pixel;
        count += -((signal & NEWS) | episodes.marks(pixel, watched)) >>> 31;
      }
    }
    return count;
  }

  private void followRecoveries(Frame frame) {
    double[] departures = readings.scratch.doubles;
    recovery.measure(frame, departures);
    boolean refits = aftermath == Aftermath.REFIT;
    for (int slot = 0, n = recovery.size(); slot < n; slot++) {
      int pixel = recovery.pixel(slot);
      int signal = readings.signal[pixel];
      if (signal == Signal.NO_VERDICT
          || !episodes.has(pixel, Episodes.STANDING)
          || (!refits && phases.is(pixel, Phases.BROKEN) && runGoesOn(signal))) {
        continue;
      }
      int down = episodes.down(pixel);
      int along = 1 - (signal & Signal.BUILDING & (Branchless.zero(~signal & Signal.DOWN) ^ down));
      int crosses = Branchless.zero(~signal & CROSSING) & along & phases.bit(pixel, Phases.BROKEN);
      if (recovery.follow(
          slot, (1 - 2 * down) * departures[slot], refits ? crosses : 0, frame.day())) {
        episodes.markRecovered(pixel);
      }
    }
  }

  private void advance(int pixel, int signal, Frame frame, Past past, Change.Sink out) {
    if (aftermath != Aftermath.REFIT
        && phases.is(pixel, Phases.BROKEN)
        && tellsOfRun(pixel, signal, frame, past, out)) {
      return;
    }
    if (episodes.has(pixel, Episodes.RECOVERED) && recover(pixel, frame, out)) {
      return;
    }
    int day = frame.day();
    if (phases.is(pixel, Phases.BROKEN)) {
      strengthen(pixel, signal, frame, past, out);
    } else if (has(signal, Signal.CRITERION)) {
      confirm(pixel, signal, frame, past, out);
    } else if (isBusy(pixel)) {
      fade(pixel, signal, day, out);
    } else if (has(signal, Signal.SUSPECT | Signal.ANOMALOUS) && !phases.is(pixel, Phases.SPENT)) {
      phases.set(pixel, Phases.SPENT, true);
      float size = aftermath == Aftermath.REFIT ? runs.mean(pixel) : magnitude(pixel, past);
      Change alert = change(pixel, Status.PROVISIONAL, day, day, Change.NEVER, size);
      episodes.faded[pixel] = 0;
      episodes.setProvisional(pixel, alert);
      out.accept(pixel, alert);
    } else if (has(signal, Signal.EXPIRED) && rules.refit() && phases.is(pixel, Phases.SETTLED)) {
      phases.gather(pixel, fits.endDay(pixel) + 1, refitDays);
    } else if (has(signal, Signal.RENEW) && rules.refit()) {
      phases.set(pixel, Phases.SETTLED, false);
    }
  }

  private void fade(int pixel, int signal, int day, Change.Sink out) {
    Change alert = Objects.requireNonNull(episodes.provisional(pixel));
    episodes.faded[pixel] = has(signal, Signal.ANOMALOUS) ? 0 : episodes.faded[pixel] + 1;
    if (episodes.faded[pixel] >= rules.fadeObservations()
        || isOpposed(alert.down(), signal)
        || day - alert.opened() > rules.expiryDays()) {
      out.accept(pixel, alert.turn(Status.RETRACTED, day));
      episodes.setProvisional(pixel, null);
    }
  }

  /** For a model that no break harms: tells of its alert's run. True while the run goes on. */
  private boolean tellsOfRun(int pixel, int signal, Frame frame, Past past, Change.Sink out) {
    Change alert = Objects.requireNonNull(episodes.confirmed(pixel));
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
    phases.set(pixel, Phases.BROKEN, false);
    if (aftermath == Aftermath.ENDS_WITH_RUN) {
      out.accept(pixel, alert.turn(Status.ENDED, frame.day()));
      episodes.setConfirmed(pixel, null);
    }
    return false;
  }

  private void confirm(int pixel, int signal, Frame frame, Past past, Change.Sink out) {
    int day = frame.day();
    int opened = day;
    if (isBusy(pixel)) {
      Change provisional = Objects.requireNonNull(episodes.provisional(pixel));
      episodes.setProvisional(pixel, null);
      if (isOpposed(provisional.down(), signal)) {
        out.accept(pixel, provisional.turn(Status.RETRACTED, day));
      } else {
        opened = provisional.opened();
        runs.backdate(pixel, provisional.firstSeen());
      }
    }
    Change earlier = episodes.confirmed(pixel);
    if (earlier != null && recovery.hasBegun(pixel) && isOpposed(earlier.down(), signal)) {
      // The new model has noticed the recovery from the old break.
      out.accept(pixel, earlier.turn(Status.ENDED, day));
    }
    send(pixel, change(pixel, Status.CONFIRMED, opened, day, day, magnitude(pixel, past)), out);
    if (episodes.firstBreak[pixel] == Change.NEVER) {
      episodes.firstBreak[pixel] = day;
    }
    recovery.start(pixel, episodes.down(pixel), frame);
    phases.set(pixel, Phases.BROKEN, true);
    if (rules.refit() && aftermath == Aftermath.REFIT) {
      phases.gather(pixel, day, refitDays);
    }
  }

  /** Ends the alert of a pixel that is back at its baseline. True if its test starts again. */
  private boolean recover(int pixel, Frame frame, Change.Sink out) {
    int normalSince = recovery.end(pixel);
    Change alert = Objects.requireNonNull(episodes.confirmed(pixel));
    send(pixel, alert.turn(Status.ENDED, frame.day()), out);
    if (!rules.refit() && aftermath == Aftermath.REFIT) {
      return false;
    }
    if (aftermath == Aftermath.REFIT) {
      // Also after a refit: a model of the cleared ground would take a second clearing for normal.
      phases.gather(pixel, normalSince, refitDays);
    }
    boolean broken = phases.is(pixel, Phases.BROKEN);
    if (broken) {
      // The old model fits again, so it keeps watch while the new history is gathered.
      recovery.rearm(pixel, frame);
      phases.set(pixel, Phases.BROKEN, false);
      runs.forget(pixel);
    }
    episodes.setConfirmed(pixel, null);
    return broken;
  }

  /** A broken model raises no second alert: it strengthens its first, or opens it again. */
  private void strengthen(int pixel, int signal, Frame frame, Past past, Change.Sink out) {
    if (!has(signal, CROSSING)) {
      return;
    }
    boolean news =
        episodes.has(pixel, Episodes.STANDING) ? hasGrown(pixel) : has(signal, Signal.SUSPECT);
    if (news && !isOpposed(episodes.down(pixel) == 1, signal)) {
      Change alert = Objects.requireNonNull(episodes.confirmed(pixel));
      float size = magnitude(pixel, past);
      send(
          pixel,
          new Change(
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

  private void send(int pixel, Change confirmed, Change.Sink out) {
    episodes.setConfirmed(pixel, confirmed);
    out.accept(pixel, confirmed);
  }

  private Change change(int pixel, Status status, int opened, int day, int confirmed, float size) {
    return new Change(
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

  private float magnitude(int pixel, Past past) {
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

package io.landpulse.model.lifecycle;

import io.landpulse.model.codec.Columns;
import io.landpulse.model.codec.Input;
import io.landpulse.model.codec.Output;
import io.landpulse.model.detector.Aftermath;
import io.landpulse.model.detector.Detector;
import io.landpulse.model.detector.Fits;
import io.landpulse.model.detector.Model;
import io.landpulse.model.detector.Readings;
import io.landpulse.model.detector.Signal;
import io.landpulse.model.series.Branchless;
import io.landpulse.model.series.Frame;
import io.landpulse.schemas.Alert.Status;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns a method's signals into alerts. The rules are tabled in docs/alerts.md. */
final class Lifecycle {
  // A further crossing is news only if the change has grown by half.
  private static final float STRONGER = 1.5f;
  // A normal observation is within half the break's depth of the baseline, and within these sigmas.
  private static final double NORMAL_AT_LEAST = 0.25;
  private static final double NORMAL_AT_MOST = 2;

  private static final int NEWS = Signal.SUSPECT | Signal.CRITERION | Signal.EXPIRED | Signal.RENEW;

  private final Rules rules;
  private final Aftermath aftermath;
  private final int refitDays;
  private final Model model;
  private final Phases phases;
  private final Choices choices;
  private final Fits fits;
  private final Readings readings;
  private final int[] onset;
  private final int[] runLength;
  private final float[] runSum;
  private final @Nullable Episode[] episodes;
  // 1 where a pixel has an episode, which is quicker to ask than the references.
  private final byte[] hasEpisode;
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
    onset = columns.ints(1);
    runLength = columns.ints(1);
    runSum = columns.floats(1);
    episodes = new Episode[columns.pixels()];
    hasEpisode = new byte[columns.pixels()];
    eventful = new int[columns.pixels()];
  }

  @Nullable Episode episode(int pixel) {
    return episodes[pixel];
  }

  /** Whether a new fit now would swallow a change that is just beginning. */
  boolean isBusy(int pixel) {
    Episode episode = episodes[pixel];
    return episode != null && episode.provisional != null;
  }

  /** Notes the end of the history of a model that has just been replaced. */
  void refitted(int pixel, int historyEnd) {
    Episode episode = ensure(pixel);
    episode.firstHistoryEnd =
        episode.firstHistoryEnd == Change.NEVER ? historyEnd : episode.firstHistoryEnd;
  }

  void forgetRun(int pixel) {
    runLength[pixel] = 0;
  }

  /** Acts on the readings of one frame. */
  void advance(Frame frame, Past past, Change.Sink out) {
    int count = 0;
    for (int i = 0; i < readings.count; i++) {
      int pixel = readings.pixels[i];
      int signal = readings.signal[pixel];
      if (signal != Signal.NO_VERDICT) {
        followRun(pixel, signal, frame.day());
        eventful[count] = pixel;
        count += 1 - Branchless.zero((signal & NEWS) | hasEpisode[pixel]);
      }
    }
    for (int i = 0; i < count; i++) {
      advance(eventful[i], readings.signal[eventful[i]], frame, past, out);
    }
  }

  private void followRun(int pixel, int signal, int day) {
    int ends =
        Branchless.zero(runLength[pixel])
            | (1
                - Branchless.zero((signal & (Signal.BUILDING | Signal.RESTART)) ^ Signal.BUILDING));
    int goesOn = ends - 1;
    onset[pixel] += ends * (day - onset[pixel]);
    runLength[pixel] = (runLength[pixel] & goesOn) + (signal & Signal.BUILDING);
    runSum[pixel] =
        Float.intBitsToFloat(Float.floatToRawIntBits(runSum[pixel]) & goesOn)
            + readings.residual[pixel];
    phases.clear(pixel, ends * Phases.SPENT);
  }

  private void advance(int pixel, int signal, Frame frame, Past past, Change.Sink out) {
    Episode episode = episodes[pixel];
    if (episode != null
        && aftermath != Aftermath.REFIT
        && phases.is(pixel, Phases.BROKEN)
        && followsRun(pixel, episode, signal, frame, past, out)) {
      return;
    }
    if (episode != null && recovers(pixel, episode, signal, frame, out)) {
      return;
    }
    if (phases.is(pixel, Phases.BROKEN)) {
      strengthen(pixel, Objects.requireNonNull(episode), signal, frame, past, out);
    } else if (has(signal, Signal.CRITERION)) {
      confirm(pixel, signal, frame, past, out);
    } else if (episode != null && episode.provisional != null) {
      episode.faded = has(signal, Signal.ANOMALOUS) ? 0 : episode.faded + 1;
      if (episode.faded >= rules.fadeObservations()
          || isOpposed(episode.provisional, signal)
          || frame.day() - episode.provisional.opened() > rules.expiryDays()) {
        retract(pixel, episode, frame.day(), out);
      }
    } else if (has(signal, Signal.SUSPECT | Signal.ANOMALOUS) && !phases.is(pixel, Phases.SPENT)) {
      phases.set(pixel, Phases.SPENT, true);
      episode = ensure(pixel);
      episode.faded = 0;
      episode.provisional =
          change(
              pixel,
              Status.PROVISIONAL,
              frame.day(),
              frame.day(),
              Change.NEVER,
              aftermath == Aftermath.REFIT ? runMean(pixel) : magnitude(pixel, past));
      out.accept(pixel, episode.provisional);
    } else if (has(signal, Signal.EXPIRED) && rules.refit() && phases.is(pixel, Phases.SETTLED)) {
      phases.gather(pixel, fits.endDay(pixel) + 1, refitDays);
    } else if (has(signal, Signal.RENEW) && rules.refit()) {
      phases.set(pixel, Phases.SETTLED, false);
    }
  }

  /** For a model that no break harms: tells of its alert's run. True while the run goes on. */
  private boolean followsRun(
      int pixel, Episode episode, int signal, Frame frame, Past past, Change.Sink out) {
    Change alert = Objects.requireNonNull(episode.confirmed);
    if (has(signal, Signal.CRITERION) && !has(signal, Signal.RESTART)) {
      if (has(signal, Signal.NEWS)) {
        episode.confirmed =
            change(
                pixel,
                Status.CONFIRMED,
                alert.opened(),
                frame.day(),
                alert.confirmed(),
                magnitude(pixel, past));
        out.accept(pixel, episode.confirmed);
      }
      return true;
    }
    phases.set(pixel, Phases.BROKEN, false);
    if (aftermath == Aftermath.ENDS_WITH_RUN) {
      out.accept(pixel, alert.turn(Status.ENDED, frame.day()));
      episode.confirmed = null;
    }
    return false;
  }

  private void confirm(int pixel, int signal, Frame frame, Past past, Change.Sink out) {
    int day = frame.day();
    Episode episode = ensure(pixel);
    if (episode.provisional != null && isOpposed(episode.provisional, signal)) {
      retract(pixel, episode, day, out);
      episode = ensure(pixel);
    }
    Change earlier = episode.confirmed;
    if (earlier != null && episode.normalCount > 0 && isOpposed(earlier, signal)) {
      // The new model has noticed the recovery from the old break.
      out.accept(pixel, earlier.turn(Status.ENDED, day));
    }
    int opened = day;
    if (episode.provisional != null) {
      opened = episode.provisional.opened();
      onset[pixel] = Math.min(onset[pixel], episode.provisional.firstSeen());
    }
    Change change = change(pixel, Status.CONFIRMED, opened, day, day, magnitude(pixel, past));
    episode.provisional = null;
    episode.confirmed = change;
    episode.firstBreak = episode.firstBreak == Change.NEVER ? day : episode.firstBreak;
    episode.baseline = model.baseline(pixel, frame);
    episode.depth = (float) departure(pixel, episode, change, frame);
    episode.deepCount = 1;
    episode.normalCount = 0;
    phases.set(pixel, Phases.BROKEN, true);
    if (rules.refit() && aftermath == Aftermath.REFIT) {
      phases.gather(pixel, day, refitDays);
    }
    out.accept(pixel, change);
  }

  /** Follows a confirmed alert against its baseline. True if the pixel's test starts again. */
  private boolean recovers(int pixel, Episode episode, int signal, Frame frame, Change.Sink out) {
    Change alert = episode.confirmed;
    if (alert == null || alert.status() != Status.CONFIRMED) {
      return false;
    }
    double departure = departure(pixel, episode, alert, frame);
    double limit = Math.max(NORMAL_AT_LEAST, Math.min(NORMAL_AT_MOST, episode.depth / 2));
    if (departure >= limit || (phases.is(pixel, Phases.BROKEN) && crossesAgain(alert, signal))) {
      episode.depth += (float) ((departure - episode.depth) / ++episode.deepCount);
      episode.normalCount = 0;
      return false;
    }
    if (episode.normalCount++ == 0) {
      episode.normalSince = frame.day();
    }
    if (episode.normalCount < rules.recoveryObservations()
        || frame.day() - episode.normalSince < rules.recoveryDays()) {
      return false;
    }
    episode.normalCount = 0;
    episode.confirmed = alert.turn(Status.ENDED, frame.day());
    out.accept(pixel, episode.confirmed);
    if (!rules.refit() && aftermath == Aftermath.REFIT) {
      return false;
    }
    episode.confirmed = null;
    if (aftermath == Aftermath.REFIT) {
      // Also after a refit: a model of the cleared ground would take a second clearing for normal.
      phases.gather(pixel, episode.normalSince, refitDays);
    }
    if (!phases.is(pixel, Phases.BROKEN)) {
      return false;
    }
    // The old model fits again, so it keeps watch while the new history is gathered.
    model.rearm(pixel, frame, episode.baseline);
    phases.set(pixel, Phases.BROKEN, false);
    forgetRun(pixel);
    return true;
  }

  /** A broken model raises no second alert: it strengthens its first, or opens it again. */
  private void strengthen(
      int pixel, Episode episode, int signal, Frame frame, Past past, Change.Sink out) {
    Change alert = Objects.requireNonNull(episode.confirmed);
    if (!crossesAgain(alert, signal)) {
      return;
    }
    boolean reopens = alert.status() == Status.ENDED && has(signal, Signal.SUSPECT);
    boolean grows = alert.status() == Status.CONFIRMED && hasGrown(pixel, alert);
    if (reopens || grows) {
      float size = magnitude(pixel, past);
      episode.confirmed =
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
              model.confidence(pixel, size, true));
      out.accept(pixel, episode.confirmed);
    }
  }

  private boolean hasGrown(int pixel, Change alert) {
    return Math.abs(readings.statistic[pixel]) / model.threshold(pixel)
            >= STRONGER * Math.abs(alert.statistic()) / alert.threshold()
        || (model.restartsAtCrossing()
            && Math.abs(runMean(pixel)) > STRONGER * Math.abs(alert.magnitude()));
  }

  private void retract(int pixel, Episode episode, int day, Change.Sink out) {
    out.accept(pixel, Objects.requireNonNull(episode.provisional).turn(Status.RETRACTED, day));
    episode.provisional = null;
    keep(pixel, episode.isEmpty() ? null : episode);
  }

  private Change change(int pixel, Status status, int opened, int day, int confirmed, float size) {
    return new Change(
        status,
        has(readings.signal[pixel], Signal.DOWN),
        opened,
        day,
        model.onsetDay(pixel, onset[pixel]),
        confirmed,
        size,
        readings.statistic[pixel],
        (float) model.threshold(pixel),
        choices.bits(pixel),
        model.confidence(pixel, size, status == Status.CONFIRMED));
  }

  private float magnitude(int pixel, Past past) {
    double own = model.alertMagnitude(pixel, () -> past.of(pixel, fits.endDay(pixel) + 1));
    return Double.isNaN(own) ? runMean(pixel) : (float) own;
  }

  private float runMean(int pixel) {
    return runSum[pixel] / Math.max(1, runLength[pixel]);
  }

  private double departure(int pixel, Episode episode, Change alert, Frame frame) {
    return (alert.down() ? -1 : 1) * model.departure(pixel, frame, episode.baseline);
  }

  private Episode ensure(int pixel) {
    Episode episode = episodes[pixel];
    if (episode == null) {
      episode = new Episode();
      keep(pixel, episode);
    }
    return episode;
  }

  private void keep(int pixel, @Nullable Episode episode) {
    episodes[pixel] = episode;
    hasEpisode[pixel] = (byte) (episode == null ? 0 : 1);
  }

  private static boolean crossesAgain(Change alert, int signal) {
    return has(signal, Signal.CRITERION | Signal.ANOMALOUS) && !isOpposed(alert, signal);
  }

  private static boolean isOpposed(Change alert, int signal) {
    return has(signal, Signal.BUILDING) && alert.down() != has(signal, Signal.DOWN);
  }

  private static boolean has(int signal, int bits) {
    return (signal & bits) == bits;
  }

  /** Gives each alert that can still change, as it stands. */
  void restate(Change.Sink out) {
    for (int pixel = 0; pixel < episodes.length; pixel++) {
      Episode episode = episodes[pixel];
      if (episode != null && episode.confirmed != null) {
        out.accept(pixel, episode.confirmed);
      }
      if (episode != null && episode.provisional != null) {
        out.accept(pixel, episode.provisional);
      }
    }
  }

  void clear() {
    Arrays.fill(episodes, null);
    Arrays.fill(hasEpisode, (byte) 0);
  }

  /** Writes a varint of pixel + 1 before each episode, and a zero after the last. */
  void write(Output out) {
    for (int pixel = 0; pixel < episodes.length; pixel++) {
      Episode episode = episodes[pixel];
      if (episode != null) {
        episode.write(out.varint(pixel + 1L));
      }
    }
    out.varint(0);
  }

  void read(Input in) {
    clear();
    for (long next = in.varint(); next != 0; next = in.varint()) {
      keep(Math.toIntExact(next - 1), Episode.read(in));
    }
  }
}

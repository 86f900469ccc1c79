package io.landpulse.model.lifecycle;

import io.landpulse.model.detector.FitRefusal;
import io.landpulse.model.detector.StepResults;
import io.landpulse.model.series.Frame;
import io.landpulse.model.series.PixelSeries;

/** Fits each pixel when it has enough history, and lists the pixels that a date can step. */
final class FitScheduler {
  private final TrackState state;
  private final PixelPhases phases;
  private final BandChoices choices;
  private final MonitorRules rules;

  /** The fits that were begun since this was last set to zero, as a measure of cost. */
  int fitsTried;

  FitScheduler(TrackState state, MonitorRules rules) {
    this.state = state;
    this.rules = rules;
    phases = state.phases;
    choices = state.choices;
  }

  /** Makes the fits that are due, and lists the pixels that have a model and its bands. */
  void select(Frame frame, HistoryReader before, StepResults results) {
    if (choices.isFixed()) {
      selectWithFixedBands(frame, before, results);
    } else {
      selectAmongChoices(frame, before, results);
    }
  }

  private void selectWithFixedBands(Frame frame, HistoryReader before, StepResults results) {
    int day = frame.day();
    float[][] planes = frame.bands(state.detector.bands());
    for (int pixel = 0; pixel < state.pixels(); pixel++) {
      if (!Frame.complete(planes, pixel)) {
        continue;
      }
      if (phases.isFitDue(pixel, day) && !isChanging(pixel)) {
        fit(pixel, 0, day, before);
      }
      if (phases.hasModel(pixel)) {
        results.add(pixel);
      }
    }
  }

  private void selectAmongChoices(Frame frame, HistoryReader before, StepResults results) {
    int day = frame.day();
    choices.beginFrame();
    for (int pixel = 0; pixel < state.pixels(); pixel++) {
      boolean seen = phases.hasModel(pixel) && choices.sees(frame, pixel);
      boolean bandsAreGone = choices.isGone(pixel, day);
      if (phases.hasModel(pixel) && bandsAreGone && choices.hasAny(frame, pixel)) {
        phases.setWantsFit(pixel, true);
      }
      if (phases.isFitDue(pixel, day)
          && (bandsAreGone || !isChanging(pixel))
          && choices.hasAny(frame, pixel)) {
        fit(pixel, bestChoice(frame, pixel, before), day, before);
        seen = phases.hasModel(pixel) && choices.sees(frame, pixel);
      }
      if (seen) {
        results.add(pixel);
      }
    }
  }

  /** Whether a new fit now would swallow a change that is just beginning. */
  private boolean isChanging(int pixel) {
    return state.alerts.provisional(pixel) != null;
  }

  private int bestChoice(Frame frame, int pixel, HistoryReader before) {
    return choices.best(
        before,
        pixel,
        phases.since(pixel),
        frame.day(),
        phases.hasModel(pixel),
        choice -> choices.has(frame, choice, pixel));
  }

  private void fit(int pixel, int choice, int day, HistoryReader before) {
    boolean refit = phases.hasModel(pixel);
    PixelSeries history = before.of(choice, pixel, phases.since(pixel));
    FitRefusal shortage = FitRefusal.ofHistory(history, state.detector.needs(), refit);
    if (shortage != null) {
      phases.refuse(
          pixel, shortage, state.detector.needs().firstDayWithEnough(history, day, refit));
      return;
    }
    fitsTried++;
    int earlierEnd = state.fits.endDay(pixel);
    FitRefusal refusal = state.model.fit(pixel, history);
    if (refusal != null) {
      phases.refuse(pixel, refusal, day + refusal.waitDays());
      if (refusal.cause().isGate() && !rules.refit()) {
        phases.setWantsFit(pixel, false);
      }
      return;
    }
    if (refit && state.alerts.firstHistoryEnd(pixel) == AlertState.NEVER) {
      state.alerts.edit(pixel).firstHistoryEnd = earlierEnd;
    }
    choices.choose(pixel, choice, state.fits.endDay(pixel));
    phases.fitted(pixel);
    state.runs.forget(pixel);
  }
}

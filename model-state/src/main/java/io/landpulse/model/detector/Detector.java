package io.landpulse.model.detector;

import java.util.List;
import java.util.function.Predicate;

/** A method with its settings. It is immutable; the numbers live in its tracks. */
public interface Detector {
  /**
   * Rises with every change to the method's results or to the layout of its state, after which the
   * state that earlier revisions stored is computed again from the log.
   */
  default int revision() {
    return 1;
  }

  /** Every band that it can use. */
  List<String> bands();

  /**
   * The sets of bands that it can work with, best first. A pixel is watched with one, and an
   * observation that lacks a band of that set is skipped.
   */
  default List<List<String>> choices() {
    return List.of(bands());
  }

  /** Whether it picks a pixel's bands from those that come, and so needs only some of its bands. */
  default boolean chooses() {
    return choices().size() > 1;
  }

  /**
   * The bands that it would use of those that can be had; if it can use none, those that it
   * prefers.
   */
  default List<String> bandsAmong(Predicate<String> available) {
    return choices().stream()
        .filter(set -> set.stream().allMatch(available))
        .findFirst()
        .orElse(choices().get(0));
  }

  /** Those of its bands, without their lags, that only explain the others. */
  default List<String> covariates() {
    return List.of();
  }

  /** Whether its statistic has a sign, and so has a threshold on either side of zero. */
  default boolean hasSignedStatistic() {
    return false;
  }

  /** Whether an alert marks the anomalies of each image, and not one lasting change. */
  default boolean judgesEachImage() {
    return false;
  }

  /** How many days before an observation, apart from a fit's history, its result can depend on. */
  default int reachDays() {
    return 0;
  }

  /** The least history on which a model may be fitted. */
  HistoryNeeds needs();

  /** The figure that a history refused for this cause fell short of. */
  default double needed(FitRefusal.Cause cause) {
    if (cause == FitRefusal.Cause.UNSEEN_SEASONS) {
      return needs().refitDays();
    }
    return cause == FitRefusal.Cause.SHORT_HISTORY || cause == FitRefusal.Cause.SHORT_STABLE_HISTORY
        ? needs().days()
        : needs().observations();
  }
}

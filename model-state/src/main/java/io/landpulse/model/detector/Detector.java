package io.landpulse.model.detector;

import io.landpulse.model.codec.StateColumns;
import java.util.List;

/** A method with its settings. It is immutable; the numbers live in its {@link Model}s. */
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

  /** Those of its bands, without their lags, that only explain the others. */
  default List<String> covariates() {
    return List.of();
  }

  default AfterAlert afterAlert() {
    return AfterAlert.REFIT;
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

  /** A model for the pixels of one cell, which keeps all its state in {@code columns}. */
  Model newModel(StateColumns columns, FitPeriods fits);
}

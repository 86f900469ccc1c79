package io.landpulse.model.clearing;

/**
 * What one observation of the ground shows. It is filled in anew for each, so that a step allocates
 * nothing.
 */
final class Sighting {
  /**
   * A loss of more sigmas than this is evidence of a change, and a smaller one is evidence against.
   */
  static final double DRIFT = 2;

  /** No observation counts for more than one of so many sigmas. */
  static final double CLIP = 3;

  /** The cover counts as lost from this share of the way to bare ground. */
  static final double BARE_SHARE = 0.5;

  private static final double DRASTIC_SIGMAS = 3.3;

  int day;

  /** The loss, in typical clearings. */
  double loss;

  /** The same in sigmas, times the gain of the sensitivity. */
  double sigmas;

  /**
   * How much it counts, from 0 to 1. It is less if it follows closely on another, or may be cloud.
   */
  double weight;

  /** The sum of evidence that confirms. */
  double threshold;

  Baseline baseline;

  Sighting(Baseline any) {
    baseline = any;
  }

  boolean isAnomalous() {
    return sigmas > DRIFT;
  }

  /** Whether the ground looks bare. */
  boolean isBare() {
    return isAnomalous() && loss > BARE_SHARE * baseline.total();
  }

  /** Whether it looks bare, far beyond the noise, and surely not through cloud. */
  boolean isDrastic() {
    return baseline.measure.screensCloud() && isBare() && sigmas > DRASTIC_SIGMAS;
  }

  /** The loss in the units of the bands: observed minus expected. */
  double departure() {
    return loss * baseline.measure.clearing;
  }
}

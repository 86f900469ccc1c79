package io.landpulse.model.recommended;

import java.util.List;

/**
 * How the residuals of some bands make one measure of loss, which rises as vegetation goes.
 *
 * @param bands in the order of {@code Bands.KNOWN}
 * @param floor the least noise that the measure is taken to have, which sets a least magnitude
 */
record Recipe(List<String> bands, List<Double> weights, double floor) {
  /** Bare ground is redder than haze, and brighter in the shortwave infrared than a canopy. */
  static final Recipe BARE_GROUND =
      new Recipe(List.of("blue", "red", "swir1", "swir2"), List.of(-0.5, 1.0, 0.5, 0.3), 0.017);

  static final Recipe SHORTWAVE = new Recipe(List.of("swir1", "swir2"), List.of(0.5, 0.4), 0.0125);

  // Haze and cloud raise blue. So does bare ground, but swir2 far more.
  private static final double HAZE_LIMIT = 0.013;
  private static final double BLUE_OF_GROUND = 0.4;
  private static final double HAZE_PENALTY = 0.4;

  static Recipe rising(String band, double floor) {
    return new Recipe(List.of(band), List.of(1.0), floor);
  }

  static Recipe falling(String band, double floor) {
    return new Recipe(List.of(band), List.of(-1.0), floor);
  }

  /** Whether it can tell an unmasked cloud from a loss. */
  boolean screens() {
    return bands.size() == BARE_GROUND.bands.size();
  }

  /** Whether a loss lowers the values, as it does an index. */
  boolean falls() {
    return weights.get(weights.size() - 1) < 0;
  }

  boolean isHazy(double[] residuals) {
    return screens() && residuals[0] > HAZE_LIMIT + BLUE_OF_GROUND * Math.max(0, residuals[3]);
  }

  double loss(double[] residuals) {
    double sum = 0;
    for (int b = 0; b < weights.size(); b++) {
      sum += weights.get(b) * residuals[b];
    }
    return sum;
  }

  /** What haze too thin for the screen may have added to the loss. */
  double haze(double[] residuals) {
    return screens() ? HAZE_PENALTY * Math.max(0, residuals[0]) : 0;
  }
}

package io.landpulse.model.regression;

import org.hipparchus.distribution.continuous.ChiSquaredDistribution;
import org.hipparchus.distribution.continuous.NormalDistribution;

/** Quantiles that turn a false-alarm rate into a limit. */
public final class Quantiles {
  private static final NormalDistribution NORMAL = new NormalDistribution();

  private Quantiles() {}

  /** The limit that a standard normal value exceeds, on either side, with probability alpha. */
  public static double twoSidedNormal(double alpha) {
    return -NORMAL.inverseCumulativeProbability(alpha / 2);
  }

  /** The limit that a sum of squared standard normal values exceeds with probability alpha. */
  public static double chiSquare(int values, double alpha) {
    return new ChiSquaredDistribution(values).inverseCumulativeProbability(1 - alpha);
  }
}

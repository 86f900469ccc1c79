package io.landpulse.model.clearing;

import org.ejml.data.DMatrix3x3;
import org.ejml.dense.fixed.CommonOps_DDF3;

/**
 * Fits seasonal curves by weighted least squares. All bands share the weights, and so one inverse.
 */
final class WeightedCurves {
  // A light pull towards no season keeps a history from a few months from giving a wild curve.
  private static final double RIDGE = 0.2;

  private final DMatrix3x3 moments = new DMatrix3x3();
  private final DMatrix3x3 trial = new DMatrix3x3();

  /** The inverse of X'WX under the last weights that would do. */
  final DMatrix3x3 inverse = new DMatrix3x3();

  private double[] cosines = {};
  private double[] sines = {};
  private double[] weights = {};
  private int n;

  /** Starts on the days of a history. */
  void start(int[] days, int count) {
    n = count;
    if (cosines.length < n) {
      cosines = new double[2 * n];
      sines = new double[2 * n];
      weights = new double[2 * n];
    }
    for (int i = 0; i < n; i++) {
      double[] terms = SeasonalTerms.at(days[i]);
      cosines[i] = terms[1];
      sines[i] = terms[2];
    }
  }

  /** Takes new weights. Weights that are all next to nothing leave the last ones in force. */
  void weigh(double[] next) {
    double sum = 0;
    double c = 0;
    double s = 0;
    double cc = 0;
    double cs = 0;
    double ss = 0;
    for (int i = 0; i < n; i++) {
      double w = next[i];
      sum += w;
      c += w * cosines[i];
      s += w * sines[i];
      cc += w * cosines[i] * cosines[i];
      cs += w * cosines[i] * sines[i];
      ss += w * sines[i] * sines[i];
    }
    double ridge = RIDGE * sum / n;
    moments.setTo(sum, c, s, c, cc + ridge, cs, s, cs, ss + ridge);
    if (sum > 1e-6 && CommonOps_DDF3.invert(moments, trial)) {
      inverse.setTo(trial);
      System.arraycopy(next, 0, weights, 0, n);
    }
  }

  /** Fits one band, and writes its three coefficients and its residuals. */
  void fit(double[] values, double[] coefficients, double[] residuals) {
    double level = 0;
    double c = 0;
    double s = 0;
    for (int i = 0; i < n; i++) {
      double weighted = weights[i] * values[i];
      level += weighted;
      c += weighted * cosines[i];
      s += weighted * sines[i];
    }
    coefficients[0] = inverse.a11 * level + inverse.a12 * c + inverse.a13 * s;
    coefficients[1] = inverse.a21 * level + inverse.a22 * c + inverse.a23 * s;
    coefficients[2] = inverse.a31 * level + inverse.a32 * c + inverse.a33 * s;
    for (int i = 0; i < n; i++) {
      residuals[i] =
          values[i] - coefficients[0] - coefficients[1] * cosines[i] - coefficients[2] * sines[i];
    }
  }

  /** The weighted standard deviation of some residuals. */
  double deviation(double[] residuals) {
    double squares = 0;
    double sum = 0;
    for (int i = 0; i < n; i++) {
      squares += weights[i] * residuals[i] * residuals[i];
      sum += weights[i];
    }
    return Math.sqrt(squares / Math.max(1, sum - SeasonalTerms.COUNT));
  }
}

package io.landpulse.model.regression;

import java.util.Arrays;

/**
 * Least squares that grows a row at a time, by Gentleman's Givens rotations without square roots.
 * It updates a QR factor and not an inverse, since the first rows may span a few weeks only.
 */
final class RecursiveFit {
  // Below this, what is left of a row in an empty column is rounding and no new direction.
  private static final double NOTHING = 1e-13;

  private final int p;
  private final double[] d;
  private final double[] upper;
  private final double[] row;

  public RecursiveFit(int coefficients) {
    p = coefficients;
    d = new double[p];
    upper = new double[p * (p + 1)];
    row = new double[p + 1];
  }

  public void reset() {
    Arrays.fill(d, 0);
    Arrays.fill(upper, 0);
  }

  /**
   * Adds one row of some columns and returns its recursive residual, whose square is the rise in
   * the residual sum of squares. It is zero while the row only adds to the rank.
   */
  public double add(double[][] x, int index, double y) {
    for (int j = 0; j < p; j++) {
      row[j] = x[j][index];
    }
    row[p] = y;
    double weight = 1;
    for (int i = 0; i < p && weight > 0; i++) {
      double lead = row[i];
      if (d[i] == 0 && Math.abs(lead) < NOTHING) {
        continue;
      }
      double grown = d[i] + weight * lead * lead;
      double inverse = 1 / grown;
      double c = d[i] * inverse;
      double s = weight * lead * inverse;
      d[i] = grown;
      weight *= c;
      int base = i * (p + 1);
      for (int j = i + 1; j <= p; j++) {
        double value = row[j];
        row[j] = value - lead * upper[base + j];
        upper[base + j] = c * upper[base + j] + s * value;
      }
    }
    return row[p] * Math.sqrt(weight);
  }
}

package io.landpulse.model.regression;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * Weighted least squares by Cholesky, which is several times faster than QR. It loses twice the
 * digits, so it declines a problem whose columns are nearly dependent.
 */
final class NormalEquations {
  // The least share of a column's sum of squares that the columns before it must leave unexplained.
  private static final double LEAST_OWN_SHARE = 1e-3;

  private final int p;
  private final CholeskyDecompositionInner_DDRM cholesky =
      new CholeskyDecompositionInner_DDRM(true);
  private final DMatrixRMaj moments;
  private final double[] squares;
  private final double[] solution;
  private final double[] sums;
  private double[] weighted = {};

  NormalEquations(int coefficients) {
    p = coefficients;
    moments = new DMatrixRMaj(p, p);
    squares = new double[p];
    solution = new double[p];
    sums = new double[p + 4];
  }

  /**
   * Writes the coefficients, and the lower factor of X'WX. False, with nothing written, if the
   * problem needs QR.
   *
   * @param columns those of the design, then the values
   * @param weights null if all are 1
   * @param least what every diagonal entry of the factor must exceed
   */
  boolean solve(
      double[][] columns,
      double @Nullable [] weights,
      int n,
      double least,
      DMatrixRMaj b,
      DMatrixRMaj lower) {
    for (int j = 0; j < p; j++) {
      double[] own = weights == null ? columns[j] : weigh(columns[j], weights, n);
      for (int k = j; k <= p; k += 4) {
        sumFour(own, columns, k, n);
      }
      for (int k = j; k < p; k++) {
        moments.data[j * p + k] = sums[k];
        moments.data[k * p + j] = sums[k];
      }
      squares[j] = sums[j];
      solution[j] = sums[p];
    }
    // The factor takes the place of the moments.
    if (!cholesky.decompose(moments)) {
      return false;
    }
    for (int j = 0; j < p; j++) {
      double pivot = moments.data[j * p + j];
      if (!(pivot > least && pivot * pivot > LEAST_OWN_SHARE * squares[j])) {
        return false;
      }
    }
    TriangularSolver_DDRM.solveL(moments.data, solution, p);
    TriangularSolver_DDRM.solveTranL(moments.data, solution, p);
    System.arraycopy(solution, 0, b.data, 0, p);
    lower.setTo(moments);
    return true;
  }

  private double[] weigh(double[] column, double[] weights, int n) {
    weighted = weighted.length < n ? new double[column.length] : weighted;
    double[] out = weighted;
    for (int i = 0; i < n; i++) {
      out[i] = weights[i] * column[i];
    }
    return out;
  }

  /** Four sums at once, since one alone would wait for each of its additions. */
  private void sumFour(double[] own, double[][] columns, int k, int n) {
    double[] first = columns[k];
    double[] second = columns[Math.min(p, k + 1)];
    double[] third = columns[Math.min(p, k + 2)];
    double[] fourth = columns[Math.min(p, k + 3)];
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    for (int i = 0; i < n; i++) {
      a += own[i] * first[i];
      b += own[i] * second[i];
      c += own[i] * third[i];
      d += own[i] * fourth[i];
    }
    sums[k] = a;
    sums[k + 1] = b;
    sums[k + 2] = c;
    sums[k + 3] = d;
  }
}

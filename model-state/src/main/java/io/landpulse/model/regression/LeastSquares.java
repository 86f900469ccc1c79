package io.landpulse.model.regression;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.linsol.qr.LinearSolverQrHouseCol_DDRM;

/** Ordinary and robust least squares, over buffers that are reused from pixel to pixel. */
public final class LeastSquares {
  // The rank tolerance of R's lm. Every column is of order one, so it serves as an absolute bound.
  private static final double RANK_TOLERANCE = 1e-7;
  private static final double BISQUARE = 4.685;
  public static final double MAD_OF_NORMAL = 0.6745;
  // An exact fit has no scale, and its weights must still be defined.
  private static final double LEAST_SCALE = 1e-9;
  private static final int MAX_ITERATIONS = 50;
  private static final double SETTLED = 1e-8;

  private final int p;
  private final LinearSolverQrHouseCol_DDRM solver = new LinearSolverQrHouseCol_DDRM();

  private final DMatrixRMaj weightedX = new DMatrixRMaj(1, 1);
  private final DMatrixRMaj weightedY = new DMatrixRMaj(1, 1);
  private final DMatrixRMaj b;
  // The lower triangular factor of X'WX.
  private final DMatrixRMaj lower;
  private final NormalEquations quick;
  // Those of the design, then the values.
  private final double[][] columns;
  private final DMatrixRMaj trial;
  private final double[] previous;
  private double[] residuals = {};
  private double[] weights = {};
  private double[] scratch = {};
  private int n;

  public LeastSquares(int coefficients) {
    p = coefficients;
    b = new DMatrixRMaj(p, 1);
    lower = new DMatrixRMaj(p, p);
    quick = new NormalEquations(p);
    columns = new double[p + 1][];
    trial = new DMatrixRMaj(p, p);
    previous = new double[p];
  }

  /** Starts a problem, and returns the columns of its design for the caller to fill. */
  public double[][] design(int rows) {
    n = rows;
    if (residuals.length < n) {
      residuals = new double[2 * n];
      weights = new double[2 * n];
      Arrays.setAll(columns, j -> new double[2 * n]);
      scratch = new double[2 * n];
    }
    return columns;
  }

  /** Fits the values from {@code y[from]} on. False where the columns cannot be told apart. */
  public boolean fit(double[] y, int from) {
    System.arraycopy(y, from, columns[p], 0, n);
    Arrays.fill(scratch, 0, n, 1);
    return solve(false);
  }

  /** Fits by iteratively reweighted least squares with Tukey's bisquare. */
  public boolean fitRobustly(double[] y, int from) {
    if (!fit(y, from)) {
      return false;
    }
    double moved = Double.POSITIVE_INFINITY;
    double median = 0;
    for (int iteration = 0; iteration < MAX_ITERATIONS && moved >= SETTLED; iteration++) {
      median = Median.ofSizes(residuals, n, median, scratch);
      double inverse = 1 / (BISQUARE * Math.max(median / MAD_OF_NORMAL, LEAST_SCALE));
      for (int i = 0; i < n; i++) {
        double u = residuals[i] * inverse;
        double root = Math.max(0, 1 - u * u);
        scratch[i] = root * root;
      }
      System.arraycopy(b.data, 0, previous, 0, p);
      if (!solve(true)) {
        // The weights left too few dates; the fit before them stands.
        break;
      }
      moved = 0;
      for (int j = 0; j < p; j++) {
        moved = Math.max(moved, Math.abs(b.data[j] - previous[j]));
      }
    }
    return true;
  }

  /** The median absolute residual, as the standard deviation of normal noise. */
  public double robustScale() {
    return Median.ofSizes(residuals, n, 0, scratch) / MAD_OF_NORMAL;
  }

  public double[] coefficients() {
    return b.data;
  }

  /** The residuals of the last fit, one for each row. */
  public double[] residuals() {
    return residuals;
  }

  /** The weighted sum of squared residuals over the degrees of freedom. */
  public double variance() {
    double sum = 0;
    for (int i = 0; i < n; i++) {
      sum += weights[i] * residuals[i] * residuals[i];
    }
    return sum / (n - p);
  }

  /** Writes the inverse of X'WX, which is L^-T L^-1. */
  public void inverseMoments(DMatrixRMaj out) {
    trial.setTo(lower);
    TriangularSolver_DDRM.invertLower(trial.data, p);
    CommonOps_DDRM.multTransA(trial, trial, out);
  }

  /** Solves with the weights in {@code scratch}; a failure changes nothing. */
  private boolean solve(boolean weighted) {
    double least = RANK_TOLERANCE * Math.sqrt(n);
    if (!quick.solve(columns, weighted ? scratch : null, n, least, b, lower) && !solveByQr(least)) {
      return false;
    }
    System.arraycopy(scratch, 0, weights, 0, n);
    double[] left = residuals;
    System.arraycopy(columns[p], 0, left, 0, n);
    for (int j = 0; j < p; j += 3) {
      subtractThree(j, left, n);
    }
    return true;
  }

  /** Takes up to three terms from the residuals in one pass. */
  private void subtractThree(int j, double[] left, int rows) {
    double[] first = columns[j];
    double[] second = columns[Math.min(p - 1, j + 1)];
    double[] third = columns[Math.min(p - 1, j + 2)];
    double b1 = b.data[j];
    double b2 = j + 1 < p ? b.data[j + 1] : 0;
    double b3 = j + 2 < p ? b.data[j + 2] : 0;
    for (int i = 0; i < rows; i++) {
      left[i] -= b1 * first[i] + b2 * second[i] + b3 * third[i];
    }
  }

  private boolean solveByQr(double least) {
    weightedX.reshape(n, p);
    weightedY.reshape(n, 1);
    for (int i = 0; i < n; i++) {
      double root = Math.sqrt(scratch[i]);
      weightedY.data[i] = root * columns[p][i];
      for (int j = 0; j < p; j++) {
        weightedX.data[i * p + j] = root * columns[j][i];
      }
    }
    if (!solver.setA(weightedX)) {
      return false;
    }
    solver.getDecomposition().getR(trial, true);
    for (int j = 0; j < p; j++) {
      if (!(Math.abs(trial.get(j, j)) > least)) {
        return false;
      }
    }
    CommonOps_DDRM.transpose(trial, lower);
    solver.solve(weightedY, b);
    return true;
  }
}

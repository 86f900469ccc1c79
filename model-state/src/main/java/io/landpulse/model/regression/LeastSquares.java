package io.landpulse.model.regression;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.linsol.qr.LinearSolverQrHouseCol_DDRM;

/** Ordinary and robust least squares by QR, over buffers that are reused from pixel to pixel. */
public final class LeastSquares {
  // The rank tolerance of R's lm. Every column is of order one, so it serves as an absolute bound.
  private static final double RANK_TOLERANCE = 1e-7;
  private static final double BISQUARE = 4.685;
  private static final double MAD_OF_NORMAL = 0.6745;
  // An exact fit has no scale, and its weights must still be defined.
  private static final double LEAST_SCALE = 1e-9;
  private static final int MAX_ITERATIONS = 50;
  private static final double SETTLED = 1e-8;

  private final int p;
  private final LinearSolverQrHouseCol_DDRM solver = new LinearSolverQrHouseCol_DDRM();
  private final DMatrixRMaj x = new DMatrixRMaj(1, 1);
  private final DMatrixRMaj weightedX = new DMatrixRMaj(1, 1);
  private final DMatrixRMaj weightedY = new DMatrixRMaj(1, 1);
  private final DMatrixRMaj b;
  private final DMatrixRMaj r;
  private final DMatrixRMaj trial;
  private final double[] previous;
  private double[] residuals = {};
  private double[] rootWeights = {};
  private double[] scratch = {};
  private int n;

  public LeastSquares(int coefficients) {
    p = coefficients;
    b = new DMatrixRMaj(p, 1);
    r = new DMatrixRMaj(p, p);
    trial = new DMatrixRMaj(p, p);
    previous = new double[p];
  }

  /** Starts a problem, and returns the design matrix for the caller to fill row by row. */
  public double[] design(int rows) {
    n = rows;
    x.reshape(n, p);
    weightedX.reshape(n, p);
    weightedY.reshape(n, 1);
    if (residuals.length < n) {
      residuals = new double[2 * n];
      rootWeights = new double[2 * n];
      scratch = new double[2 * n];
    }
    return x.data;
  }

  /** Fits the values from {@code y[from]} on. False where the columns cannot be told apart. */
  public boolean fit(double[] y, int from) {
    Arrays.fill(scratch, 0, n, 1);
    return solve(y, from);
  }

  /** Fits by iteratively reweighted least squares with Tukey's bisquare. */
  public boolean fitRobustly(double[] y, int from) {
    if (!fit(y, from)) {
      return false;
    }
    double moved = Double.POSITIVE_INFINITY;
    for (int iteration = 0; iteration < MAX_ITERATIONS && moved >= SETTLED; iteration++) {
      double limit = BISQUARE * Math.max(robustScale(), LEAST_SCALE);
      for (int i = 0; i < n; i++) {
        double u = residuals[i] / limit;
        scratch[i] = Math.max(0, 1 - u * u);
      }
      System.arraycopy(b.data, 0, previous, 0, p);
      if (!solve(y, from)) {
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
    for (int i = 0; i < n; i++) {
      scratch[i] = Math.abs(residuals[i]);
    }
    return Median.of(scratch, n) / MAD_OF_NORMAL;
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
      double weighted = rootWeights[i] * residuals[i];
      sum += weighted * weighted;
    }
    return sum / (n - p);
  }

  /** Writes the inverse of X'WX, which is R^-1 R^-T. */
  public void inverseMoments(DMatrixRMaj out) {
    CommonOps_DDRM.transpose(r, trial);
    TriangularSolver_DDRM.invertLower(trial.data, p);
    CommonOps_DDRM.multTransA(trial, trial, out);
  }

  /** Solves with the square roots of the weights in {@code scratch}; a failure changes nothing. */
  private boolean solve(double[] y, int from) {
    for (int i = 0; i < n; i++) {
      weightedY.data[i] = scratch[i] * y[from + i];
      for (int j = i * p; j < (i + 1) * p; j++) {
        weightedX.data[j] = scratch[i] * x.data[j];
      }
    }
    if (!solver.setA(weightedX)) {
      return false;
    }
    solver.getDecomposition().getR(trial, true);
    for (int j = 0; j < p; j++) {
      if (!(Math.abs(trial.get(j, j)) > RANK_TOLERANCE * Math.sqrt(n))) {
        return false;
      }
    }
    r.setTo(trial);
    solver.solve(weightedY, b);
    System.arraycopy(scratch, 0, rootWeights, 0, n);
    for (int i = 0; i < n; i++) {
      double fitted = 0;
      for (int j = 0; j < p; j++) {
        fitted += x.data[i * p + j] * b.data[j];
      }
      residuals[i] = y[from + i] - fitted;
    }
    return true;
  }
}

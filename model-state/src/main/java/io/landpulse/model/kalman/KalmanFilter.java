package io.landpulse.model.kalman;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/**
 * One band's Kalman filter, on a slice of a float array: R, the CUSUM, x, and the lower triangle of
 * P by rows. The state does not rotate; h carries the season instead, which gives the same
 * predictions because both members of a pair have the same noise.
 */
final class KalmanFilter {
  private static final int NOISE = 0;
  static final int CUSUM = 1;
  static final int STATE = 2;

  private final Kalman settings;
  private final int p;
  private final double[] ph;

  /** The prediction of the last step. */
  double prediction;

  /** Its variance, hPh' + R. */
  double variance;

  KalmanFilter(Kalman settings) {
    this.settings = settings;
    p = settings.harmonics.size();
    ph = new double[p];
  }

  /** Floats in a slice. */
  int width() {
    return STATE + p + p * (p + 1) / 2;
  }

  float noise(float[] slices, int at) {
    return slices[at + NOISE];
  }

  /** Starts from a regression: P = R (X'WX)^-1. */
  void start(float[] slices, int at, double[] x, double noise, DMatrixRMaj inverseMoments) {
    slices[at + NOISE] = (float) noise;
    slices[at + CUSUM] = 0;
    for (int i = 0, c = at + STATE + p; i < p; i++) {
      slices[at + STATE + i] = (float) x[i];
      for (int j = 0; j <= i; j++) {
        slices[c++] = (float) (noise * inverseMoments.get(i, j));
      }
    }
  }

  /** Predicts some days ahead without a value, leaving the state as it was. */
  void lookAhead(float[] slices, int at, double[] h, int days) {
    step(Arrays.copyOfRange(slices, at, at + width()), 0, h, days, Double.NaN);
  }

  /** Steps over some days to a value, and returns its standardised innovation. */
  double step(float[] slices, int at, double[] h, int days, double value) {
    double r = slices[at + NOISE];
    int x = at + STATE;
    // P = P + Q, and Ph'
    prediction = 0;
    for (int i = 0, c = x + p; i < p; i++) {
      double row = 0;
      for (int j = 0; j < i; j++, c++) {
        row += slices[c] * h[j];
        ph[j] += slices[c] * h[i];
      }
      slices[c] += (float) (days * r * (i == 0 ? settings.trendNoise : settings.seasonNoise));
      ph[i] = row + slices[c++] * h[i];
      prediction += slices[x + i] * h[i];
    }
    double spread = 0;
    for (int i = 0; i < p; i++) {
      spread += h[i] * ph[i];
    }
    variance = Math.max(spread, 0) + r;
    double innovation = value - prediction;
    double z = innovation / Math.sqrt(variance);
    // Rounding can leave a nearly singular P indefinite along h; an update would then diverge.
    if (Math.abs(z) <= settings.gate && spread > 0) {
      // x = x + K v and P = P - K (Ph')', with K = Ph' / variance
      double inverse = 1 / variance;
      for (int i = 0, c = x + p; i < p; i++) {
        double gain = ph[i] * inverse;
        slices[x + i] = (float) (slices[x + i] + gain * innovation);
        for (int j = 0; j <= i; j++, c++) {
          slices[c] = (float) (slices[c] - gain * ph[j]);
        }
      }
    }
    return z;
  }
}

package io.landpulse.model.regression;

import io.landpulse.model.series.Frame;

/**
 * Keeps a pixel's {@link SeasonalCurves} as they stood at a break, and measures later steps by
 * them.
 */
final class CurveBaselines {
  private final SeasonalCurves curves;
  private final int bands;
  private final int p;
  private final int seasonal;
  private final int covariates;

  CurveBaselines(SeasonalCurves curves, RegressionDesign design, int bands) {
    this.curves = curves;
    this.bands = bands;
    p = design.size();
    seasonal = design.harmonics().size();
    covariates = design.covariates();
  }

  int length() {
    return bands * (p + 2);
  }

  /**
   * For each band: its coefficients with the trend stopped at this frame, its sigma, and its share
   * in the direction of the change. The frame is that of the last {@link SeasonalCurves#step}.
   */
  void keep(int pixel, Frame frame, float[] baseline) {
    double squares = 0;
    double largest = 0;
    for (int b = 0; b < bands; b++) {
      double z = curves.score(pixel, b);
      squares += z * z;
      largest = Math.abs(z) > Math.abs(largest) ? z : largest;
    }
    for (int b = 0, at = 0; b < bands; b++, at += p + 2) {
      for (int j = 0; j < p; j++) {
        baseline[at + j] = (float) curves.coefficient(pixel, b, j);
      }
      baseline[at] += (float) curves.drift(pixel, b, frame.time());
      baseline[at + p] = curves.sigma(pixel, b);
      double z = curves.score(pixel, b);
      baseline[at + p + 1] =
          bands == 1 || squares == 0 ? 1 : (float) (z / Math.copySign(Math.sqrt(squares), largest));
    }
  }

  /** How far the last step lies from a baseline along the change, in sigmas. */
  double departure(int pixel, float[] baseline) {
    double[] terms = curves.stepTerms();
    float[][] values = curves.stepValues();
    double sum = 0;
    for (int b = 0, at = 0; b < bands; b++, at += p + 2) {
      double residual = values[b][pixel];
      for (int j = 0; j < seasonal; j++) {
        residual -= baseline[at + j] * terms[j];
      }
      for (int c = 0; c < covariates; c++) {
        residual -= baseline[at + p - covariates + c] * values[1 + c][pixel];
      }
      sum += baseline[at + p + 1] * residual / baseline[at + p];
    }
    return sum;
  }
}

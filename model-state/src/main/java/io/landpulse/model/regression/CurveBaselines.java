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

  int baselineLength() {
    return bands * (p + 2);
  }

  /**
   * For each band: its coefficients with the trend stopped at this frame, its sigma, and its share
   * in the direction of the change. The frame is that of the last {@link SeasonalCurves#step}.
   */
  void baseline(int pixel, Frame frame, float[] baseline, int from) {
    double squares = 0;
    double largest = 0;
    for (int b = 0; b < bands; b++) {
      double z = curves.score(pixel, b);
      squares += z * z;
      largest = Math.abs(z) > Math.abs(largest) ? z : largest;
    }
    for (int b = 0, at = from; b < bands; b++, at += p + 2) {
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

  /** How far the last step lies from a {@link #baseline} along the change, in sigmas. */
  double departure(int pixel, float[] baseline, int from) {
    double[] terms = curves.stepTerms();
    float[][] values = curves.stepValues();
    double sum = 0;
    for (int b = 0, at = from; b < bands; b++, at += p + 2) {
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

  /** The same for a list of pixels. One band with no covariates goes a term at a time. */
  void departures(int[] pixels, int count, float[] baselines, double[] out) {
    int width = baselineLength();
    if (bands + covariates > 1) {
      for (int i = 0; i < count; i++) {
        out[i] = departure(pixels[i], baselines, i * width);
      }
      return;
    }
    float[] values = curves.stepValues()[0];
    double[] terms = curves.stepTerms();
    for (int i = 0; i < count; i++) {
      out[i] = (double) values[pixels[i]] - baselines[i * width];
    }
    for (int j = 1; j < seasonal; j += 2) {
      double cosine = terms[j];
      double sine = terms[j + 1];
      for (int i = 0; i < count; i++) {
        int at = i * width + j;
        out[i] = out[i] - baselines[at] * cosine - baselines[at + 1] * sine;
      }
    }
    for (int i = 0; i < count; i++) {
      out[i] /= baselines[i * width + p];
    }
  }
}

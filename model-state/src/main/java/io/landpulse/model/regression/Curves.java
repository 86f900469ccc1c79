package io.landpulse.model.regression;

import io.landpulse.model.codec.Columns;
import io.landpulse.model.detector.Refusal;
import io.landpulse.model.series.Samples;
import org.jspecify.annotations.Nullable;

/** One band's fitted season-trend curve and sigma, for each pixel of a cell. */
public final class Curves {
  private final Design design;
  private final int p;
  private final int seasonal;
  private final LeastSquares solver;
  // Doubles, since a history from one season gives large coefficients that nearly cancel.
  private final double[] coefficients;
  private final float[] sigma;
  private final int[] origin;

  public Curves(Columns columns, Design design) {
    this.design = design;
    p = design.size();
    seasonal = design.harmonics().size();
    solver = new LeastSquares(p);
    coefficients = columns.doubles(p);
    sigma = columns.floats(1);
    origin = columns.ints(1);
  }

  /** Fits a band of the samples from {@code from} on. A refusal changes nothing. */
  public @Nullable Refusal fit(int pixel, Samples samples, int band, int from) {
    Refusal refusal = seasonal > 1 ? Refusal.ofSeasons(samples, from) : null;
    if (refusal != null) {
      return refusal;
    }
    design.fill(solver.design(samples.size() - from), samples, from);
    if (!solver.fit(samples.values(band), from)) {
      return Refusal.indistinct(samples, from);
    }
    System.arraycopy(solver.coefficients(), 0, coefficients, pixel * p, p);
    sigma[pixel] = (float) Math.max(design.minSigma(), Math.sqrt(solver.variance()));
    origin[pixel] = samples.time(samples.size() - 1);
    return null;
  }

  public float sigma(int pixel) {
    return sigma[pixel];
  }

  /** The expected value, given the harmonic terms at that time, which a whole date shares. */
  public double predict(int pixel, int time, double[] terms) {
    int at = pixel * p;
    double value = drift(pixel, time);
    for (int j = 0; j < terms.length; j++) {
      value += coefficients[at + j] * terms[j];
    }
    return value;
  }

  public double predict(int pixel, int time) {
    return predict(pixel, time, design.harmonics().at(time));
  }

  /** The seasonal curve at a time, with the trend stopped there, and then sigma. */
  public float[] baseline(int pixel, int time) {
    float[] baseline = new float[seasonal + 1];
    for (int j = 0; j < seasonal; j++) {
      baseline[j] = (float) (coefficients[pixel * p + j] + (j == 0 ? drift(pixel, time) : 0));
    }
    baseline[seasonal] = sigma[pixel];
    return baseline;
  }

  /** A value's distance above a {@link #baseline}, in sigmas. */
  public double departure(float[] baseline, int time, float value) {
    double[] terms = design.harmonics().at(time);
    double residual = value;
    for (int j = 0; j < seasonal; j++) {
      residual -= baseline[j] * terms[j];
    }
    return residual / baseline[seasonal];
  }

  private double drift(int pixel, int time) {
    return p > seasonal
        ? coefficients[pixel * p + seasonal] * design.years(origin[pixel], time)
        : 0;
  }
}

package io.landpulse.model.drought;

import io.landpulse.model.codec.StateColumns;
import io.landpulse.model.detector.FitRefusal;
import io.landpulse.model.regression.Harmonics;
import io.landpulse.model.regression.LeastSquares;
import io.landpulse.model.regression.Median;
import io.landpulse.model.series.PixelSeries;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * What each pixel usually looks like, as a slice of floats: the place of its recipe, the noise and
 * the level of its loss, the lower triangle of the inverse of X'X, and then each band's sigma and
 * coefficients.
 */
final class DroughtBaselines {
  private static final int RECIPE = 0;
  private static final int SIGMA = 1;
  private static final int LEVEL = 2;
  private static final int MOMENTS = 3;

  // The level leans towards the newest of the history, which a regrowing pixel has left.
  private static final int RECENT = 12;
  private static final double RECENT_SHARE = 0.6;

  final float[] slices;
  final int width;
  private final Drought settings;
  private final Harmonics harmonics;
  private final int p;
  private final int curves;
  private final LeastSquares solver;
  private final DMatrixRMaj inverse;
  private final float[] trial;
  private final double[] residuals;
  private double[] losses = {};
  private double[] scratch = {};

  DroughtBaselines(Drought settings, StateColumns columns) {
    this.settings = settings;
    harmonics = settings.harmonics;
    p = harmonics.size();
    int bands = settings.recipes.stream().mapToInt(r -> r.bands().size()).max().orElseThrow();
    curves = MOMENTS + p * (p + 1) / 2;
    width = curves + bands * (1 + p);
    slices = columns.floats(width);
    solver = new LeastSquares(p);
    inverse = new DMatrixRMaj(p, p);
    trial = new float[width];
    residuals = new double[bands];
  }

  /** Fits a pixel to its samples from {@code from} on. A refusal changes nothing. */
  @Nullable FitRefusal fit(int pixel, PixelSeries samples, int from) {
    int choice = settings.choices().indexOf(samples.bands());
    DroughtRecipe recipe = settings.recipes.get(choice);
    int n = samples.size() - from;
    harmonics.fill(solver.design(n), samples.days(), from, n);
    if (!solver.fit(samples.values(0), from)) {
      return FitRefusal.indistinct(samples, from);
    }
    Arrays.fill(trial, 0);
    trial[RECIPE] = choice;
    solver.inverseMoments(inverse);
    for (int i = 0, at = MOMENTS; i < p; i++) {
      for (int j = 0; j <= i; j++) {
        trial[at++] = (float) inverse.get(i, j);
      }
    }
    for (int b = 0; b < recipe.bands().size(); b++) {
      // The design has full rank, so this cannot fail.
      solver.fitRobustly(samples.values(b), from);
      trial[curves + b * (1 + p)] = (float) solver.robustScale();
      for (int j = 0; j < p; j++) {
        trial[curves + b * (1 + p) + 1 + j] = (float) solver.coefficients()[j];
      }
    }
    measureNoise(recipe, samples, from);
    System.arraycopy(trial, 0, slices, pixel * width, width);
    return null;
  }

  private void measureNoise(DroughtRecipe recipe, PixelSeries samples, int from) {
    if (losses.length < samples.size()) {
      losses = new double[2 * samples.size()];
      scratch = new double[losses.length];
    }
    int n = 0;
    for (int i = from; i < samples.size(); i++) {
      double[] terms = harmonics.at(samples.day(i));
      for (int b = 0; b < recipe.bands().size(); b++) {
        residuals[b] = samples.values(b)[i] - expected(trial, 0, b, terms);
      }
      losses[n++] = recipe.loss(residuals);
    }
    int recent = Math.min(n, RECENT);
    System.arraycopy(losses, n - recent, scratch, 0, recent);
    trial[LEVEL] = n == 0 ? 0 : (float) (RECENT_SHARE * Median.of(scratch, recent));
    double sigma = n == 0 ? 0 : Median.ofSizes(losses, n, 0, scratch) / LeastSquares.MAD_OF_NORMAL;
    trial[SIGMA] = (float) Math.max(recipe.floor(), sigma);
  }

  int choice(float[] slice, int at) {
    return (int) slice[at + RECIPE];
  }

  float sigma(float[] slice, int at) {
    return slice[at + SIGMA];
  }

  float level(float[] slice, int at) {
    return slice[at + LEVEL];
  }

  float bandSigma(int at, int band) {
    return slices[at + curves + band * (1 + p)];
  }

  double expected(float[] slice, int at, int band, double[] terms) {
    int first = at + curves + band * (1 + p) + 1;
    double sum = 0;
    for (int j = 0; j < p; j++) {
      sum += slice[first + j] * terms[j];
    }
    return sum;
  }

  /** By how much noise widens in a season of which the history says little. */
  double widening(int at, double[] terms) {
    double leverage = 0;
    for (int i = 0, c = at + MOMENTS; i < p; i++) {
      for (int j = 0; j < i; j++) {
        leverage += 2 * slices[c++] * terms[i] * terms[j];
      }
      leverage += slices[c++] * terms[i] * terms[i];
    }
    return Math.sqrt(1 + Math.max(0, leverage));
  }
}

package io.landpulse.model.clearing;

/**
 * The chance that an alert is a hit, by logistic regression on the logarithm of its size. The
 * coefficients are fitted to the labelled sets of docs/accuracy-and-speed.md.
 */
final class Confidence {
  private record Curve(double level, double slope) {}

  private static final Curve SCREENED_CONFIRMED = new Curve(-0.46, 1.01);
  private static final Curve SCREENED_PROVISIONAL = new Curve(-1.29, 0.69);
  private static final Curve PLAIN_CONFIRMED = new Curve(-2.16, 1.65);
  private static final Curve PLAIN_PROVISIONAL = new Curve(-2.98, 1.57);
  // Few labelled alerts were larger, so the curve is not trusted beyond.
  private static final double LARGEST = 12;

  private Confidence() {}

  /** {@code sigmas} is the mean loss since the onset, over the pixel's noise. */
  static float of(LossMeasure measure, boolean confirmed, double sigmas) {
    Curve screened = confirmed ? SCREENED_CONFIRMED : SCREENED_PROVISIONAL;
    Curve plain = confirmed ? PLAIN_CONFIRMED : PLAIN_PROVISIONAL;
    Curve curve = measure.screensCloud() ? screened : plain;
    double size = StrictMath.log(Math.max(1, Math.min(LARGEST, sigmas)));
    return (float) (1 / (1 + StrictMath.exp(-curve.level() - curve.slope() * size)));
  }
}

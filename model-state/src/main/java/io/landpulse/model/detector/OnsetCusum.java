package io.landpulse.model.detector;

import io.landpulse.model.codec.StateColumns;

/**
 * Dates the start of a change for a method whose own statistic cannot: Crosier's two-sided CUSUM of
 * the standardised residuals. It never confirms anything.
 */
public final class OnsetCusum {
  // A statistic allows a provisional alert from this share of its boundary on.
  private static final double NEAR = 0.5;
  private static final float DRIFT = 0.5f;
  // One cloud must not count for more than two plain anomalies, nor linger for long.
  private static final float CLIP = 3;
  private static final float CAP = 8;
  private static final float STRONG = 4.5f;

  private final float[] sums;
  private final WatchedDirection watch;

  public OnsetCusum(StateColumns columns, WatchedDirection watch) {
    sums = columns.floats(1);
    this.watch = watch;
  }

  public void reset(int pixel) {
    sums[pixel] = 0;
  }

  /** Takes in a residual in sigmas, and fills in the part of the verdict that follows from it. */
  public void follow(int pixel, float score, Verdict verdict) {
    float before = sums[pixel];
    float grown = before + clamp(score, CLIP);
    float sum = clamp(grown - clamp(grown, DRIFT), CAP);
    sums[pixel] = sum;
    if (watch.extent(sum) > 0) {
      verdict.building = true;
      verdict.down = sum < 0;
      verdict.startsRun = verdict.down ? before >= 0 : before <= 0;
      verdict.anomalous = verdict.down ? score < -1 : score > 1;
    }
  }

  /** Whether the pixel's run of evidence is strong enough to back a provisional alert. */
  public boolean isStrong(int pixel) {
    return Math.abs(sums[pixel]) >= STRONG;
  }

  /**
   * Completes a verdict with the method's own test, after {@link #follow}.
   *
   * @param statistic the method's signed statistic
   * @param limit how far the statistic must go, in a watched direction, to meet the criterion
   */
  public void judge(int pixel, double statistic, double limit, Verdict verdict) {
    double extent = watch.extent(statistic);
    boolean agrees = sums[pixel] * statistic > 0;
    verdict.suspect = agrees && isStrong(pixel) && extent > NEAR * limit;
    verdict.meetsCriterion = extent > limit;
    if (verdict.meetsCriterion && !agrees) {
      // The run of evidence is about something else, so the alert starts one of its own.
      verdict.building = true;
      verdict.startsRun = true;
      verdict.anomalous = false;
      verdict.down = statistic < 0;
    }
  }

  private static float clamp(float value, float limit) {
    return Math.max(-limit, Math.min(limit, value));
  }
}

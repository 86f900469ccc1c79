package io.landpulse.model.lifecycle;

import org.jspecify.annotations.Nullable;

/**
 * Where one pixel stands under one detector.
 *
 * @param waiting why the pixel has no model, or is gathering history for a new one
 * @param firstBreak the day of the first confirmation, or {@link AlertState#NEVER}
 */
public record PixelStanding(
    boolean disturbed, @Nullable Waiting waiting, @Nullable FittedModel fit, int firstBreak) {

  /** A reason as a short code and in words. More data will not help an excluded pixel. */
  public record Waiting(String code, String words, boolean excluded) {}

  /**
   * The present model. Its magnitude is NaN where there is none. For its bands, see {@link
   * AlertState}.
   */
  public record FittedModel(
      int startDay, int endDay, int count, double sigma, double magnitude, int bands) {}
}

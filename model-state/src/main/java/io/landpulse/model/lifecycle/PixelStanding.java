package io.landpulse.model.lifecycle;

import io.landpulse.model.detector.FitPeriod;
import io.landpulse.schemas.Alert;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * Where one pixel stands under one detector.
 *
 * @param waiting why the pixel has no model, has one that can show nothing, or is gathering history
 *     for a new one
 * @param kind that of the gravest alert that stands, where the detector tells kinds
 * @param firstBreak the day of the first confirmation, or {@link AlertState#NEVER}
 */
public record PixelStanding(
    boolean disturbed,
    @Nullable Waiting waiting,
    @Nullable FittedModel fit,
    int firstBreak,
    Alert.@Nullable Kind kind) {

  /** A reason as a short code and in words. More data will not help an excluded pixel. */
  public record Waiting(String code, String words, boolean excluded) {
    /** The reason of a pixel that has enough history on a day, but no model yet. */
    public static Waiting forObservation(int day, MonitorRules rules) {
      String start =
          day < rules.monitorFrom() ? " from " + LocalDate.ofEpochDay(rules.monitorFrom()) : "";
      return new Waiting(
          "awaiting-observation",
          "has enough history; monitoring starts with the next valid observation" + start,
          false);
    }
  }

  /**
   * The present model.
   *
   * @param magnitude NaN where there is none
   * @param bands as in {@link AlertState.Figures}
   * @param leastLoss the least loss that it could show, as a share of a total one; NaN if not known
   */
  public record FittedModel(
      FitPeriod period, double sigma, double magnitude, int bands, double leastLoss) {}
}

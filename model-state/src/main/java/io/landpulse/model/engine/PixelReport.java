package io.landpulse.model.engine;

import io.landpulse.schemas.Alert;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * Where one pixel stands under one detector. The history, sigma and magnitude are those of its
 * present model.
 *
 * @param x with y, a scene pixel's centre in its grid's CRS
 * @param reasonCode the kind of reason, for counting
 * @param reason why the pixel is not monitored: what was found and what is needed
 * @param breakTime when its first alert was confirmed
 * @param score the highest statistic, as a multiple of its threshold
 * @param bands those that the detector chose for the pixel, between spaces, if it had a choice
 * @param kind that of the gravest alert that stands, where the detector tells kinds
 * @param leastLoss the least loss that the pixel's noise would let show, as a share of a total loss
 */
public record PixelReport(
    String monitor,
    String detector,
    String pixel,
    @Nullable Double x,
    @Nullable Double y,
    PixelState state,
    @Nullable String reasonCode,
    @Nullable String reason,
    @Nullable LocalDate historyStart,
    @Nullable LocalDate historyEnd,
    @Nullable Integer historyCount,
    @Nullable Double sigma,
    @Nullable LocalDate breakTime,
    @Nullable Double magnitude,
    @Nullable Double score,
    @Nullable LocalDate scoreTime,
    @Nullable String bands,
    Alert.@Nullable Kind kind,
    @Nullable Double leastLoss) {

  /** The report of a detector that tells neither kinds nor a least loss. */
  public PixelReport(
      String monitor,
      String detector,
      String pixel,
      @Nullable Double x,
      @Nullable Double y,
      PixelState state,
      @Nullable String reasonCode,
      @Nullable String reason,
      @Nullable LocalDate historyStart,
      @Nullable LocalDate historyEnd,
      @Nullable Integer historyCount,
      @Nullable Double sigma,
      @Nullable LocalDate breakTime,
      @Nullable Double magnitude,
      @Nullable Double score,
      @Nullable LocalDate scoreTime,
      @Nullable String bands) {
    this(
        monitor,
        detector,
        pixel,
        x,
        y,
        state,
        reasonCode,
        reason,
        historyStart,
        historyEnd,
        historyCount,
        sigma,
        breakTime,
        magnitude,
        score,
        scoreTime,
        bands,
        null,
        null);
  }
}

package io.landpulse.model.engine;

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
    @Nullable String bands) {}

package io.landpulse.model.engine;

import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/** One band of one monitored observation, as a detector saw it. Null does not apply. */
public record TraceRow(
    String monitor,
    String detector,
    String pixel,
    LocalDate time,
    String band,
    float value,
    @Nullable Double prediction,
    @Nullable Double variance,
    @Nullable Double edited,
    @Nullable Double statistic,
    @Nullable Double threshold) {}

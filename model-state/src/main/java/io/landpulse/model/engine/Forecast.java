package io.landpulse.model.engine;

import java.time.LocalDate;

/** What a detector expects of one band on a coming date, with a 95% interval for an observation. */
public record Forecast(
    String monitor,
    String detector,
    String pixel,
    LocalDate time,
    String band,
    double expected,
    double low,
    double high) {}

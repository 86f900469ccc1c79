package io.landpulse.model.detector;

/** The history that a model was fitted on: its first and last day, and its observations. */
public record FitPeriod(int startDay, int endDay, int count) {}

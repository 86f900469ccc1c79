package io.landpulse.app.web.index;

/**
 * What every index is divided by, so that a filter on these reads nothing else.
 *
 * @param status of an alert or patch, or the level of a summary
 */
public record RecordGroup(String monitor, String detector, String status) {}

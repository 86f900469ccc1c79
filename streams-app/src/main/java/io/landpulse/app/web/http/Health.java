package io.landpulse.app.web.http;

/**
 * What the probes report.
 *
 * @param live false only where a restart would help
 * @param ready whether observations are being processed
 * @param summary a few words for a person
 */
public record Health(boolean live, boolean ready, String summary) {}

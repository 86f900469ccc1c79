/** The Prometheus metrics of an instance. */
package io.landpulse.app.stream.metrics;

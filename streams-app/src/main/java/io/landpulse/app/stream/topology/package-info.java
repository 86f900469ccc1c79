/**
 * The Kafka Streams topology: observations to alerts, and alerts to patches, summaries and notices.
 */
package io.landpulse.app.stream.topology;

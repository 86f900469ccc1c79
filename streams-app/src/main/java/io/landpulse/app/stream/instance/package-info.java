/**
 * What keeps one instance running: its data folder, the supervisor of Kafka Streams, and the
 * watches on disk and broker.
 */
package io.landpulse.app.stream.instance;

/** The connection to Kafka: the user's properties, security, clients, and reading a topic. */
package io.landpulse.app.stream.kafka;

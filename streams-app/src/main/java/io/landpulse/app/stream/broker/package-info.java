/** The single-node Kafka broker that runs inside the process when no cluster is named. */
package io.landpulse.app.stream.broker;

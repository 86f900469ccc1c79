/** Clients of a running service: they send observations, wait for results and read them. */
package io.landpulse.app.stream.client;

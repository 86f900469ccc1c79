/** Measurements of a running service, from input to commit or from query to answer. */
package io.landpulse.benchmarks.service;

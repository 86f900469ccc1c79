/** The simulated pixels and the detectors that every benchmark uses. */
package io.landpulse.benchmarks.work;

/** Reads a monitor's settings, and fingerprints them so that outdated state can be told. */
package io.landpulse.model.monitor;

/** Measures how surely detectors find a simulated disturbance. */
package io.landpulse.app.analysis.simulate;

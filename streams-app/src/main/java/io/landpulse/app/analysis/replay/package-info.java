/** Runs the detectors over files, with no broker. */
package io.landpulse.app.analysis.replay;

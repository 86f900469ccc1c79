/** Scores detectors against labels, searches their settings, and estimates areas from a sample. */
package io.landpulse.app.analysis.evaluate;

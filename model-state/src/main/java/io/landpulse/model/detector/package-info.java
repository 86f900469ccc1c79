/** What a method implements, and the verdicts with which it judges each observation. */
package io.landpulse.model.detector;

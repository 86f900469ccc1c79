/** Fits each pixel when it has enough history, and turns a method's verdicts into alerts. */
package io.landpulse.model.lifecycle;

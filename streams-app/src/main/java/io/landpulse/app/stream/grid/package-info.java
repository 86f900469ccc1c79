/** Keeps each monitor on one grid, so that the same ground never gets a second model. */
package io.landpulse.app.stream.grid;

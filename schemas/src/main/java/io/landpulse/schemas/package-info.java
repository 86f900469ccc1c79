/** The events that landpulse reads and writes, with their formats and limits. */
package io.landpulse.schemas;

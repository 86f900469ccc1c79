/** The yearly delta: how far the mean of a year has fallen below that of the year before. */
package io.landpulse.model.delta;

/** The seasonal difference: each observation against the same time a year before. */
package io.landpulse.model.difference;

/** Calendars, bands, and the views through which a model reads observations. */
package io.landpulse.model.series;

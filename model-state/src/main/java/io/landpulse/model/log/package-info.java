/** A cell's observations by date, merged in a way that ignores their order of arrival. */
package io.landpulse.model.log;

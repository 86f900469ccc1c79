/** BFAST Monitor: a MOSUM or CUSUM of the residuals of a season-trend regression. */
package io.landpulse.model.bfast;

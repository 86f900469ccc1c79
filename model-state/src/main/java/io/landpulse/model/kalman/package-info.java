/** A Kalman filter for each band, with a CUSUM of its innovations. */
package io.landpulse.model.kalman;

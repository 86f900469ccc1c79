/** Sums monitored and alerted ground by administrative unit and period. */
package io.landpulse.spatial.region;

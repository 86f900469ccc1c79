/** A control chart of the exponentially weighted moving average of the residuals. */
package io.landpulse.model.ewma;

/** Several residuals in a row outside the fences of the history's quartiles. */
package io.landpulse.model.iqr;

/** Seasonal curves by least squares, and the control charts that test their residuals. */
package io.landpulse.model.regression;

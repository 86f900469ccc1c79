/** The change test of CCDC: several large residuals in a row. */
package io.landpulse.model.ccdc;

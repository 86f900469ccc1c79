/** The recommended detector's preset for drought. */
package io.landpulse.model.drought;

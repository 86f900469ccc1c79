/** The recommended detector of clearing and fire: its baselines, its screens and its alerts. */
package io.landpulse.model.clearing;

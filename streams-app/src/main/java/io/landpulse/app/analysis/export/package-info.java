/** Writes results as maps, tables and pictures. */
package io.landpulse.app.analysis.export;

/** Charts as PNG files. */
package io.landpulse.app.analysis.chart;

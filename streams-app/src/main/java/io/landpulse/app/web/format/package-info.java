/** Results as CSV and GeoJSON, for the API and for exported files alike. */
package io.landpulse.app.web.format;

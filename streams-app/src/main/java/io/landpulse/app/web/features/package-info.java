/** The routes that serve results: OGC API Features, and the views that the dashboard needs. */
package io.landpulse.app.web.features;

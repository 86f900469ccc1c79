/** The routes that take observations in, and stream new results out. */
package io.landpulse.app.web.live;

/** The story of one pixel, from whichever instance holds its state. */
package io.landpulse.app.web.pixel;

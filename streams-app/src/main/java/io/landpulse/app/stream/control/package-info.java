/** What commands and tasks tell each other, apart from observations and results. */
package io.landpulse.app.stream.control;

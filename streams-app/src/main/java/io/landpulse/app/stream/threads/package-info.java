/** Background threads and shutdown hooks. */
package io.landpulse.app.stream.threads;

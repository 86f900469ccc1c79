/** Reads the records that the service could not use, and sends them again. */
package io.landpulse.app.stream.deadletters;

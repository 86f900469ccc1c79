/** Reads whatever a user gives as input, and hands its observations and blocks to a sink. */
package io.landpulse.readers.input;

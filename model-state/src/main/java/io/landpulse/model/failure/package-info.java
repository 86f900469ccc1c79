/** The expected errors that reach a user as a plain message. */
package io.landpulse.model.failure;

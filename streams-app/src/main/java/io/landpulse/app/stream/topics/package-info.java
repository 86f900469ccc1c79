/** Describes each topic once, and creates those that are missing. */
package io.landpulse.app.stream.topics;

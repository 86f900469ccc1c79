/**
 * The public API: an {@link Engine} for a stream, a {@link Replay} for an archive, and their
 * results.
 */
package io.landpulse.model.engine;

/** Reads and writes the bytes of stored state, and makes ids and fingerprints. */
package io.landpulse.model.codec;

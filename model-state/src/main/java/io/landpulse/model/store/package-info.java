/** Versioned records in a sorted store of bytes, for the engine and for the features beside it. */
package io.landpulse.model.store;

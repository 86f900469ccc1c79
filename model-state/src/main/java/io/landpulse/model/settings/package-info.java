/** Reads settings key by key, with the default, range and meaning of each. */
package io.landpulse.model.settings;

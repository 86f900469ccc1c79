/** Finds scenes in STAC items and catalogues, and follows a catalogue for new ones. */
package io.landpulse.readers.stac;

/** Holds the parts of a monitor's settings that say how its input is read. */
package io.landpulse.readers.settings;

/** The settings that the stream layer takes, and the reading of a settings file's text. */
package io.landpulse.app.stream.settings;

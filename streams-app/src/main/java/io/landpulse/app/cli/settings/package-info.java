/** Reads the settings file, and hands each feature its own part. */
package io.landpulse.app.cli.settings;

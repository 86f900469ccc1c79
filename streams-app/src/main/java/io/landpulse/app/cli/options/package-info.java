/** The options that several commands share. */
package io.landpulse.app.cli.options;

/** The entry point, which lists the commands and turns errors into messages and exit statuses. */
package io.landpulse.app.cli;

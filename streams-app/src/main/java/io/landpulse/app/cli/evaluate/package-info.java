/** The {@code evaluate} command and its subcommands. */
package io.landpulse.app.cli.evaluate;

/** The {@code dead-letters} command. */
package io.landpulse.app.cli.deadletters;

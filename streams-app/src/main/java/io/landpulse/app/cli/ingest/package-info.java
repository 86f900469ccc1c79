/** The {@code ingest} command. */
package io.landpulse.app.cli.ingest;

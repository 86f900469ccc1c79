/** The {@code export} command. */
package io.landpulse.app.cli.export;

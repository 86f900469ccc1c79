/** The {@code replay} command. */
package io.landpulse.app.cli.replay;

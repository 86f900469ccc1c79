/** The {@code simulate} command. */
package io.landpulse.app.cli.simulate;

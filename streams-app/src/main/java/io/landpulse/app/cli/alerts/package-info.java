/** The {@code alerts} command. */
package io.landpulse.app.cli.alerts;

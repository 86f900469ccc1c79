/** The {@code serve} command, and the wiring of the parts of one instance. */
package io.landpulse.app.cli.serve;

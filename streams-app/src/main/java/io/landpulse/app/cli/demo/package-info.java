/** The {@code demo} command and its simulated landscape. */
package io.landpulse.app.cli.demo;

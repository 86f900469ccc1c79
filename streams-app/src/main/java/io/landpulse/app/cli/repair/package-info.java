/** The commands that repair what a service holds: withdraw, republish and remove-monitor. */
package io.landpulse.app.cli.repair;

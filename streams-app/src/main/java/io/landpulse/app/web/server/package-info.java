/** Puts the routes, the index and the webhooks together, and serves the dashboard's files. */
package io.landpulse.app.web.server;

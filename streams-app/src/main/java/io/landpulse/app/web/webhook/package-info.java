/** Signs notices and posts them to their receivers. */
package io.landpulse.app.web.webhook;

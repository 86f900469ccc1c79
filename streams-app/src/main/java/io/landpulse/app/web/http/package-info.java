/** The HTTP server with its tokens, rate limit and error answers. */
package io.landpulse.app.web.http;

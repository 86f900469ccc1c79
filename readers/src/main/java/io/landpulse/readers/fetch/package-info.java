/**
 * Resolves paths and URLs, and fetches from the web with retries, limits and no secret in a
 * message.
 */
package io.landpulse.readers.fetch;

/** The form of the log and of messages on stderr, with secrets hidden. */
package io.landpulse.app.stream.logging;

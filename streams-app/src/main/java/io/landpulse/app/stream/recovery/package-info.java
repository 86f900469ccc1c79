/**
 * What an instance checks before it touches its local state: whether topics or offsets have been
 * lost since the last start, and how a lost changelog is made again.
 */
package io.landpulse.app.stream.recovery;

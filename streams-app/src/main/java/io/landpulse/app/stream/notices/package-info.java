/** Picks the changes of patches and regions that are news, inside the topology's transaction. */
package io.landpulse.app.stream.notices;

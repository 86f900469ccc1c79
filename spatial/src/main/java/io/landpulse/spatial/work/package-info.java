/** Does stored work in short steps, and sets aside a step that fails so that all else goes on. */
package io.landpulse.spatial.work;

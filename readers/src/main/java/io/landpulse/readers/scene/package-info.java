/** Puts the files of one date on a grid, masks and scales them, and cuts them into blocks. */
package io.landpulse.readers.scene;

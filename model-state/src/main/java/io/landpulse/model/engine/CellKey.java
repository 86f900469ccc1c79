package io.landpulse.model.engine;

/**
 * What state is kept by: one pixel, or one block of a scene.
 *
 * @param id the pixel's id, or the block's key
 * @param pixels 1 for a pixel
 */
public record CellKey(String monitor, String id, int pixels) {}

package io.landpulse.readers.scene;

import io.landpulse.schemas.BlockKey;
import java.util.BitSet;

/**
 * The pixels of one block that a scene gives.
 *
 * @param covered those in the scene and in the area
 * @param excluded those of them that the land cover leaves out
 * @param clear those of the rest that the scene's mask lets through
 */
record BlockFootprint(BlockKey key, BitSet covered, BitSet excluded, BitSet clear) {}

package io.landpulse.model.engine;

import io.landpulse.model.cell.CellId;
import io.landpulse.schemas.BlockKey;

/**
 * What state is kept by: one pixel, or one block of a scene.
 *
 * @param id the pixel's id, or the block's key
 * @param pixels 1 for a pixel
 */
public record CellKey(String monitor, String id, int pixels) {

  public boolean isBlock() {
    return pixels > 1;
  }

  /** The block, where this is one. */
  public BlockKey block() {
    return BlockKey.parse(id);
  }

  static CellKey of(CellId cell) {
    return new CellKey(cell.monitor(), cell.id(), cell.pixels());
  }

  CellId toId() {
    return new CellId(monitor, id, pixels);
  }
}

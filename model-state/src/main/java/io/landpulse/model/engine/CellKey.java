package io.landpulse.model.engine;

import io.landpulse.schemas.BlockKey;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What state is kept by: one pixel, or one block of a scene.
 *
 * @param id the pixel's id, or the block's key
 * @param pixels 1 for a pixel
 */
public record CellKey(String monitor, String id, int pixels) {
  private static final Pattern PLACE = Pattern.compile("([^_]+_[^_]+)_(-?\\d{1,9})_(-?\\d{1,9})");

  public boolean isBlock() {
    return pixels > 1;
  }

  /** Where the pixel with an id lies in this cell, or -1. */
  public int indexOf(String pixel) {
    if (!isBlock()) {
      return id.equals(pixel) ? 0 : -1;
    }
    BlockKey block = block();
    Matcher place = PLACE.matcher(pixel);
    if (!place.matches() || !place.group(1).equals(block.grid().name())) {
      return -1;
    }
    int column = Integer.parseInt(place.group(2)) - block.column() * block.size();
    int row = Integer.parseInt(place.group(3)) - block.row() * block.size();
    boolean inside = Math.min(column, row) >= 0 && Math.max(column, row) < block.size();
    return inside ? row * block.size() + column : -1;
  }

  /** The block, where this is one. */
  public BlockKey block() {
    return BlockKey.parse(id);
  }
}

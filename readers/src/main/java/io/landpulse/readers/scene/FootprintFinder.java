package io.landpulse.readers.scene;

import io.landpulse.schemas.BlockKey;
import io.landpulse.spatial.geo.Area;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the pixels of a scene that are worth reading: in the area, wanted and not masked. */
record FootprintFinder(int blockSize, @Nullable Area area, @Nullable LandCover cover) {

  /** The part of a scene that may touch the area. */
  PixelWindow clip(OpenScene scene) {
    if (area == null) {
      return scene.extent;
    }
    Area.Window around = area.envelope(scene.grid);
    return around == null
        ? new PixelWindow(0, 0, 0, 0)
        : scene.extent.intersect(
            new PixelWindow(around.column(), around.row(), around.width(), around.height()));
  }

  /** The blocks that have a covered pixel in a window. */
  List<BlockFootprint> in(OpenScene scene, PixelWindow window) throws IOException {
    List<BlockFootprint> found = new ArrayList<>();
    int firstColumn = Math.floorDiv(window.column(), blockSize);
    for (int row = Math.floorDiv(window.row(), blockSize);
        row * blockSize < window.endRow();
        row++) {
      for (int column = firstColumn; column * blockSize < window.endColumn(); column++) {
        BlockKey key = new BlockKey(scene.grid, blockSize, column, row);
        BitSet covered = covered(key, window);
        if (!covered.isEmpty()) {
          BitSet excluded = cover == null ? new BitSet() : cover.leftOut(key);
          excluded.and(covered);
          BitSet clear = (BitSet) covered.clone();
          clear.andNot(excluded);
          found.add(new BlockFootprint(key, covered, excluded, clear));
        }
      }
    }
    PixelWindow wanted = aroundClear(found, window);
    if (wanted != null) {
      BitSet good = scene.good(wanted);
      found.forEach(block -> applyMask(block, wanted, good));
    }
    return found;
  }

  /** The part of a window whose blocks have a clear pixel; null if none has. */
  static @Nullable PixelWindow aroundClear(List<BlockFootprint> blocks, PixelWindow window) {
    return blocks.stream()
        .filter(block -> !block.clear().isEmpty())
        .map(block -> PixelWindow.of(block.key()))
        .reduce(PixelWindow::union)
        .map(window::intersect)
        .orElse(null);
  }

  private BitSet covered(BlockKey key, PixelWindow window) {
    PixelWindow block = PixelWindow.of(key);
    PixelWindow part = block.intersect(window);
    BitSet covered = new BitSet(key.pixels());
    for (int row = part.row(); row < part.endRow(); row++) {
      covered.set(block.index(part.column(), row), block.index(part.endColumn(), row));
    }
    if (area != null) {
      covered.and(area.covered(key));
    }
    return covered;
  }

  private static void applyMask(BlockFootprint footprint, PixelWindow window, BitSet good) {
    PixelWindow block = PixelWindow.of(footprint.key());
    PixelWindow part = block.intersect(window);
    for (int row = part.row(); row < part.endRow(); row++) {
      for (int column = part.column(); column < part.endColumn(); column++) {
        if (!good.get(window.index(column, row))) {
          footprint.clear().clear(block.index(column, row));
        }
      }
    }
  }
}

package io.landpulse.spatial.patch;

import io.landpulse.schemas.Grid;
import io.landpulse.schemas.GridPixel;
import java.util.List;

/** A square of a grid, in which members are stored together. It need not be a block. */
record PatchTile(int column, int row) {
  static final int SIZE = 32;

  static PatchTile holding(int pixelColumn, int pixelRow) {
    return new PatchTile(Math.floorDiv(pixelColumn, SIZE), Math.floorDiv(pixelRow, SIZE));
  }

  static int index(GridPixel pixel) {
    return index(pixel.column(), pixel.row());
  }

  static int index(int pixelColumn, int pixelRow) {
    return Math.floorMod(pixelRow, SIZE) * SIZE + Math.floorMod(pixelColumn, SIZE);
  }

  /** The other tiles that a pixel of this one touches, at a side or a corner. */
  List<PatchTile> touchedBy(int index) {
    int across = outwards(index % SIZE);
    int down = outwards(index / SIZE);
    if (across == 0 && down == 0) {
      return List.of();
    }
    PatchTile next = new PatchTile(column + across, row + down);
    return across == 0 || down == 0
        ? List.of(next)
        : List.of(next, new PatchTile(column + across, row), new PatchTile(column, row + down));
  }

  private static int outwards(int position) {
    return position == 0 ? -1 : position == SIZE - 1 ? 1 : 0;
  }

  String describe(Grid grid) {
    String corner = new GridPixel(grid, pixelColumn(0), pixelRow(0)).id();
    return "the %d by %d pixels from %s".formatted(SIZE, SIZE, corner);
  }

  int pixelColumn(int index) {
    return column * SIZE + index % SIZE;
  }

  int pixelRow(int index) {
    return row * SIZE + index / SIZE;
  }
}

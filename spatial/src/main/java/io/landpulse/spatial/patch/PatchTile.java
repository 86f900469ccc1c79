package io.landpulse.spatial.patch;

import io.landpulse.schemas.GridPixel;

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

  static boolean isOnEdge(int index) {
    return Math.floorMod(index + 1, SIZE) < 2 || index < SIZE || index >= SIZE * (SIZE - 1);
  }

  int pixelColumn(int index) {
    return column * SIZE + index % SIZE;
  }

  int pixelRow(int index) {
    return row * SIZE + index / SIZE;
  }
}

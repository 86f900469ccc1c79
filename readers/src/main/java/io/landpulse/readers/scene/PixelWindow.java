package io.landpulse.readers.scene;

import io.landpulse.schemas.BlockKey;

/** A rectangle of a grid's pixels. Its values lie in an array row by row. */
record PixelWindow(int column, int row, int width, int height) {

  /** The window between two columns and two rows. The end column and the end row lie outside it. */
  static PixelWindow between(long column, long row, long endColumn, long endRow) {
    return new PixelWindow(
        (int) column,
        (int) row,
        (int) Math.max(0, endColumn - column),
        (int) Math.max(0, endRow - row));
  }

  static PixelWindow of(BlockKey block) {
    int size = block.size();
    return new PixelWindow(block.column() * size, block.row() * size, size, size);
  }

  int endColumn() {
    return column + width;
  }

  int endRow() {
    return row + height;
  }

  boolean isEmpty() {
    return width == 0 || height == 0;
  }

  int pixels() {
    return width * height;
  }

  /** The place in this window's array of a pixel of the grid. */
  int index(int gridColumn, int gridRow) {
    return (gridRow - row) * width + gridColumn - column;
  }

  PixelWindow intersect(PixelWindow other) {
    return between(
        Math.max(column, other.column),
        Math.max(row, other.row),
        Math.min(endColumn(), other.endColumn()),
        Math.min(endRow(), other.endRow()));
  }

  PixelWindow union(PixelWindow other) {
    return between(
        Math.min(column, other.column),
        Math.min(row, other.row),
        Math.max(endColumn(), other.endColumn()),
        Math.max(endRow(), other.endRow()));
  }
}

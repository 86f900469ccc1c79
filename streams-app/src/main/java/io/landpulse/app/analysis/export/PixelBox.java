package io.landpulse.app.analysis.export;

/** A rectangle of a grid's pixels. The right and bottom bounds lie just outside it. */
record PixelBox(int left, int top, int right, int bottom) {
  static PixelBox of(int column, int row) {
    return new PixelBox(column, row, column + 1, row + 1);
  }

  long width() {
    return (long) right - left;
  }

  long height() {
    return (long) bottom - top;
  }

  boolean holds(int column, int row) {
    return column >= left && column < right && row >= top && row < bottom;
  }

  PixelBox union(PixelBox other) {
    return new PixelBox(
        Math.min(left, other.left),
        Math.min(top, other.top),
        Math.max(right, other.right),
        Math.max(bottom, other.bottom));
  }
}

package io.landpulse.schemas;

/** One pixel of a scene. */
public record GridPixel(Grid grid, int column, int row) {
  /** The stable id, such as {@code e32631_20_35617_-274661}. It does not depend on the block. */
  public String id() {
    return id(grid.name(), column, row);
  }

  /** The same from a {@link Grid#name()} at hand, for many pixels. */
  public static String id(String gridName, int column, int row) {
    return gridName + "_" + column + "_" + row;
  }

  /** The centre's x in the grid's CRS. */
  public double x() {
    return grid.x(column + 0.5);
  }

  /** The centre's y in the grid's CRS. */
  public double y() {
    return grid.y(row + 0.5);
  }
}

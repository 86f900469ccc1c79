package io.landpulse.schemas;

/**
 * A square of pixels on a grid. Its text is the Kafka key of its events.
 *
 * @param size pixels along a side
 * @param column counts blocks: the block starts at the pixel column {@code column * size}
 * @param row likewise
 */
public record BlockKey(Grid grid, int size, int column, int row) {
  private static final int FURTHEST_PIXEL = 1 << 30;

  /** Throws {@link IllegalArgumentException} for a block that cannot be. */
  public BlockKey {
    if (size < 2 || size > Limits.BLOCK_SIZE) {
      throw new IllegalArgumentException("a block's size must be from 2 to " + Limits.BLOCK_SIZE);
    }
    if (Math.max(Math.abs((long) column), Math.abs((long) row)) * size > FURTHEST_PIXEL) {
      throw new IllegalArgumentException("the block lies too far from the grid's origin");
    }
  }

  /** The block of a size that holds a pixel. */
  public static BlockKey holding(GridPixel pixel, int size) {
    return new BlockKey(
        pixel.grid(), size, Math.floorDiv(pixel.column(), size), Math.floorDiv(pixel.row(), size));
  }

  public int pixels() {
    return size * size;
  }

  /** A pixel by its index, which runs row by row from the top left. */
  public GridPixel pixel(int index) {
    return new GridPixel(grid, column * size + index % size, row * size + index / size);
  }

  /** Such as {@code EPSG:32631;20;20;0;0/64/556/-4292}. */
  @Override
  public String toString() {
    return grid + "/" + size + "/" + column + "/" + row;
  }

  /** Reads {@link #toString()}, or throws {@link IllegalArgumentException}. */
  public static BlockKey parse(String text) {
    String[] parts = text.split("/", 5);
    if (parts.length != 4) {
      throw new IllegalArgumentException("a block's key is grid/size/column/row");
    }
    return new BlockKey(
        Grid.parse(parts[0]),
        Integer.parseInt(parts[1]),
        Integer.parseInt(parts[2]),
        Integer.parseInt(parts[3]));
  }
}

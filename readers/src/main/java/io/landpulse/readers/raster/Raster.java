package io.landpulse.readers.raster;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An open raster file, read by window. One thread at a time uses it. The message of any {@link
 * IOException} is a plain line that names the file, the cause and, where there is one, the remedy.
 */
public interface Raster extends Closeable {
  Info info();

  /**
   * Reads a window's stored numbers, row by row, with no scale or no-data applied. The window lies
   * within the image, and bands count from 0.
   */
  void read(int band, int column, int row, int width, int height, float[] into) throws IOException;

  /**
   * What the file says of itself. It is north-up: a south-up file is turned over, and a rotated one
   * is refused on opening.
   *
   * @param crs as {@link io.landpulse.schemas.Grid} names it; null where the file has none we know
   * @param left with {@code top}, the outer corner of the first pixel
   * @param pixelHeight positive
   * @param tileWidth with {@code tileHeight}, the unit that is decoded at once
   * @param nodata rounded to a float, as the pixels are, so that the two compare equal
   */
  record Info(
      int width,
      int height,
      SampleType type,
      @Nullable String crs,
      double left,
      double top,
      double pixelWidth,
      double pixelHeight,
      int tileWidth,
      int tileHeight,
      @Nullable Double nodata,
      List<Band> bands) {}

  /** A band's description, scale and offset, as GDAL records them. */
  record Band(@Nullable String description, @Nullable Double scale, @Nullable Double offset) {}

  /** How numbers are stored. */
  enum SampleType {
    UINT8,
    INT8,
    UINT16,
    INT16,
    UINT32,
    INT32,
    FLOAT32,
    FLOAT64
  }
}

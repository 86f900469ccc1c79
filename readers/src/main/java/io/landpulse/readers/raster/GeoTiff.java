package io.landpulse.readers.raster;

import java.io.IOException;
import java.util.Objects;

/** A GeoTIFF or COG, at its full resolution. */
final class GeoTiff implements Raster {
  private final Info info;
  private final TileReader tiles;
  private final boolean southUp;

  /** Reads the header. Closing the raster closes {@code bytes}. */
  GeoTiff(ByteSource bytes, TileCache cache) throws IOException {
    String name = bytes.name();
    TiffTags tags = new TiffTags(bytes);
    TiffLayout layout = TiffLayout.of(tags, name);
    GeoKeys keys = new GeoKeys(tags);
    TiffPlacement place =
        TiffPlacement.of(tags, keys.pixelIsPoint(), layout.width(), layout.height(), name);
    String stated = tags.text(TiffTags.GDAL_NODATA);
    Double nodata = GdalTags.nodata(stated, layout.type(), name);
    tiles = new TileReader(layout, tags, bytes, nodata == null ? 0 : nodata, cache);
    southUp = place.southUp();
    boolean placed = tags.has(TiffTags.TIE_POINTS) || tags.has(TiffTags.TRANSFORMATION);
    info =
        new Info(
            layout.width(),
            layout.height(),
            layout.type(),
            placed ? keys.crs() : null,
            place.left(),
            place.top(),
            place.pixelWidth(),
            place.pixelHeight(),
            layout.tileWidth(),
            tiles.slabRows(),
            nodata,
            GdalTags.bands(tags.text(TiffTags.GDAL_METADATA), layout.bands(), name));
  }

  @Override
  public Info info() {
    return info;
  }

  /** Whether the file stores its rows from the south. They are read from the north regardless. */
  boolean isSouthUp() {
    return southUp;
  }

  @Override
  public void read(int band, int column, int row, int width, int height, float[] into)
      throws IOException {
    Objects.checkIndex(band, info.bands().size());
    Objects.checkFromIndexSize(column, width, info.width());
    Objects.checkFromIndexSize(row, height, info.height());
    tiles.read(band, column, southUp ? info.height() - row - height : row, width, height, into);
    if (southUp) {
      float[] spare = new float[width];
      for (int upper = 0, lower = height - 1; upper < lower; upper++, lower--) {
        System.arraycopy(into, upper * width, spare, 0, width);
        System.arraycopy(into, lower * width, into, upper * width, width);
        System.arraycopy(spare, 0, into, lower * width, width);
      }
    }
  }

  @Override
  public void close() throws IOException {
    tiles.close();
  }
}

package io.landpulse.readers.raster;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.landpulse.readers.raster.RasterException.Unsupported;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A raster that GDAL reads. Squares of it become plain GeoTIFFs as they are needed, so that a small
 * area does not pay for decoding a whole scene.
 */
final class GdalRaster implements Raster {
  private static final int SIDE = 2048;
  private static final int MOST_SQUARES = 48;
  private static final Pattern SIZE =
      Pattern.compile("rasterXSize=\"(\\d{1,7})\" rasterYSize=\"(\\d{1,7})\"");

  private final GdalTranslate gdal;
  private final TemporaryFolder scratch;
  private final List<String> options = new ArrayList<>(List.of("-of", "GTiff"));

  // The map keeps the order of use, so that the square used longest ago is the one to be deleted.
  private final Map<Path, Raster> squares = new LinkedHashMap<>(16, 0.75f, true);
  private final boolean southUp;
  private final Info info;

  /** Opens the raster. If {@code bands} is given, it replaces what GDAL says about the bands. */
  GdalRaster(GdalTranslate gdal, TemporaryFolder scratch, @Nullable List<Band> bands)
      throws IOException {
    this.gdal = gdal;
    this.scratch = scratch;
    Path outline = scratch.file("outline.vrt");
    gdal.translate(List.of("-of", "VRT"), outline);
    Matcher size;
    try (InputStream in = Files.newInputStream(outline)) {
      size = SIZE.matcher(new String(in.readNBytes(200), ISO_8859_1));
    }
    if (!size.find()) {
      throw new RasterException(gdal.name(), "it claims a side of 10 million pixels or more");
    }
    int height = Integer.parseInt(size.group(2));
    try (GeoTiff first = firstPixel()) {
      Info pixel = first.info();
      southUp = first.isSouthUp();
      info =
          new Info(
              Integer.parseInt(size.group(1)),
              height,
              pixel.type(),
              pixel.crs(),
              pixel.left(),
              pixel.top() + (southUp ? (height - 1) * pixel.pixelHeight() : 0),
              pixel.pixelWidth(),
              pixel.pixelHeight(),
              256,
              256,
              pixel.nodata(),
              bands != null && bands.size() == pixel.bands().size() ? bands : pixel.bands());
    }
  }

  /**
   * Converts the first pixel alone. Its GeoTIFF carries the raster's place, CRS and bands in a form
   * that we can read.
   */
  private GeoTiff firstPixel() throws IOException {
    String window = "-srcwin 0 0 1 1";
    try {
      return convert(window, scratch.file("pixel.tif"));
    } catch (Unsupported e) {
      options.addAll(List.of("-ot", "Float64"));
      return convert(window, scratch.file("wide-pixel.tif"));
    }
  }

  private GeoTiff convert(String window, Path output) throws IOException {
    List<String> all = new ArrayList<>(List.of(window.split(" ", -1)));
    all.addAll(options);
    gdal.translate(all, output);
    ByteSource bytes = new FileBytes(output, gdal.name());
    try {
      return new GeoTiff(bytes, TileCache.SHARED);
    } catch (IOException e) {
      bytes.close();
      throw e;
    }
  }

  @Override
  public Info info() {
    return info;
  }

  @Override
  public void read(int band, int column, int row, int width, int height, float[] into)
      throws IOException {
    Objects.checkIndex(band, info.bands().size());
    Objects.checkFromIndexSize(column, width, info.width());
    Objects.checkFromIndexSize(row, height, info.height());
    for (int y = row; y < row + height; y += SIDE - y % SIDE) {
      for (int x = column; x < column + width; x += SIDE - x % SIDE) {
        int columns = Math.min(column + width - x, SIDE - x % SIDE);
        int rows = Math.min(row + height - y, SIDE - y % SIDE);
        boolean whole = columns == width && rows == height;
        float[] part = whole ? into : new float[columns * rows];
        square(band, x - x % SIDE, y - y % SIDE).read(0, x % SIDE, y % SIDE, columns, rows, part);
        for (int r = 0; !whole && r < rows; r++) {
          System.arraycopy(part, r * columns, into, (y - row + r) * width + x - column, columns);
        }
      }
    }
  }

  private Raster square(int band, int left, int top) throws IOException {
    Path file = scratch.file(band + "_" + left + "_" + top + ".tif");
    Raster square = squares.get(file);
    if (square == null) {
      if (squares.size() == MOST_SQUARES) {
        Map.Entry<Path, Raster> oldest = squares.entrySet().iterator().next();
        oldest.getValue().close();
        Files.delete(oldest.getKey());
        squares.remove(oldest.getKey());
      }
      int width = Math.min(SIDE, info.width() - left);
      int height = Math.min(SIDE, info.height() - top);
      int row = southUp ? info.height() - top - height : top;
      String window = " -srcwin " + left + " " + row + " " + width + " " + height;
      square = convert("-co TILED=YES -b " + (band + 1) + window, file);
      squares.put(file, square);
    }
    return square;
  }

  @Override
  public void close() throws IOException {
    for (Raster square : squares.values()) {
      square.close();
    }
    squares.clear();
  }
}

package io.landpulse.readers.raster;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import io.landpulse.readers.raster.Raster.SampleType;
import io.landpulse.readers.raster.RasterException.Unsupported;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * How a TIFF stores its pixels. A strip counts as a tile as wide as the image.
 *
 * @param interleaved the bands in one tile: all, or one
 */
record TiffLayout(
    int width,
    int height,
    int bands,
    int interleaved,
    int tileWidth,
    int tileHeight,
    int bits,
    SampleType type,
    ByteOrder order,
    TiffCompression codec,
    int predictor) {
  // These are the values of TIFF's Predictor tag.
  static final int NO_PREDICTOR = 1;
  static final int HORIZONTAL_PREDICTOR = 2;
  static final int FLOATING_POINT_PREDICTOR = 3;

  private static final int SEPARATE_PLANES = 2;
  private static final int YCBCR = 6;
  private static final int LONGEST_SIDE = 1 << 21;
  private static final int MOST_BANDS = 65535;
  private static final long LONGEST_ROW = 16 << 20;
  private static final long LARGEST_TILE = 4L << 30;

  static TiffLayout of(TiffTags tags, String name) throws RasterException {
    int width = tags.number(TIFF.TAG_IMAGE_WIDTH, 0);
    int height = tags.number(TIFF.TAG_IMAGE_HEIGHT, 0);
    int bands = tags.number(TIFF.TAG_SAMPLES_PER_PIXEL, 1);
    int tileWidth = tags.number(TIFF.TAG_TILE_WIDTH, width);
    int stripRows = Math.min(height, tags.number(TIFF.TAG_ROWS_PER_STRIP, height));
    int tileHeight = tags.number(TIFF.TAG_TILE_HEIGTH, stripRows);
    if (Math.min(Math.min(width, height), Math.min(bands, Math.min(tileWidth, tileHeight))) < 1) {
      throw RasterException.damaged(name, "the size of its image or tiles is missing or 0");
    }
    if (Math.max(Math.max(width, height), Math.max(tileWidth, tileHeight)) > LONGEST_SIDE
        || bands > MOST_BANDS) {
      throw new RasterException(
          name, "it claims a side of over " + LONGEST_SIDE + " pixels, or over 65535 bands");
    }
    int interleaved = tags.number(TIFF.TAG_PLANAR_CONFIGURATION, 1) == SEPARATE_PLANES ? 1 : bands;
    int bits = tags.number(TIFF.TAG_BITS_PER_SAMPLE, 1);
    double rowBytes = (double) tileWidth * interleaved * Math.max(1, bits / 8.0);
    if (rowBytes > LONGEST_ROW || rowBytes * Math.min(height, tileHeight) > LARGEST_TILE) {
      throw new RasterException(
          name,
          "its tiles or strips are too large (over 4 GB, or 16 MB a row); convert it with"
              + " gdal_translate -co TILED=YES -co INTERLEAVE=BAND");
    }
    TiffCompression codec = TiffCompression.of(tags.number(TIFF.TAG_COMPRESSION, 1), name);
    SampleType type = type(tags, bits, name);
    int predictor = codec.predicts() ? tags.number(TIFF.TAG_PREDICTOR, NO_PREDICTOR) : NO_PREDICTOR;
    if (predictor < NO_PREDICTOR
        || predictor > FLOATING_POINT_PREDICTOR
        || (predictor != NO_PREDICTOR && bits % 8 != 0)
        || tags.number(TIFF.TAG_FILL_ORDER, 1) != 1
        || tags.number(TIFF.TAG_PHOTOMETRIC_INTERPRETATION, 1) == YCBCR) {
      throw new Unsupported(name, "a TIFF with a rare predictor, bit order or colour space");
    }
    return new TiffLayout(
        width,
        height,
        bands,
        interleaved,
        tileWidth,
        tileHeight,
        bits,
        type,
        tags.order(),
        codec,
        predictor);
  }

  private static SampleType type(TiffTags tags, int bits, String name) throws RasterException {
    int format = tags.number(TIFF.TAG_SAMPLE_FORMAT, 1);
    if (format == 5 || format == 6) {
      throw new RasterException(name, "it holds complex numbers; compute their amplitude first");
    }
    if (Arrays.stream(tags.numbers(TIFF.TAG_BITS_PER_SAMPLE)).allMatch(each -> each == bits)) {
      if (format == 1 && bits > 0 && bits < 16) {
        return bits <= 8 ? SampleType.UINT8 : SampleType.UINT16;
      }
      for (SampleType type : SampleType.values()) {
        if (SampleBytes.format(type) == format && 8 * SampleBytes.size(type) == bits) {
          return type;
        }
      }
    }
    throw new Unsupported(name, "a TIFF with samples of " + bits + " bits");
  }

  int across() {
    return (width + tileWidth - 1) / tileWidth;
  }

  int down() {
    return (height + tileHeight - 1) / tileHeight;
  }

  long tiles() {
    return (long) across() * down() * (bands / interleaved);
  }

  int tile(int band, int tileColumn, int tileRow) {
    return (band / interleaved * down() + tileRow) * across() + tileColumn;
  }

  /** The stored bytes of one row of a tile. */
  int rowBytes() {
    return (tileWidth * interleaved * bits + 7) / 8;
  }
}

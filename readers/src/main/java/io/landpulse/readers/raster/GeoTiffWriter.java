package io.landpulse.readers.raster;

import com.twelvemonkeys.imageio.metadata.Entry;
import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import com.twelvemonkeys.imageio.metadata.tiff.TIFFEntry;
import com.twelvemonkeys.imageio.metadata.tiff.TIFFWriter;
import io.landpulse.readers.raster.Raster.SampleType;
import io.landpulse.schemas.Grid;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.UUID;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.zip.Deflater;
import javax.imageio.stream.FileImageOutputStream;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.jspecify.annotations.Nullable;

/** Writes a tiled, compressed GeoTIFF of one band, with one tile in memory at a time. */
public final class GeoTiffWriter {
  /** The side of a tile, in pixels. */
  public static final int TILE = 256;

  private final String crs;
  private final double[] tiePoint;
  private final double[] scale;
  private final int width;
  private final int height;
  private final SampleType type;
  private @Nullable Double nodata;
  private @Nullable String description;
  private Map<Integer, Integer> colours = Map.of();
  private long classicLimit = 4_000_000_000L;

  /** Gives the pixels. Tiles are asked for row by row, from the top left. */
  @FunctionalInterface
  public interface PixelSource {
    /**
     * Fills a window of the image, whose top left pixel is column 0 and row 0. The array has {@code
     * width * height} values, row by row, and starts as no-data (or 0). Values are rounded to the
     * nearest that the type holds, and NaN becomes no-data.
     */
    void fill(int column, int row, int width, int height, double[] into) throws IOException;
  }

  /** An image whose top left pixel is the grid's {@code column} and {@code row}. */
  public GeoTiffWriter(Grid grid, int column, int row, int width, int height, SampleType type) {
    if (width < 1 || height < 1) {
      throw new IllegalArgumentException("an image needs at least one pixel");
    }
    crs = grid.crs();
    tiePoint = new double[] {0, 0, 0, grid.x(column), grid.y(row), 0};
    scale = new double[] {grid.pixelWidth(), grid.pixelHeight(), 0};
    this.width = width;
    this.height = height;
    this.type = type;
  }

  public GeoTiffWriter nodata(double value) {
    nodata = value;
    return this;
  }

  /** The band's name in a GIS. */
  public GeoTiffWriter description(String text) {
    description = text;
    return this;
  }

  /** A colour table for {@code UINT8} or {@code UINT16}: each value's 0xRRGGBB, black if absent. */
  public GeoTiffWriter colours(Map<Integer, Integer> byValue) {
    if (type != SampleType.UINT8 && type != SampleType.UINT16) {
      throw new IllegalArgumentException("only UINT8 and UINT16 have colour tables");
    }
    colours = Map.copyOf(byValue);
    return this;
  }

  /** The size before compression from which the file is a BigTIFF. */
  GeoTiffWriter bigFrom(long bytes) {
    classicLimit = bytes;
    return this;
  }

  /** Replaces the file once it is whole; a failure leaves what was there. */
  public void write(Path file, PixelSource source) throws IOException {
    SortedMap<Integer, Number> keys = GeoKeys.of(crs);
    if (keys == null) {
      throw new RasterException(
          file.toString(), "the CRS " + crs + " cannot be written to a GeoTIFF");
    }
    Path partial = Files.createFile(file.resolveSibling("." + UUID.randomUUID() + ".partial"));
    Deflater deflater = new Deflater();
    try {
      try (ImageOutputStream out = new FileImageOutputStream(partial.toFile())) {
        write(out, keys, source, deflater);
      }
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      deflater.end();
      Files.deleteIfExists(partial);
    }
  }

  private void write(
      ImageOutputStream out, SortedMap<Integer, Number> keys, PixelSource source, Deflater deflater)
      throws IOException {
    int across = (width + TILE - 1) / TILE;
    long[] offsets = new long[Math.multiplyExact(across, (height + TILE - 1) / TILE)];
    long[] lengths = new long[offsets.length];
    // The header comes first, for readers over HTTP. Its size does not depend on the offsets.
    out.write(header(keys, offsets, lengths));
    double blank = nodata == null ? 0 : nodata;
    byte[] empty = null;
    for (int tile = 0; tile < offsets.length; tile++) {
      int column = tile % across * TILE;
      int row = tile / across * TILE;
      int columns = Math.min(TILE, width - column);
      int rows = Math.min(TILE, height - row);
      double[] values = new double[columns * rows];
      Arrays.fill(values, blank);
      source.fill(column, row, columns, rows, values);
      // Most tiles of a map of alerts are empty, so an empty tile is compressed only once.
      boolean isEmpty = values.length == TILE * TILE && holdsOnly(values, blank);
      byte[] packed = isEmpty && empty != null ? empty : pack(values, columns, deflater);
      empty = isEmpty ? packed : empty;
      offsets[tile] = out.getStreamPosition();
      lengths[tile] = packed.length;
      out.write(packed);
    }
    out.seek(0);
    out.write(header(keys, offsets, lengths));
  }

  private static boolean holdsOnly(double[] values, double only) {
    for (double value : values) {
      if (Double.compare(value, only) != 0) {
        return false;
      }
    }
    return true;
  }

  private boolean differenced() {
    return type != SampleType.FLOAT32 && type != SampleType.FLOAT64;
  }

  private byte[] pack(double[] values, int columns, Deflater deflater) {
    int size = SampleBytes.size(type);
    byte[] raw = new byte[TILE * TILE * size];
    for (int row = 0; row < values.length / columns; row++) {
      long before = 0;
      for (int column = 0; column < columns; column++) {
        double value = values[row * columns + column];
        long bits = SampleBytes.bits(type, Double.isNaN(value) && nodata != null ? nodata : value);
        SampleBytes.set(raw, row * TILE + column, size, bits - before);
        before = differenced() ? bits : 0;
      }
    }
    deflater.reset();
    deflater.setInput(raw);
    deflater.finish();
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    byte[] buffer = new byte[16 << 10];
    while (!deflater.finished()) {
      packed.write(buffer, 0, deflater.deflate(buffer));
    }
    return packed.toByteArray();
  }

  private byte[] header(SortedMap<Integer, Number> keys, long[] offsets, long[] lengths)
      throws IOException {
    boolean big = (long) offsets.length * TILE * TILE * SampleBytes.size(type) >= classicLimit;
    List<Entry> tags = new ArrayList<>(geoKeys(keys));
    tags.add(new TIFFEntry(TIFF.TAG_IMAGE_WIDTH, TIFF.TYPE_LONG, width));
    tags.add(new TIFFEntry(TIFF.TAG_IMAGE_HEIGHT, TIFF.TYPE_LONG, height));
    tags.add(shortEntry(TIFF.TAG_BITS_PER_SAMPLE, 8 * SampleBytes.size(type)));
    tags.add(shortEntry(TIFF.TAG_SAMPLE_FORMAT, SampleBytes.format(type)));
    tags.add(shortEntry(TIFF.TAG_SAMPLES_PER_PIXEL, 1));
    tags.add(shortEntry(TIFF.TAG_PLANAR_CONFIGURATION, 1));
    tags.add(shortEntry(TIFF.TAG_COMPRESSION, 8));
    tags.add(
        shortEntry(
            TIFF.TAG_PREDICTOR,
            differenced() ? TiffLayout.HORIZONTAL_PREDICTOR : TiffLayout.NO_PREDICTOR));
    tags.add(shortEntry(TIFF.TAG_PHOTOMETRIC_INTERPRETATION, colours.isEmpty() ? 1 : 3));
    tags.add(shortEntry(TIFF.TAG_TILE_WIDTH, TILE));
    tags.add(shortEntry(TIFF.TAG_TILE_HEIGTH, TILE));
    tags.add(new TIFFEntry(TIFF.TAG_TILE_OFFSETS, big ? TIFF.TYPE_LONG8 : TIFF.TYPE_LONG, offsets));
    tags.add(new TIFFEntry(TIFF.TAG_TILE_BYTE_COUNTS, TIFF.TYPE_LONG, lengths));
    tags.add(new TIFFEntry(TiffTags.PIXEL_SCALE, TIFF.TYPE_DOUBLE, scale));
    tags.add(new TIFFEntry(TiffTags.TIE_POINTS, TIFF.TYPE_DOUBLE, tiePoint));
    if (nodata != null) {
      String text = nodata.toString().replaceFirst("\\.0$", "").replace("NaN", "nan");
      tags.add(new TIFFEntry(TiffTags.GDAL_NODATA, TIFF.TYPE_ASCII, text));
    }
    if (description != null) {
      tags.add(
          new TIFFEntry(TiffTags.GDAL_METADATA, TIFF.TYPE_ASCII, GdalTags.describe(description)));
    }
    if (!colours.isEmpty()) {
      tags.add(new TIFFEntry(TIFF.TAG_COLOR_MAP, TIFF.TYPE_SHORT, colourMap()));
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      out.setByteOrder(ByteOrder.LITTLE_ENDIAN);
      new TIFFWriter(big ? 8 : 4).write(tags, out);
    }
    return bytes.toByteArray();
  }

  private static Entry shortEntry(int tag, int value) {
    return new TIFFEntry(tag, TIFF.TYPE_SHORT, value);
  }

  private static List<Entry> geoKeys(SortedMap<Integer, Number> keys) {
    IntStream.Builder directory = IntStream.builder().add(1).add(1).add(0).add(keys.size());
    DoubleStream.Builder doubles = DoubleStream.builder();
    int count = 0;
    for (Map.Entry<Integer, Number> key : keys.entrySet()) {
      if (key.getValue() instanceof Double value) {
        directory.add(key.getKey()).add(TiffTags.GEO_DOUBLES).add(1).add(count++);
        doubles.add(value);
      } else {
        directory.add(key.getKey()).add(0).add(1).add(key.getValue().intValue());
      }
    }
    Entry codes = new TIFFEntry(TiffTags.GEO_KEYS, TIFF.TYPE_SHORT, directory.build().toArray());
    return count == 0
        ? List.of(codes)
        : List.of(
            codes,
            new TIFFEntry(TiffTags.GEO_DOUBLES, TIFF.TYPE_DOUBLE, doubles.build().toArray()));
  }

  /** Builds TIFF's colour map: all reds, then all greens, then all blues, of 16 bits each. */
  private int[] colourMap() {
    int values = 1 << (8 * SampleBytes.size(type));
    int[] map = new int[3 * values];
    colours.forEach(
        (value, rgb) -> {
          for (int channel = 0; channel < 3; channel++) {
            map[channel * values + value] = (rgb >> (16 - 8 * channel) & 0xFF) * 257;
          }
        });
    return map;
  }
}

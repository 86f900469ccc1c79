package io.landpulse.readers.raster;

import io.landpulse.readers.raster.Raster.SampleType;
import io.landpulse.readers.testing.GdalTools;
import io.landpulse.schemas.Grid;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Simulated images whose every pixel is known. */
final class Images {
  static final Grid UTM = new Grid("EPSG:32631", 20, 20, 0, 0);

  private Images() {}

  /** From 0 to 30,010: noise, with runs of one value for the compressors. */
  static int value(int column, int row) {
    return row % 16 < 4
        ? row
        : Math.floorMod(column * column * 31 + row * row * 7919 + column * row, 30011);
  }

  static GeoTiffWriter writer(Grid grid, int width, int height, SampleType type) {
    return new GeoTiffWriter(grid, 30_000, -250_000, width, height, type);
  }

  static void fill(int column, int row, int width, int height, double[] into) {
    for (int i = 0; i < width * height; i++) {
      into[i] = value(column + i % width, row + i / width);
    }
  }

  static Path write(Path folder, int width, int height) throws IOException {
    Path file = folder.resolve("source.tif");
    writer(UTM, width, height, SampleType.UINT16).write(file, Images::fill);
    return file;
  }

  static float[] expected(int column, int row, int width, int height) {
    float[] values = new float[width * height];
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) value(column + i % width, row + i / width);
    }
    return values;
  }

  static Path translate(Path source, String options) throws IOException {
    Path target = Files.createTempFile(source.getParent(), "made", ".tif");
    List<Object> command = new ArrayList<>(List.of("gdal_translate", "-q", source, target));
    command.addAll(List.of(options.split(" +", -1)));
    GdalTools.run(command.toArray());
    return target;
  }

  /** With no GDAL to fall back on. */
  static Raster open(Path file) throws IOException {
    return Rasters.open(file.toUri(), RemoteAccess.DEFAULT, "", file.getParent());
  }

  static float[] read(Raster raster, int band, int column, int row, int width, int height)
      throws IOException {
    float[] values = new float[width * height];
    raster.read(band, column, row, width, height, values);
    return values;
  }

  static float[] all(Raster raster) throws IOException {
    return read(raster, 0, 0, 0, raster.info().width(), raster.info().height());
  }
}

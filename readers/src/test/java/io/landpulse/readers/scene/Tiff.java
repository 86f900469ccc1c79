package io.landpulse.readers.scene;

import io.landpulse.readers.raster.GeoTiffWriter;
import io.landpulse.readers.raster.Raster.SampleType;
import io.landpulse.schemas.Grid;
import java.io.IOException;
import java.nio.file.Path;

/** Writes simulated rasters with one size and place. */
public record Tiff(String crs, double pixel, double left, double top, int width, int height) {
  public static final String UTM = "EPSG:32631";
  public static final double LEFT = 640_000;
  public static final double TOP = 5_120_000;

  /** Gives the value of each pixel. */
  public interface Values {
    double at(int x, int y);
  }

  /** The corner is that of a block of 64 pixels of 10 or 20 m. */
  public static Tiff of(double pixel, int width, int height) {
    return new Tiff(UTM, pixel, LEFT, TOP, width, height);
  }

  public Tiff moved(double east, double south) {
    return new Tiff(crs, pixel, left + east, top - south, width, height);
  }

  public GeoTiffWriter writer(SampleType type) {
    double x = left - Math.floor(left / pixel + 1e-9) * pixel;
    double y = top - Math.floor(top / pixel + 1e-9) * pixel;
    Grid grid = new Grid(crs, pixel, pixel, Math.max(0, x), Math.max(0, y));
    int column = (int) Math.round((left - x) / pixel);
    return new GeoTiffWriter(
        grid, column, (int) Math.round((y - top) / pixel), width, height, type);
  }

  public Path write(Path file, Values values) throws IOException {
    return write(writer(SampleType.UINT16), file, values);
  }

  /** The values run row by row, and repeat. */
  public Path write(Path file, double... values) throws IOException {
    return write(file, (x, y) -> values[(y * width + x) % values.length]);
  }

  public static Path write(GeoTiffWriter writer, Path file, Values values) throws IOException {
    writer.write(
        file,
        (column, row, width, height, into) -> {
          for (int i = 0; i < width * height; i++) {
            into[i] = values.at(column + i % width, row + i / width);
          }
        });
    return file;
  }
}

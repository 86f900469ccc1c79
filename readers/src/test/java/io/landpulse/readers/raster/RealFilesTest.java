package io.landpulse.readers.raster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.landpulse.readers.testing.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Real files against what GDAL read from them. GeoTiff itself never calls GDAL. */
class RealFilesTest {
  private static Raster open(String name) throws IOException {
    Path path = Shared.path("data/" + name);
    return new GeoTiff(new FileBytes(path, name), TileCache.SHARED);
  }

  @TestFactory
  Stream<DynamicTest> givesWhatGdalGives() throws IOException {
    var lines = Files.readAllLines(Shared.path("data/geotiff/expected.csv"));
    assertThat(lines).hasSize(13);
    return lines.stream()
        .skip(1)
        .map(line -> line.split(",", -1))
        .map(cells -> DynamicTest.dynamicTest(cells[0], () -> check(cells)));
  }

  private static void check(String[] cells) throws IOException {
    if (Double.parseDouble(cells[10]) != 0) {
      assertThatThrownBy(() -> open("geotiff/" + cells[0]))
          .hasMessageContainingAll(cells[0], "rotated", "gdalwarp");
      return;
    }
    try (Raster raster = open("geotiff/" + cells[0])) {
      Raster.Info info = raster.info();
      assertThat(info.width() + "," + info.height() + "," + info.bands().size())
          .isEqualTo(cells[1] + "," + cells[2] + "," + cells[3]);
      assertThat(info.type().name())
          .isEqualTo(cells[4].replace("Byte", "UInt8").toUpperCase(Locale.ROOT));
      assertThat(info.crs())
          .isEqualTo(cells[7].isEmpty() ? "+proj=sinu +R=6371007.181" : "EPSG:" + cells[7]);
      assertThat(new double[] {info.left(), info.pixelWidth(), info.top(), -info.pixelHeight()})
          .containsExactly(
              Stream.of(8, 9, 11, 13).mapToDouble(i -> Double.parseDouble(cells[i])).toArray(),
              within(1e-9));
      assertThat(String.valueOf(info.nodata()))
          .isEqualTo(cells[14].isEmpty() ? "null" : Double.valueOf(cells[14]).toString());
      float[] values = new float[info.width() * info.height()];
      raster.read(0, 0, 0, info.width(), info.height(), values);
      double sum = 0;
      int count = 0;
      for (float value : values) {
        if (!Float.isNaN(value) && (info.nodata() == null || value != info.nodata())) {
          sum += value;
          count++;
        }
      }
      assertThat(count).isEqualTo(Integer.parseInt(cells[16]));
      assertThat(sum).isCloseTo(Double.parseDouble(cells[15]), within(1e-3));
    }
  }

  @Test
  void readsDescriptionScaleAndOffset() throws IOException {
    try (Raster raster = open("geotiff/modis-int16-sinusoidal.tif")) {
      assertThat(raster.info().bands())
          .containsExactly(new Raster.Band("Nadir_Reflectance_Band1", 0.0001, 0.0));
    }
  }

  @Test
  void keepsOnlyThePixelsOfAStackWhoseOneTileHolds288Megabytes() throws IOException {
    TileCache cache = new TileCache(1 << 20);
    Path path = Shared.path("data/somalia/ndvi-stack.tif");
    try (Raster raster = new GeoTiff(new FileBytes(path, "stack"), cache)) {
      assertThat(raster.info().bands()).hasSize(275);
      assertThat(raster.info().bands().get(1).description()).isEqualTo("X2000.03.05");
      float[] values = new float[25];
      raster.read(2, 0, 0, 5, 5, values);
      // The least and the greatest that gdalinfo reports for the third band.
      assertThat(values).contains(3788, 4767);
      assertThat(cache.used()).isBetween(275L * 100, 275L * 400);
    }
    assertThat(cache.used()).isZero();
  }
}

package io.landpulse.readers.raster;

import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.readers.raster.Raster.SampleType;
import io.landpulse.readers.testing.GdalTools;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files as GDAL writes them. */
class GeoTiffTest {
  private static final String THREE = " -b 1 -b 1 -b 1 -scale_2 0 1 1 2 -scale_3 0 9 0 3";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-co COMPRESS=NONE -co BLOCKYSIZE=200",
        "-co COMPRESS=LZW -co BLOCKYSIZE=200",
        "-co COMPRESS=LZW -co PREDICTOR=2 -co ENDIANNESS=BIG -co TILED=YES" + THREE,
        "-co COMPRESS=PACKBITS -co INTERLEAVE=BAND" + THREE,
        "-co COMPRESS=PACKBITS -co TILED=YES -ot Byte -scale",
        "-co COMPRESS=ZSTD -co PREDICTOR=2 -co BIGTIFF=YES -ot Int16 -scale 0 1 0 -1",
        "-co COMPRESS=DEFLATE -co PREDICTOR=3 -ot Float32 -scale 0 7 -1 0" + " -b 1 -b 1",
        "-co COMPRESS=DEFLATE -co PREDICTOR=3 -co TILED=YES -ot Float64 -scale 0 7 -1 0",
        "-co COMPRESS=DEFLATE -co PREDICTOR=2 -ot Float32 -co BIGTIFF=YES -co ENDIANNESS=BIG",
        "-co COMPRESS=LZW -co PREDICTOR=2 -ot Int32 -scale 0 1 0 -70000",
        "-ot UInt32 -scale 0 1 0 140000 -co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=48",
        "-co NBITS=15" + THREE,
        "-co NBITS=1 -ot Byte -scale 0 30010 0 1",
        "-of COG -co BLOCKSIZE=128"
      })
  void anyWindowHoldsWhatGdalReads(String options) throws IOException {
    Path file = Images.translate(Images.write(folder, 301, 200), options);
    Path raw = Images.translate(file, "-of ENVI -ot Float32 -co INTERLEAVE=BSQ");
    var truth = ByteBuffer.wrap(Files.readAllBytes(raw)).order(ByteOrder.nativeOrder());
    Random random = new Random(1);
    // The small cache splits tiles into slabs and bands into groups, and keeps evicting them.
    for (int capacity : new int[] {60_000, 10_000_000}) {
      TileCache cache = new TileCache(capacity);
      try (Raster raster = new GeoTiff(new FileBytes(file, "made"), cache)) {
        for (int i = 0; i < 30; i++) {
          int band = random.nextInt(raster.info().bands().size());
          int x = i == 0 ? 0 : random.nextInt(301);
          int y = i == 0 ? 0 : random.nextInt(200);
          int width = i == 0 ? 301 : 1 + random.nextInt(301 - x);
          int height = i == 0 ? 200 : 1 + random.nextInt(200 - y);
          float[] expected = new float[width * height];
          for (int r = 0; r < height; r++) {
            truth.asFloatBuffer().get((band * 200 + y + r) * 301 + x, expected, r * width, width);
          }
          assertThat(Images.read(raster, band, x, y, width, height)).isEqualTo(expected);
          assertThat(cache.used()).isLessThanOrEqualTo(capacity);
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"-co TILED=YES", "-co BLOCKYSIZE=1200", "-co BLOCKYSIZE=1"})
  void neighbouringWindowsReadEachByteOnce(String layout) throws IOException {
    Path file = Images.translate(Images.write(folder, 600, 1200), "-co COMPRESS=DEFLATE " + layout);
    long[] read = {0};
    ByteSource counted =
        new ByteSource() {
          final ByteSource disk = new FileBytes(file, "made");

          @Override
          public String name() {
            return disk.name();
          }

          @Override
          public long size() {
            return disk.size();
          }

          @Override
          public void read(long at, byte[] into, int offset, int length, long until)
              throws IOException {
            read[0] += length;
            disk.read(at, into, offset, length, until);
          }

          @Override
          public void close() throws IOException {
            disk.close();
          }
        };
    // Half of what the image takes when decoded.
    try (Raster raster = new GeoTiff(counted, new TileCache(720_000))) {
      read[0] = 0;
      for (int y = 0; y < 1200; y += layout.contains("TILED") ? 32 : 40) {
        for (int x = 0; x < 600; x += 40) {
          assertThat(Images.read(raster, 0, x, y, 40, 16)).isEqualTo(Images.expected(x, y, 40, 16));
        }
      }
    }
    assertThat(read[0]).isLessThan(Files.size(file));
  }

  @Test
  void aSparseTileIsNoData() throws IOException {
    Path file =
        Images.translate(
            Images.write(folder, 10, 10),
            "-srcwin 0 0 600 300 -ot Int16 -a_nodata -9 -co TILED=YES -co SPARSE_OK=YES");
    assertThat(Files.size(file)).isLessThan(2 * 256 * 256 * 2);
    try (Raster raster = Images.open(file)) {
      assertThat(Images.read(raster, 0, 250, 250, 300, 20)).containsOnly(-9);
      assertThat(Images.read(raster, 0, 0, 0, 10, 10)).isEqualTo(Images.expected(0, 0, 10, 10));
    }
  }

  @Test
  void turnsASouthUpFileOver() throws IOException {
    Path file = Images.translate(Images.write(folder, 30, 20), "-a_ullr 100 1000 400 1200");
    try (Raster raster = Images.open(file)) {
      assertThat(raster.info().top()).isEqualTo(1200);
      assertThat(raster.info().pixelHeight()).isEqualTo(10);
      assertThat(Images.read(raster, 0, 7, 1, 1, 3))
          .containsExactly(Images.value(7, 18), Images.value(7, 17), Images.value(7, 16));
    }
  }

  @Test
  void placesAPixelIsPointFileByItsCorner() throws IOException {
    Path file = Images.translate(Images.write(folder, 3, 2), "-mo AREA_OR_POINT=Point");
    assertThat(GdalTools.run("gdalinfo", file)).contains("=Point", "Origin = (600000.0");
    try (Raster raster = Images.open(file)) {
      assertThat(raster.info().left()).isEqualTo(600_000);
      assertThat(raster.info().top()).isEqualTo(5_000_000);
    }
  }

  @ParameterizedTest
  @CsvSource({"-3.4e+38,-3.4e38", "-9999.9,-9999.9", "-3.4028236e38,-3.4028235e38", "-nan,NaN"})
  void noDataEqualsThePixelsThatHoldIt(String tag, float pixel) throws IOException {
    assertThat(GdalTags.nodata(tag, SampleType.FLOAT32, "a")).isEqualTo(Double.valueOf(pixel));
  }

  @ParameterizedTest
  @CsvSource({
    "+proj=sinu +a=6371007.181 +b=6371007.181 +units=m, +proj=sinu +R=6371007.181",
    "+proj=sinu +lon_0=0 +x_0=0 +R=6371007.181, +proj=sinu +R=6371007.181",
    "+proj=utm +zone=21 +south +ellps=WGS84, EPSG:32721",
    "+proj=tmerc +lon_0=3 +k=0.9996 +x_0=500000 +a=6378137 +rf=298.257223563, EPSG:32631",
    "+proj=longlat +ellps=WGS84, EPSG:4326",
    "+proj=aea +lat_0=-12 +lon_0=-54 +lat_1=-2 +lat_2=-22 +x_0=5000000 +ellps=GRS80,"
        + " +proj=aea +lat_0=-12 +lon_0=-54 +lat_1=-2 +lat_2=-22 +x_0=5000000 +ellps=GRS80",
    "+proj=utm +zone=21 +ellps=intl,",
    "+proj=tmerc +lon_0=3 +datum=WGS84 +units=ft,",
    "+proj=robin +datum=WGS84,"
  })
  void namesAUserDefinedCrsOrNone(String written, String expected) throws IOException {
    Path file = folder.resolve("custom.tif");
    GdalTools.run("gdal_translate", "-a_srs", written, Images.write(folder, 3, 2), file);
    try (Raster raster = Images.open(file)) {
      assertThat(raster.info().crs()).isEqualTo(expected);
    }
  }
}

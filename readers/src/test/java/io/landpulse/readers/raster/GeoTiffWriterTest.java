package io.landpulse.readers.raster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.landpulse.readers.raster.Raster.SampleType;
import io.landpulse.readers.testing.GdalTools;
import io.landpulse.schemas.Grid;
import io.landpulse.spatial.geo.Crs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GeoTiffWriterTest {
  private Path file;

  @BeforeEach
  void name(@TempDir Path folder) {
    file = folder.resolve("map.tif");
  }

  /** A warning from GDAL would make this invalid JSON. */
  private JsonNode gdalinfo() throws IOException {
    return new ObjectMapper().readTree(GdalTools.run("gdalinfo", "-json", "-checksum", file));
  }

  @ParameterizedTest
  @CsvSource({
    "UINT8, 255, 0, 254, false",
    "UINT16, 0, 1, 65535, true",
    "INT16, -32768, -32767, 32767, false",
    "INT32, -1, -2147483648, 20260101, true",
    "FLOAT32, NaN, -0.25, 1.5, false"
  })
  void valuesComeBack(SampleType type, double nodata, double low, double high, boolean big)
      throws IOException {
    Images.writer(Images.UTM, 800, 300, type)
        .nodata(nodata)
        .description("a <b> & é")
        .bigFrom(big ? 0 : Long.MAX_VALUE)
        .write(
            file,
            (column, row, width, height, into) -> {
              if (column == 768 && row == 256) {
                System.arraycopy(new double[] {low, high, Double.NaN}, 0, into, width, 3);
              }
            });
    assertThat(Files.readAllBytes(file)[2]).isEqualTo((byte) (big ? 43 : 42));
    try (Raster raster = Images.open(file)) {
      assertThat(raster.info().bands().get(0).description()).isEqualTo("a <b> & é");
      assertThat(Images.read(raster, 0, 767, 257, 4, 1))
          .containsExactly((float) nodata, (float) low, (float) high, (float) nodata);
      assertThat(Images.read(raster, 0, 0, 0, 800, 256)).containsOnly((float) nodata);
    }
    JsonNode band = gdalinfo().at("/bands/0");
    assertThat(band.path("description").asText()).isEqualTo("a <b> & é");
    assertThat(band.path("noDataValue").asText())
        .matches(text -> Double.valueOf(text).equals(nodata));
    assertThat(Double.valueOf(GdalTools.run("gdallocationinfo", "-valonly", file, 769, 257)))
        .isEqualTo(high);
  }

  @ParameterizedTest
  @CsvSource({
    "EPSG:32631, 20",
    "EPSG:3857, 20",
    "EPSG:3035, 20",
    "EPSG:4326, 0.0002",
    "+proj=sinu +R=6371007.181, 23.1656",
    "+proj=longlat +ellps=GRS80, 0.0002",
    "+proj=tmerc +lon_0=19 +k=0.9993 +x_0=500000 +y_0=-5300000 +ellps=GRS80, 2",
    "+proj=laea +lat_0=5 +lon_0=20 +datum=WGS84, 2",
    "+proj=lcc +lat_0=40 +lon_0=-96 +lat_1=20 +lat_2=60 +x_0=1000 +datum=WGS84, 2",
    "+proj=aea +lat_0=-12 +lon_0=-54 +lat_1=-2 +lat_2=-22 +y_0=1000 +ellps=GRS80, 2"
  })
  void gdalPlacesItWhereWeDo(String crs, double pixel) throws IOException {
    Grid grid = new Grid(crs, pixel, pixel, pixel / 4, 0);
    Images.writer(grid, 30, 20, SampleType.UINT16).write(file, Images::fill);
    try (Raster raster = Images.open(file)) {
      assertThat(raster.info().crs()).isEqualTo(crs);
    }
    JsonNode info = gdalinfo();
    JsonNode corner = info.at("/wgs84Extent/coordinates/0/2");
    assertThat(new double[] {corner.get(0).asDouble(), corner.get(1).asDouble()})
        .containsExactly(Crs.find(crs).toLonLat(grid.x(30_030), grid.y(-249_980)), within(3e-7));
    if (crs.startsWith("EPSG:")) {
      assertThat(info.at("/coordinateSystem/wkt").asText())
          .endsWith("ID[\"EPSG\"," + crs.substring(5) + "]]");
    }
  }

  @Test
  void writesAColourTable() throws IOException {
    Images.writer(Images.UTM, 3, 2, SampleType.UINT8)
        .colours(Map.of(2, 0xFF8001))
        .write(file, Images::fill);
    assertThat(gdalinfo().at("/bands/0/colorTable/entries/2")).hasToString("[255,128,1,255]");
  }

  @Test
  void aFailureLeavesTheOldFileAndNothingElse() throws IOException {
    Files.writeString(file, "old");
    GeoTiffWriter.PixelSource failing =
        (column, row, width, height, into) -> {
          throw new IOException("no data");
        };
    assertThatThrownBy(() -> Images.writer(Images.UTM, 3, 2, SampleType.UINT8).write(file, failing))
        .hasMessage("no data");
    Grid odd = new Grid("+proj=robin +datum=WGS84", 20, 20, 0, 0);
    assertThatThrownBy(() -> Images.writer(odd, 3, 2, SampleType.UINT8).write(file, Images::fill))
        .hasMessageContaining("+proj=robin +datum=WGS84 cannot be written");
    assertThat(file).hasContent("old");
    assertThat(file.getParent().toFile().list()).containsExactly("map.tif");
  }
}

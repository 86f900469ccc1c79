package io.landpulse.app.analysis.export;

import static io.landpulse.model.engine.PixelState.COLLECTING;
import static io.landpulse.model.engine.PixelState.EXCLUDED;
import static io.landpulse.model.engine.PixelState.MONITORING;
import static io.landpulse.schemas.Alert.Status.CONFIRMED;
import static io.landpulse.schemas.Alert.Status.ENDED;
import static io.landpulse.schemas.Alert.Status.PROVISIONAL;
import static io.landpulse.schemas.Alert.Status.RETRACTED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.landpulse.model.failure.Failure;
import io.landpulse.readers.testing.GdalTools;
import io.landpulse.schemas.Grid;
import io.landpulse.schemas.GridPixel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the files hold, as GDAL reads them. */
@Tag("slow")
class ExportTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  @TempDir Path folder;

  private Path map(String theme) {
    return folder.resolve("d_e32631_20_" + theme + ".tif");
  }

  private List<String> values(String theme) {
    return GdalTools.run(
            "gdal_translate",
            "-q",
            "-of",
            "XYZ",
            "-co",
            "SIGNIFICANT_DIGITS=8",
            map(theme),
            "/vsistdout/")
        .lines()
        .map(line -> line.substring(line.lastIndexOf(' ') + 1))
        .map(value -> value.contains(".") ? Float.valueOf(value).toString() : value)
        .toList();
  }

  // The x and y of each place are from the projections' formulas, not from our own code.
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "EPSG:32631;20;20;0;0 | 500005 | 4982950 | 3.00006 | 45 | +proj=utm +zone=31 +datum=WGS84",
        "EPSG:32721;30;30;15;5 | 500001 | 8894588 | -57 | -10 | +proj=utm +zone=21 +south +datum=WGS84",
        "EPSG:4326;0.0005;0.0005;0;0 | 43.1001 | 2.4001 | 43.1001 | 2.4001 | +proj=longlat +datum=WGS84",
        "+proj=sinu +R=6371007.181;231.656358264;231.656358264;100;100 | 2223901 | 6671703 | 40 | 60 | +proj=sinu +lon_0=0 +x_0=0 +y_0=0 +R=6371007.181"
      })
  void gdalOpensEveryFileInTheRightPlace(
      String text, double x, double y, double lon, double lat, String proj) throws IOException {
    Grid grid = Grid.parse(text);
    GridPixel at = grid.pixelAt(x, y);
    Export.Outcome outcome =
        new Stand(new GridPixel(grid, at.column() - 260, at.row() - 3))
            .cover(0, 0, 300, 7, MONITORING)
            .clear(259, 2, 3, 3, "2019-03-01")
            .alert(260, 3, 3, CONFIRMED, "2019-03-01", -0.5)
            .write(folder);
    assertThat(outcome.warnings()).isEmpty();
    assertThat(outcome.files()).hasSize(11);
    for (Path file : outcome.files()) {
      String name = file.getFileName().toString();
      if (name.endsWith(".tif")) {
        JsonNode info = JSON.readTree(GdalTools.run("gdalinfo", "-json", "-proj4", file));
        assertThat(info.at("/coordinateSystem/proj4").asText()).startsWith(proj);
        assertThat(info.get("size")).hasToString("[300,7]");
        assertThat(info.at("/geoTransform/0").asDouble())
            .isCloseTo(grid.x(at.column() - 260), within(1e-6));
        assertThat(info.at("/geoTransform/3").asDouble())
            .isCloseTo(grid.y(at.row() - 3), within(1e-6));
        assertThat(info.at("/bands/0/description").asText()).isNotBlank();
        assertThat(info.at("/bands/0/noDataValue").isMissingNode()).isFalse();
        assertThat(info.at("/bands/0").has("colorTable")).isEqualTo(name.endsWith("state.tif"));
      } else if (name.endsWith(".png")) {
        assertThat(GdalTools.run("gdalinfo", file)).contains("Driver: PNG");
      } else {
        assertFeaturesAt(file, lon, lat, grid.crs().contains("sinu") ? 0.003 : 0.0004);
      }
    }
    Path magnitude = folder.resolve("d_" + grid.name() + "_magnitude.tif");
    assertThat(GdalTools.run("gdallocationinfo", "-valonly", "-wgs84", magnitude, lon, lat))
        .isEqualToIgnoringNewLines("-0.5");
  }

  private static void assertFeaturesAt(Path file, double lon, double lat, double near) {
    String info =
        file.toString().endsWith(".csv")
            ? GdalTools.run(
                "ogrinfo",
                "-al",
                "-so",
                "-oo",
                "X_POSSIBLE_NAMES=lon",
                "-oo",
                "Y_POSSIBLE_NAMES=lat",
                file,
                "-spat",
                lon - near,
                lat - near,
                lon + near,
                lat + near)
            : GdalTools.run(
                "ogrinfo",
                "-al",
                "-so",
                file,
                "-spat",
                lon - near,
                lat - near,
                lon + near,
                lat + near);
    assertThat(info).containsPattern("Feature Count: [1-9]\n").doesNotContain("Warning", "ERROR");
    assertThat(info.contains("ID[\"EPSG\",4326]")).isEqualTo(file.toString().endsWith("json"));
  }

  @Test
  void aPixelShowsItsFirstConfirmedAlertOrElseItsProvisionalOne() throws IOException {
    new Stand()
        .cover(0, 0, 4, 1, MONITORING)
        .cover(4, 0, 1, 1, COLLECTING)
        .cover(6, 0, 1, 1, EXCLUDED)
        .alert(0, 0, 1, CONFIRMED, "2020-01-01", -0.5)
        .alert(0, 0, 3, ENDED, "2015-02-24", -0.25)
        .alert(0, 0, 1, PROVISIONAL, "2021-01-01", -0.75)
        .alert(1, 0, 1, PROVISIONAL, "2015-01-01", -0.5)
        .alert(2, 0, 2, RETRACTED, "2019-01-01", -0.5)
        .alert(2, 0, 1, CONFIRMED, "2019-01-01", -0.5)
        .alert(3, 0, 1, CONFIRMED, "2015-01-02", 0)
        .write(folder);
    assertThat(Files.readAllLines(folder.resolve("d_alerts.csv"))).hasSize(1 + 5);
    assertThat(values("break-date"))
        .containsExactly("20150306", "0", "0", "20150112", "0", "0", "0");
    assertThat(values("gfw")).containsExactly("30055", "20001", "0", "30002", "0", "0", "0");
    assertThat(values("magnitude"))
        .containsExactly("-0.25", "nan", "nan", "0", "nan", "nan", "nan");
    assertThat(values("state")).containsExactly("2", "2", "2", "2", "1", "0", "4");
    assertThat(values("history-days")).containsExactly("731", "731", "731", "731", "0", "0", "0");
    assertThat(values("sigma"))
        .containsExactly("0.02", "0.02", "0.02", "0.02", "nan", "nan", "nan");
  }

  @Test
  void datesThatTheGfwCodeCannotHoldAreKeptAtItsEndsWithAWarning() {
    Export.Outcome outcome =
        new Stand()
            .clear(0, 0, 1, 1, "2011-02-02")
            .clear(1, 0, 1, 1, "2042-05-17")
            .clear(2, 0, 1, 1, "2050-01-01")
            .write(folder);
    assertThat(outcome.warnings()).singleElement().asString().contains("2014-12-31", "2 alerts");
    assertThat(values("gfw")).containsExactly("30000", "39999", "39999");
    assertThat(values("break-date")).startsWith("20110212");
  }

  @Test
  void farApartPlotsGetSmallFilesAndLeftOversAreNamed() throws IOException {
    new Stand().cover(0, 0, 5, 5, MONITORING).write(folder);
    Export.Outcome outcome =
        new Stand()
            .clear(0, 0, 5, 5, "2019-03-01")
            .clear(-9000, 100_000, 4, 3, "2019-03-01")
            .write(folder);
    assertThat(outcome.files()).hasSize(4 + 2 * 7);
    assertThat(outcome.summary().get(0)).contains("37 standing alerts, 2 patches, maps of 2 areas");
    assertThat(outcome.warnings()).singleElement().asString().contains("7 maps from an earlier");
    assertThat(Files.size(map("part2_gfw"))).isLessThan(5000);
    assertThat(GdalTools.run("gdalinfo", map("part2_gfw"))).contains("Size is 4, 3");
  }

  @Test
  void aFailedExportLeavesTheLastOneAsItWas() throws IOException {
    new Stand().cover(0, 0, 5, 5, MONITORING).write(folder);
    Files.delete(map("gfw"));
    Files.createDirectory(map("gfw"));
    String[] before = folder.toFile().list();
    Stand next = new Stand().clear(0, 0, 5, 5, "2019-03-01");
    assertThatThrownBy(() -> next.write(folder))
        .isInstanceOf(Failure.class)
        .hasMessageContaining("gfw.tif: a folder has that name");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder(before);
    assertThat(Files.readAllLines(folder.resolve("d_alerts.csv"))).hasSize(1);
    assertThat(JSON.readTree(folder.resolve("d_alerts.geojson").toFile()).get("features"))
        .isEmpty();
  }

  @Test
  void moreAlertsThanOnePageAreEachWrittenOnce() throws IOException {
    new Stand().clear(0, 0, 70, 70, "2019-03-01").write(folder);
    assertThat(Files.readAllLines(folder.resolve("d_alerts.csv")).stream().distinct().count())
        .isEqualTo(4901);
    assertThat(JSON.readTree(folder.resolve("d_alerts.geojson").toFile()).get("features").size())
        .isEqualTo(4900);
    assertThat(Files.readAllLines(folder.resolve("d_patches.csv")))
        .hasSize(2)
        .last()
        .asString()
        .contains(",4900,196.0,");
  }
}

package io.landpulse.spatial.geo;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.landpulse.model.failure.Failure;
import io.landpulse.schemas.BlockKey;
import io.landpulse.schemas.Grid;
import io.landpulse.schemas.GridPixel;
import io.landpulse.spatial.geo.Area.Bounds;
import io.landpulse.spatial.geo.Area.Window;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AreaTest {
  private static final Grid DEGREES = new Grid("EPSG:4326", 1, 1, 0, 0);
  // Longitudes and latitudes 0 to 16.
  private static final BlockKey BLOCK = new BlockKey(DEGREES, 16, 0, -1);
  private static final String RING = "[[1,1],[5,1],[5,4],[1,4],[1,1]]";
  private static final String POLYGON = "{'type':'Polygon','coordinates':[" + RING + "]}";
  private static final String FEATURE =
      "{'type':'Feature','name':'Pará','geometry':" + POLYGON + "}";

  @TempDir Path folder;

  private Area read(String json, Charset charset) throws IOException {
    return Area.read(
        Files.writeString(folder.resolve("a.geojson"), json.replace('\'', '"'), charset));
  }

  private Area read(String json) throws IOException {
    return read(json, UTF_8);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        POLYGON,
        FEATURE,
        "\uFEFF" + FEATURE,
        "\036" + FEATURE + "\n\036" + FEATURE,
        "[" + FEATURE + ",]",
        "{'type':'FeatureCollection','crs':{'properties':{'name':'urn:ogc:def:crs:OGC:1.3:CRS84'}},"
            + "'features':[{'type':'Feature','geometry':null},"
            + FEATURE
            + "]}",
        "{'type':'GeometryCollection','geometries':[{'type':'Point'}," + POLYGON + "]}",
        "{'type':'Polygon','coordinates':[[[1,1,9],[1,4,9],[5,4,9],['5',1,9]]]}",
        "{'type':'Polygon','coordinates':[[[-359,1],[-355,1],[-355,4],[-359,4]]]}"
      })
  void readsGeoJsonAsPeopleSaveIt(String json) throws IOException {
    Area area = read(json);
    assertThat(area.bounds()).isEqualTo(new Bounds(1, 1, 5, 4));
    assertThat(area.covered(BLOCK).cardinality()).isEqualTo(12);
    assertThat(area.envelope(DEGREES)).isEqualTo(new Window(1, -4, 4, 3));
  }

  @Test
  void readsAnyEncoding() throws IOException {
    for (Charset charset : List.of(ISO_8859_1, UTF_16, UTF_16LE)) {
      assertThat(read(FEATURE, charset).bounds()).isEqualTo(new Bounds(1, 1, 5, 4));
    }
  }

  @Test
  void holesAreOutsideAndOverlapsInside() throws IOException {
    String holed = "[[[0,0],[8,0],[8,8],[0,8]],[[2,2],[6,2],[6,6],[2,6]]]";
    Area area = read("{'type':'MultiPolygon','coordinates':[" + holed + ",[" + RING + "]]}");
    assertThat(area.covered(BLOCK).cardinality()).isEqualTo(64 - 16 + 6);
    area.covered(BLOCK).clear();
    assertThat(area.covered(BLOCK).isEmpty()).isFalse();
  }

  @Test
  void keepsBothHalvesOfAnOutlineThatCrossesItself() throws IOException {
    Area area = read("{'type':'Polygon','coordinates':[[[0,0],[8,4],[8,0],[0,4]]]}");
    assertThat(area.covered(BLOCK).cardinality()).isEqualTo(16);
  }

  @Test
  void usesTheCrsThatAFileNames() throws IOException {
    Area area =
        read(
            "{'type':'Polygon','crs':{'properties':{'name':'urn:ogc:def:crs:EPSG::32631'}},"
                + "'coordinates':[[[7e5,5e6],[72e4,5e6],[72e4,501e4],[7e5,501e4]]]}");
    Grid grid = new Grid("EPSG:32631", 20, 20, 0, 0);
    assertThat(area.envelope(grid)).isEqualTo(new Window(35_000, -250_500, 1000, 500));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "{'type':'Polygon','coordinates':[[[-2,112],[-1,112],[-1,113]]]}|may be swapped",
        "{'type':'Polygon','coordinates':[[[7e5,5e6],[8e5,5e6],[8e5,6e6]]]}|700000,5000000 looks like metres",
        "{'type':'Polygon','coordinates':[[[179,0],[-179,0],[-179,1]]]}|split the polygon at 180",
        "{'type':'Polygon','coordinates':[[1,1],[2,2],[2,1]]}|nested as",
        "[null,{'type':'Polygon','coordinates':[[[1,1],[2,2]]]}]|feature 2: a polygon's ring",
        "{'type':'Polygon','coordinates':[[[1,1],[2,2],[3,3]]]}|enclose nothing",
        "{'type':'Point','coordinates':[1,1]}|no polygon, only points",
        "{'type':'Polygon','crs':{'properties':{'name':'mine'}}}|\"crs\" is not known",
        "{'rings':[]}|ogr2ogr",
        "<kml>|not valid JSON at line 1",
        "``|no polygon"
      })
  void saysWhatIsWrongWithAFile(String json, String message) {
    assertThatThrownBy(() -> read(json))
        .isInstanceOf(Failure.class)
        .hasMessageContainingAll("a.geojson: ", message);
  }

  @Test
  void refusesWhatIsPastTheLimits() {
    assertThatThrownBy(() -> read("[".repeat(100_000))).hasMessageContaining("nested too deeply");
    assertThatThrownBy(() -> read(" ".repeat(17 << 20))).hasMessageContaining("over 16 MB");
    assertThatThrownBy(() -> Area.read(folder.resolve("b"))).hasMessageEndingWith("no such file");
  }

  @ParameterizedTest
  @CsvSource({
    "-2,112,-1,113,may be swapped",
    "700000,5000000,710000,5010000,looks like metres",
    "5,45,6,44,is empty",
    "5,44,5,45,is empty",
    "6,44,5,45,most of the globe",
    "NaN,44,5,45,not made of numbers"
  })
  void saysWhatIsWrongWithABox(double west, double south, double east, double north, String why) {
    assertThatThrownBy(() -> Area.ofBox(west, south, east, north))
        .isInstanceOf(Failure.class)
        .hasMessageContaining(why);
  }

  @Test
  void boundsCrossTheAntimeridianWhereThatIsNarrower() {
    assertThat(Area.ofBox(179, -17, -179.3, -16).bounds())
        .isEqualTo(new Bounds(179, -17, -179.3, -16));
    assertThat(Area.ofBox(179, -17, 181, -16).bounds()).isEqualTo(new Bounds(179, -17, -179, -16));
    assertThat(Area.ofBox(-180, -90, 180, 90).bounds()).isEqualTo(new Bounds(-180, -90, 180, 90));
  }

  @Test
  void aUtmZoneTakesOnlyWhatIsNearIt() {
    Grid grid = new Grid("EPSG:32631", 20, 20, 0, 0);
    assertThat(Area.ofBox(-178, 10, -176, 11).envelope(grid)).isNull();
    Window world = Area.ofBox(-180, -90, 180, 90).envelope(grid);
    assertThat(world.column()).isNegative();
    assertThat(world.column() + world.width()).isBetween(50_000, 500_000);
  }

  @ParameterizedTest
  @CsvSource({
    "EPSG:32631, 100, 5.5, 49.4, 5.7, 49.5",
    "EPSG:32760, 100, 179.9, -16.6, -179.9, -16.5",
    "EPSG:32601, 100, 179.9, 66, -179.8, 66.1",
    "EPSG:3413, 2000, -30, 88, 100, 90",
    "+proj=sinu +R=6371007.181, 463.3127, 140, -38, 141, -37.5"
  })
  void coversExactlyTheCentresInsideAndTheEnvelopeHoldsThem(
      String name, double pixel, double west, double south, double east, double north) {
    Grid grid = new Grid(name, pixel, pixel, 0, 0);
    Area area = Area.ofBox(west, south, east, north);
    Window window = area.envelope(grid);
    BlockKey first = BlockKey.holding(new GridPixel(grid, window.column(), window.row()), 16);
    int inside = 0;
    for (int row = -1; row < window.height() / 16 + 3; row++) {
      for (int column = -1; column < window.width() / 16 + 3; column++) {
        BlockKey block = new BlockKey(grid, 16, first.column() + column, first.row() + row);
        BitSet expected = new BitSet();
        for (int i = 0; i < block.pixels(); i++) {
          GridPixel each = block.pixel(i);
          double[] at = Crs.locate(each);
          boolean between =
              west < east ? at[0] >= west && at[0] <= east : at[0] >= west || at[0] <= east;
          if (between && at[1] >= south && at[1] <= north) {
            expected.set(i);
            assertThat(each.column() - window.column()).isBetween(0, window.width() - 1);
            assertThat(each.row() - window.row()).isBetween(0, window.height() - 1);
          }
        }
        assertThat(area.covered(block)).isEqualTo(expected);
        inside += expected.cardinality();
      }
    }
    assertThat(inside).isGreaterThan(window.width() * window.height() / 2);
  }
}

package io.landpulse.readers.scene;

import static io.landpulse.readers.scene.SceneOutput.asset;
import static io.landpulse.readers.scene.SceneOutput.read;
import static io.landpulse.readers.scene.SceneOutput.scene;
import static io.landpulse.readers.testing.TestSettings.watching;
import static java.lang.Float.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.landpulse.readers.raster.Raster.SampleType;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.BlockFormat;
import io.landpulse.schemas.GridPixel;
import io.landpulse.schemas.Plane;
import io.landpulse.spatial.geo.Area;
import io.landpulse.spatial.geo.Crs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SceneReaderTest {
  @TempDir Path folder;
  private int files;

  private Path file() {
    return folder.resolve(files++ + ".tif");
  }

  @Test
  void goesDownByTheMeanOfValidValuesAndUpByTheNearest() throws IOException {
    Path fine = Tiff.of(10, 6, 2).write(file(), 1, 2, 9, 0, 0, 0, 3, 5, 0, 6, 0, 0);
    Path coarse = Tiff.of(20, 3, 1).write(file(), 7, 8, 9);
    Scene scene = scene(Map.of("a", fine, "b", coarse, "unused", folder.resolve("absent.tif")));

    SceneOutput down = read(watching("a, b", "input: {nodata: 0}"), scene);
    assertThat(down.summary().grid().name()).isEqualTo("e32631_20");
    assertThat(down.values("a")).containsExactly(2.75f, 7.5f, NaN);
    assertThat(down.blocks().get(0).bands().get("a").bytes()).isEqualTo(17 + 2 * 4096);

    assertThat(read(watching("b", "resolution: 10"), scene).values("b"))
        .containsExactly(7f, 7f, 8f, 8f, 9f, 9f, 7f, 7f, 8f, 8f, 9f, 9f);
  }

  @Test
  void aPixelThatLiesAcrossTwoCellsIsSharedByArea() throws IOException {
    Path band = Tiff.of(20, 3, 3).moved(20, 40).write(file(), 30, 60, 90);
    assertThat(read(watching("a", "resolution: 30"), scene(Map.of("a", band))).values("a"))
        .containsExactly(40f, 80f, 40f, 80f);
  }

  @Test
  void everyPixelOfALargeSceneComesOnceAndInItsPlace() throws IOException {
    Tiff tiff = Tiff.of(10, 1100, 150).moved(-370, -530);
    Path band = tiff.write(file(), (x, y) -> (x * 31 + y * 17) % 60_000);
    for (int size : new int[] {64, 7}) {
      Map<GridPixel, Float> pixels =
          read(watching("a", "blockSize: " + size), scene(Map.of("a", band))).pixels("a");
      assertThat(pixels).hasSize(1100 * 150);
      assertThat(pixels.entrySet())
          .allMatch(
              pixel -> {
                int x = (int) (pixel.getKey().x() - tiff.left()) / 10;
                int y = (int) (tiff.top() - pixel.getKey().y()) / 10;
                return pixel.getValue() == (x * 31 + y * 17) % 60_000;
              });
    }
  }

  @Test
  void anyBadPixelOfAMaskSpoilsTheCell() throws IOException {
    Path band = Tiff.of(20, 4, 1).write(file(), 5);
    Path mask = Tiff.of(10, 6, 2).write(file(), 0, 0, 0, 0, 64, 64, 0, 0, 0, 16, 64, 0);
    Scene scene = scene(Map.of("a", band, "qa", mask));
    assertThat(read(watching("a", "input: {mask: {band: qa, keep: [0]}}"), scene).values("a"))
        .as("the last lies off the mask")
        .containsExactly(5f, NaN, NaN, NaN);
    SceneOutput bits = read(watching("a", "input: {mask: {band: qa, rejectBits: [3, 4]}}"), scene);
    assertThat(bits.values("a")).containsExactly(5f, NaN, 5f, NaN);
    assertThat(bits.summary().masked()).isEqualTo(2);
  }

  @Test
  void aMaskThatCallsItsClearValueNoDataStillWorks() throws IOException {
    Tiff tiff = Tiff.of(20, 2, 1);
    Path mask = Tiff.write(tiff.writer(SampleType.UINT8).nodata(0), file(), (x, y) -> x);
    Scene scene = scene(Map.of("a", tiff.write(file(), 5), "cloud", mask));
    assertThat(read(watching("a", "input: {mask: {band: cloud, keep: [0]}}"), scene).values("a"))
        .containsExactly(5f, NaN);
  }

  @Test
  void theSettingsOverrideTheSceneButTheFilesFillStaysMissing() throws IOException {
    Tiff tiff = Tiff.of(20, 4, 1);
    Path band = Tiff.write(tiff.writer(SampleType.INT16).nodata(3), file(), (x, y) -> x);
    Scene.Asset told = new Scene.Asset(band.toUri(), 0, 10.0, 1.0, List.of(0.0));
    Scene scene = new Scene("S", SceneOutput.DATE, 7, Map.of("a", told), null, null, false);
    SceneOutput plain = read(watching("a", ""), scene);
    assertThat(plain.values("a")).containsExactly(NaN, 11f, 21f, NaN);
    assertThat(plain.summary().missing()).isEqualTo(2);
    assertThat(plain.blocks().get(0).revision()).isEqualTo(7);
    assertThat(read(watching("a", "input: {scale: 1, nodata: 2}"), scene).values("a"))
        .containsExactly(1f, 2f, NaN, NaN);
  }

  @Test
  void aFullyMaskedBlockHasItsPixelsAndNoBands() throws IOException {
    Tiff tiff = Tiff.of(20, 128, 64);
    Scene.Quality scl =
        new Scene.Quality(asset(tiff.write(file(), (x, y) -> x < 64 ? 9 : 4)), List.of(4, 5), 0);
    Scene scene =
        new Scene(
            "S", SceneOutput.DATE, 0, Map.of("a", asset(tiff.write(file(), 5))), scl, null, false);
    SceneOutput seen = read(watching("a", ""), scene);
    Block clouded = seen.blocks().get(0);
    assertThat(clouded.covered().cardinality()).isEqualTo(4096);
    assertThat(BlockFormat.write(clouded)).hasSizeLessThan(70);
    assertThat(seen.summary().masked()).isEqualTo(4096);
    assertThat(seen.summary().observed()).isEqualTo(4096);
  }

  @Test
  void clipsToThePixelsWhoseCentresLieInTheArea() throws IOException {
    Scene scene = scene(Map.of("a", Tiff.of(20, 150, 150).write(file(), 5)));
    double[] middle = Crs.find(Tiff.UTM).toLonLat(Tiff.LEFT + 1300, Tiff.TOP - 1300);
    Area area =
        Area.ofBox(middle[0] - 0.005, middle[1] - 0.003, middle[0] + 0.005, middle[1] + 0.003);
    List<GridPixel> inside =
        read(watching("a", ""), scene).pixels("a").keySet().stream()
            .filter(p -> Math.abs(Crs.locate(p)[0] - middle[0]) <= 0.005)
            .filter(p -> Math.abs(Crs.locate(p)[1] - middle[1]) <= 0.003)
            .toList();
    assertThat(inside).hasSizeGreaterThan(1000);
    assertThat(read(watching("a", ""), area, scene).pixels("a").keySet())
        .containsExactlyElementsOf(inside);
    assertThat(read(watching("a", ""), Area.ofBox(40, 1, 41, 2), scene).blocks()).isEmpty();
  }

  @Test
  void aLandCoverInDegreesLeavesOutItsOtherClasses() throws IOException {
    // The scene lies near 4.82 east, 46.21 north. Forest ends at 4.83.
    Path cover =
        new Tiff("EPSG:4326", 0.0001, 4.8, 46.23, 600, 400)
            .write(file(), (x, y) -> x < 300 ? 10 : 40);
    Scene scene = scene(Map.of("a", Tiff.of(20, 100, 40).write(file(), 5)));
    SceneOutput seen =
        read(watching("a", "input: {landCover: {file: '%s', keep: [10]}}".formatted(cover)), scene);
    seen.pixels("a")
        .forEach(
            (pixel, value) -> {
              double east = Crs.locate(pixel)[0] - 4.83;
              if (Math.abs(east) > 0.0001) {
                assertThat(value.isNaN()).as("%s east of the edge", east).isEqualTo(east > 0);
              }
            });
    assertThat(seen.summary().excluded())
        .isBetween(500L, 3500L)
        .isEqualTo(seen.values("a").stream().filter(v -> v.isNaN()).count());
  }

  @Test
  void aFinerLandCoverDecidesByItsMajority() throws IOException {
    Path cover = Tiff.of(10, 4, 2).write(file(), 1, 1, 0, 0, 1, 0, 0, 1);
    Scene scene = scene(Map.of("a", Tiff.of(20, 3, 1).write(file(), 5)));
    String keys = "input: {landCover: {file: '%s', keep: 1}}".formatted(cover);
    assertThat(read(watching("a", keys), scene).values("a")).containsExactly(5f, NaN, NaN);
  }

  @Test
  void packingLosesNothing() {
    Random random = new Random(2);
    for (int trial = 0; trial < 2000; trial++) {
      int[] ends = {-32_768, -32_767, 0, 32_767, 65_534, 65_535};
      float divisor = new int[] {1, 1, 3, 4, 16}[random.nextInt(5)];
      float[] stored = {NaN, ends[random.nextInt(6)] / divisor, ends[random.nextInt(6)] / divisor};
      float[] expected = new float[3];
      for (int i = 0; i < 3; i++) {
        expected[i] = (float) (stored[i] * 2.75e-5 - 0.2);
      }
      assertThat(PlanePacker.of(stored, 2.75e-5, -0.2).values()).isEqualTo(expected);
    }
    Plane wide = PlanePacker.of(new float[] {0, 65_534}, 1, 0);
    assertThat(wide.bytes()).isEqualTo(17 + 2 * 2);
  }

  @Test
  void saysWhyASceneCannotBeRead() throws IOException {
    Path here = Tiff.of(20, 2, 2).write(file(), 5);
    Path there = Tiff.of(20, 2, 2).moved(1000, 0).write(file(), 5);
    Path zone = new Tiff("EPSG:32632", 20, Tiff.LEFT, Tiff.TOP, 2, 2).write(file(), 5);
    Path degrees = new Tiff("EPSG:4326", 0.05, 4, 46, 2, 2).write(file(), 5);
    assertThatThrownBy(() -> read(watching("a, b", ""), scene(Map.of("a", here, "b", there))))
        .hasMessage("its bands do not overlap");
    assertThatThrownBy(() -> read(watching("a, b", ""), scene(Map.of("a", here, "b", zone))))
        .hasMessageContaining("is in EPSG:32632, and another of its files in EPSG:32631");
    assertThatThrownBy(() -> read(watching("a", "resolution: 10"), scene(Map.of("a", degrees))))
        .hasMessageContaining("has pixels of 0.05 degrees, too far from the monitor's 10");
    assertThatThrownBy(() -> read(watching("ndvi", ""), scene(Map.of("red", here))))
        .hasMessage("it has red, but the detectors need ndvi (or nir and red)");
  }

  @Test
  void settingsWhoseBlockCouldOutgrowARecordAreRefused() {
    assertThat(watching("a, b, c, d", "blockSize: 128").scenes().blockSize()).isEqualTo(128);
    assertThatThrownBy(
            () -> watching(String.join(",", "abcdefghijklmnop".split("")), "blockSize: 128"))
        .hasMessageContaining(
            "with 16 bands could exceed a record's 1000000 bytes; use at most 124");
  }
}

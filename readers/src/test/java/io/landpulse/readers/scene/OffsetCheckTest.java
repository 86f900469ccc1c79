package io.landpulse.readers.scene;

import static io.landpulse.readers.scene.SceneOutput.read;
import static io.landpulse.readers.testing.TestSettings.watching;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OffsetCheckTest {
  private static final Tiff SMALL = Tiff.of(20, 10, 10);

  @TempDir Path folder;

  private Scene scene(Tiff tiff, Tiff.Values red, int nir, double offset, boolean doubtful)
      throws IOException {
    Path reds = tiff.write(folder.resolve("red.tif"), red);
    Path nirs = tiff.write(folder.resolve("nir.tif"), nir);
    Map<String, Scene.Asset> bands =
        Map.of(
            "red", new Scene.Asset(reds.toUri(), 0, 1e-4, offset, List.of(0.0)),
            "nir", new Scene.Asset(nirs.toUri(), 0, 1e-4, offset, List.of(0.0)));
    return new Scene("S2B", SceneOutput.DATE, 0, bands, null, null, doubtful);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anOffsetThatIsThereIsTakenOff(boolean doubtful) throws IOException {
    SceneOutput seen =
        read(watching("ndvi", ""), scene(SMALL, (x, y) -> 1400, 4600, -0.1, doubtful));
    assertThat(seen.values("red")).containsOnly(0.04f);
    assertThat(seen.values("nir")).containsOnly(0.36f);
    assertThat(seen.summary().warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anOffsetThatWasAlreadyRemovedIsLeftOutOfEveryBand(boolean doubtful) throws IOException {
    SceneOutput seen =
        read(watching("ndvi", ""), scene(SMALL, (x, y) -> 400, 3600, -0.1, doubtful));
    assertThat(seen.values("red")).containsOnly(0.04f);
    assertThat(seen.values("nir")).containsOnly(0.36f);
    assertThat(seen.summary().warnings().values())
        .singleElement()
        .asString()
        .contains("S2B: with the offset -0.1, 100% of the clear red values", "input.offset");
  }

  @Test
  void theLastWindowDecidesForTheFirstToo() throws IOException {
    Scene scene = scene(Tiff.of(20, 2100, 4), (x, y) -> x < 1800 ? 2500 : 400, 3600, -0.1, true);
    SceneOutput seen = read(watching("ndvi", "blockSize: 8"), scene);
    assertThat(seen.values("nir")).containsOnly(0.36f);
  }

  @Test
  void aFewNegativeValuesAreMissingAndChangeNothingElse() throws IOException {
    SceneOutput seen =
        read(
            watching("ndvi", ""),
            scene(SMALL, (x, y) -> x + y == 0 ? 400 : 1400, 4600, -0.1, true));
    assertThat(seen.values("red")).startsWith(Float.NaN, 0.04f);
    assertThat(seen.summary().warnings()).isEmpty();
  }

  @Test
  void theUsersOffsetAndLandsatsStandButGiveNoNegativeReflectance() throws IOException {
    SceneOutput users =
        read(watching("ndvi", "input: {offset: -0.1}"), scene(SMALL, (x, y) -> 400, 3600, 0, true));
    SceneOutput landsat =
        read(watching("ndvi", ""), scene(SMALL, (x, y) -> 400, 4600, -0.2, false));
    for (SceneOutput seen : List.of(users, landsat)) {
      assertThat(seen.values("red")).containsOnly(Float.NaN);
      assertThat(seen.values("nir")).containsOnly(0.26f);
      assertThat(seen.summary().warnings().values())
          .singleElement()
          .asString()
          .contains("input.offset: 0");
    }
  }
}

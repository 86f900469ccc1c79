package io.landpulse.readers.scene;

import static io.landpulse.readers.scene.SceneOutput.read;
import static io.landpulse.readers.scene.SceneOutput.scene;
import static io.landpulse.readers.testing.TestSettings.watching;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.landpulse.readers.testing.GdalTools;
import io.landpulse.spatial.geo.Area;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Small files that claim a vast number of pixels. */
@Tag("slow")
class SceneLimitsTest {
  private static final String SPARSE =
      "-of GTiff -co SPARSE_OK=YES -co BIGTIFF=YES -co INTERLEAVE=BAND -co TILED=YES -co BLOCKXSIZE=2048 -co BLOCKYSIZE=2048";

  @TempDir Path folder;

  /** A square of 100 km. */
  private Path empty(String format, int side, int bands) {
    Path file = folder.resolve("vast");
    String command =
        "gdal_create %s -outsize %d %2$d -bands %d -a_srs EPSG:32631 -a_ullr 600000 5200000 700000 5100000"
            .formatted(format, side, bands);
    List<Object> words = new ArrayList<>(List.of(command.split(" ", -1)));
    words.add(file);
    GdalTools.run(words.toArray());
    return file;
  }

  @ParameterizedTest
  @ValueSource(strings = {SPARSE, "-of VRT"})
  void aMillionByAMillionIsRefusedButASmallBoxOfItIsRead(String format) throws IOException {
    Scene scene = scene(Map.of("a", empty(format, 1_000_000, 1)));
    for (String keys : List.of("", "resolution: 20")) {
      assertThatThrownBy(() -> read(watching("a", keys), scene))
          .hasMessageContainingAll("1,000,000,000,000 pixels", "20,000,000,000", "--bbox");
    }
    Area box = Area.ofBox(4.83, 46.2, 4.8302, 46.2002);
    assertThat(read(watching("a"), box, scene).summary().pixels()).isBetween(30_000L, 40_000L);
  }

  @Test
  void aStackCountsAllItsDates() {
    Scene scene = scene(Map.of("a", empty(SPARSE, 100_000, 100)));
    assertThatThrownBy(() -> read(watching("a"), scene))
        .hasMessageContaining("the 100 bands of vast");
  }

  @Test
  void aLandCoverCountsWhatLiesUnderTheScene() throws IOException {
    String keys =
        "input: {landCover: {file: '%s', keep: 0}}".formatted(empty(SPARSE, 1_000_000, 1));
    Tiff coarse = new Tiff(Tiff.UTM, 1000, 600_000, 5_200_000, 100, 100);
    Scene wide = scene(Map.of("a", coarse.write(folder.resolve("wide.tif"), 5)));
    assertThatThrownBy(() -> read(watching("a", keys), wide))
        .hasMessageContainingAll("input.landCover", "the limit is 20,000,000,000");
    Scene small = scene(Map.of("a", Tiff.of(10, 2, 1).write(folder.resolve("small.tif"), 5)));
    assertThat(read(watching("a", keys), small).values("a")).containsExactly(5f, 5f);
  }
}

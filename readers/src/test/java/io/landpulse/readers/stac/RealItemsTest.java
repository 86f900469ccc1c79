package io.landpulse.readers.stac;

import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.readers.scene.Scene;
import io.landpulse.readers.testing.Shared;
import io.landpulse.readers.testing.TestSettings;
import io.landpulse.spatial.geo.Crs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Items as the providers wrote them. Their assets are never opened. */
class RealItemsTest {
  private static Scene read(String name, String bands) {
    Path file = Shared.path("data/stac-items/" + name + ".json");
    assertThat(StacFiles.isStac(file)).isTrue();
    StacFiles.Contents found = StacFiles.read(file, TestSettings.watching(bands), null);
    assertThat(found.broken()).isEmpty();
    assertThat(found.warnings()).isEmpty();
    assertThat(found.scenes()).hasSize(1);
    return found.scenes().get(0);
  }

  @ParameterizedTest
  @CsvSource({
    "earthsearch-v1-pb0214, 2020-07-14, 0, false, 214, 2020-07-14T19:13:10Z, 32628, /%s.tif",
    "earthsearch-v1-pb0400-flag-false, 2022-02-26, -0.1, true, 400, 2022-02-26T13:02:13Z, 32633, /%s.tif",
    "earthsearch-v1-pb0509-flag-true, 2022-12-07, 0, false, 509, 2022-12-07T13:58:07Z, 32632, /%s.tif",
    "earthsearch-c1-deafrica-pb0510, 2024-07-10, -0.1, false, 510, 2024-07-10T10:37:47Z, 32737, /%s.tif",
    "planetary-computer-pb0400, 2022-06-12, -0.1, true, 400, 2022-06-13T12:32:51Z, 32624, _%s_%dm.tif",
    "cdse-pb0500-featurecollection, 2020-03-22, -0.1, false, 500, 2023-06-12T21:42:23Z, 32636, _%s_%dm.jp2)/$value"
  })
  void sentinel2(
      String name,
      LocalDate date,
      double offset,
      boolean doubtful,
      int baseline,
      Instant made,
      int epsg,
      String ending) {
    Scene scene = read(name, "ndvi, swir1, swir2");
    assertThat(scene.time()).isEqualTo(date);
    assertThat(scene.revision()).isEqualTo(baseline * 10_000_000_000L + made.getEpochSecond());
    assertThat(scene.crs()).isEqualTo("EPSG:" + epsg);
    assertThat(scene.offsetIsDoubtful()).isEqualTo(doubtful);
    assertThat(scene.bands()).containsOnlyKeys("red", "nir", "swir1", "swir2");
    assertBand(scene, "red", ending.formatted("B04", 10), 0.0001, offset, 0);
    assertBand(scene, "nir", ending.formatted("B08", 10), 0.0001, offset, 0);
    assertBand(scene, "swir1", ending.formatted("B11", 20), 0.0001, offset, 0);
    assertBand(scene, "swir2", ending.formatted("B12", 20), 0.0001, offset, 0);
    assertThat(scene.quality().asset().location().toString())
        .startsWith("https://")
        .endsWith(ending.formatted("SCL", 20));
    assertThat(scene.quality().keep()).containsExactly(4, 5);
  }

  @Test
  void landsat() {
    Scene scene = read("landsat-c2-l2-usgs", "ndvi, swir1, swir2");
    assertThat(scene.time()).isEqualTo("2023-06-07");
    assertBand(scene, "red", "_SR_B4.TIF", 0.0000275, -0.2, 0);
    assertBand(scene, "nir", "_SR_B5.TIF", 0.0000275, -0.2, 0);
    assertBand(scene, "swir1", "_SR_B6.TIF", 0.0000275, -0.2, 0);
    assertBand(scene, "swir2", "_SR_B7.TIF", 0.0000275, -0.2, 0);
    assertThat(Items.file(scene.quality().asset())).endsWith("_QA_PIXEL.TIF");
    assertThat(scene.quality().rejectBits()).isEqualTo(0x3F);
  }

  @Test
  void modis() {
    Scene scene = read("modis-13q1", "ndvi, red, nbr");
    assertThat(scene.time()).isEqualTo("2022-01-17");
    assertBand(scene, "ndvi", "_NDVI.tif", 0.0001, 0, -3000);
    assertBand(scene, "red", "_red_reflectance.tif", 0.0001, 0, -1000);
    assertBand(scene, "nir", "_NIR_reflectance.tif", 0.0001, 0, -1000);
    assertBand(scene, "swir2", "_MIR_reflectance.tif", 0.0001, 0, -1000);
    assertThat(Items.file(scene.quality().asset())).endsWith("_pixel_reliability.tif");
    assertThat(scene.quality().keep()).containsExactly(0, 1);
    // The tile's north-east corner, as the item's transform and its box give it.
    assertThat(Crs.find(scene.crs()).toLonLat(-5559752.598333, -2223901.039333))
        .containsExactly(new double[] {-53.208889, -20}, org.assertj.core.data.Offset.offset(1e-5));
  }

  @Test
  void theTestsAboveCoverEveryItem() throws IOException {
    try (Stream<Path> files = Files.list(Shared.path("data/stac-items"))) {
      assertThat(files.filter(StacFiles::isStac)).hasSize(8);
    }
  }

  private static void assertBand(
      Scene scene, String band, String ending, double scale, double offset, double nodata) {
    Scene.Asset asset = scene.bands().get(band);
    assertThat(asset.location().toString()).matches("(https|file):.*").endsWith(ending);
    assertThat(asset)
        .isEqualTo(new Scene.Asset(asset.location(), 0, scale, offset, List.of(nodata)));
  }
}

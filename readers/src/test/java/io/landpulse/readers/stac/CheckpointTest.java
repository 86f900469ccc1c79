package io.landpulse.readers.stac;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.landpulse.readers.scene.Scene;
import io.landpulse.readers.settings.ReaderSettings;
import io.landpulse.readers.testing.TestSettings;
import io.landpulse.spatial.geo.Area;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CheckpointTest {
  // As version 1 wrote it. Later versions must still read it.
  private static final String VERSION_1 =
      """
      landpulse checkpoint 1
      4dde490b636d03e975634886c1f3f942 2020-01-31 a
      2ab626de7b06d8292c57a88574484108 2020-01-31 b
      """;

  @TempDir Path directory;

  private static Scene scene(String name) {
    Scene.Asset asset = new Scene.Asset(Items.REMOTE, 0, 0.0001, -0.1, List.of(0.0));
    Scene.Quality quality = new Scene.Quality(asset, List.of(4, 5), 0);
    return new Scene(
        name, LocalDate.of(2020, 1, 31), 7, Map.of("red", asset), quality, null, false);
  }

  @Test
  void aFileCutAtAnyByteKeepsItsWholeMarksAndTakesNewOnes() throws IOException {
    Path file = directory.resolve("checkpoint");
    for (int length = 0; length <= VERSION_1.length(); length++) {
      Files.writeString(file, VERSION_1.substring(0, length));
      try (Checkpoint checkpoint = Checkpoint.open(file, false)) {
        assertThat(checkpoint.has(scene("a"))).isEqualTo(length > VERSION_1.indexOf(" a\n") + 2);
        assertThat(checkpoint.has(scene("b"))).isEqualTo(length == VERSION_1.length());
        List.of(scene("a"), scene("b")).stream()
            .filter(scene -> !checkpoint.has(scene))
            .forEach(checkpoint::mark);
      }
      assertThat(file).hasContent(VERSION_1);
    }
  }

  /** Release 1's jars gave these fingerprints, for an item with these assets. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {} | blue red nir swir16 swir22 | 619ad7fcc9b4616eee98fa71ed617905
          {} | blue red nir swir22 | 56585a49a8f130f435347c35c753a01d
          {} | blue red nir | 5f033473e7a3ef7864430645f892b9fa
          {} | blue ndvi | 4ccbc0cb32d056a610c83f8e325d2fe5
          {keepBands: [green]} | blue green red nir swir16 swir22 | 12c5f58a7dc775ed873d10f8a33530cb
          {detectors: {d: {method: recommended, preset: fire}}} | blue red nir swir16 swir22 | e23245772666ef95a428b0b208c92ef8
          {detectors: {d: {method: recommended, preset: drought}}} | blue red nir swir16 swir22 | 5f033473e7a3ef7864430645f892b9fa
          """)
  void whatRelease1SentIsNotSentAgainUnlessTheUserAsksForABandOrItIsReprocessed(
      String settings, String assets, String fingerprint) throws IOException {
    Path file = directory.resolve("checkpoint");
    Files.writeString(file, "landpulse checkpoint 1\n" + fingerprint + " 2020-01-31 a\n");
    ObjectNode item = Items.item("a", "datetime: '2020-01-31T10:00:00Z'", "", assets.split(" "));
    try (Checkpoint checkpoint = Checkpoint.open(file, false)) {
      assertThat(wasSent(item, settings, checkpoint)).isTrue();
      assertThat(
              wasSent(
                  item,
                  "{keepBands: [blue, %s]}".formatted(assets.contains("nir") ? "nir" : "ndvi"),
                  checkpoint))
          .isFalse();
      item.withObjectProperty("assets")
          .properties()
          .forEach(asset -> ((ObjectNode) asset.getValue()).put("href", asset.getKey() + "-2.tif"));
      assertThat(wasSent(item, settings, checkpoint)).isFalse();
    }
  }

  private static boolean wasSent(ObjectNode item, String yaml, Checkpoint checkpoint)
      throws IOException {
    ReaderSettings settings = TestSettings.of(yaml);
    return new SceneResolver(settings).wasSent(Items.scene(item, settings), checkpoint);
  }

  @Test
  void aNewerFormatOrASecondUserIsRefused() throws IOException {
    Path file = Files.writeString(directory.resolve("c"), VERSION_1.replace("point 1", "point 2"));
    assertThatThrownBy(() -> Checkpoint.open(file, false))
        .hasMessageContainingAll("a newer landpulse", "--resend");
    try (Checkpoint afresh = Checkpoint.open(file, true)) {
      assertThat(afresh.has(scene("a"))).isFalse();
      assertThatThrownBy(() -> Checkpoint.open(file, false)).hasMessageContaining("another ingest");
    }
  }

  @Test
  void itBelongsToOneClusterAreaAndWayOfReadingButToAnyPeriod() {
    String name = name("topic", 51, 2020, "resolution: 20");
    assertThat(name)
        .isEqualTo("m-9f61b9e6c6892e433b6a6575ab472229.txt")
        .isEqualTo(name("topic", 51, 2015, "resolution: 20"));
    assertThat(
            List.of(
                name,
                name("new topic", 51, 2020, "resolution: 20"),
                name("topic", 51.001, 2020, "resolution: 20"),
                name("topic", 51, 2020, "resolution: 10"),
                name("topic", 51, 2020, "resolution: 20, input: {offset: 0}")))
        .doesNotHaveDuplicates();
  }

  private static String name(String destination, double north, int year, String settings) {
    Area area = Area.ofBox(5, 50, 6, north);
    CatalogueQuery query =
        new CatalogueQuery(Items.REMOTE, "c", area.bounds(), LocalDate.of(year, 1, 1), null, 100);
    return CatalogueSearch.checkpointName(
        destination, TestSettings.watching("ndvi", settings), query, area);
  }
}

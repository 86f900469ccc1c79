package io.landpulse.app.stream.grid;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.settings.ServedMonitor;
import io.landpulse.app.stream.topics.TopicSetup;
import io.landpulse.app.testing.TestBroker;
import io.landpulse.readers.settings.SceneSettings;
import io.landpulse.schemas.Grid;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;

class GridHistoryTest {
  private static final String UTM = "EPSG:32631;20;20;0;0";

  private static String yaml(String bands, String keys) {
    return "monitors: {m: {detectors: {k: {method: kalman, bands: [%s]}}, %s}}"
        .formatted(bands, keys);
  }

  private static ServedMonitor monitor(String bands, String keys) {
    return Settings.parse(yaml(bands, keys), "test").select(null).served();
  }

  private static GridHistory change(ServedMonitor from, ServedMonitor to, String... grids) {
    return new GridHistory(
        to,
        Arrays.stream(grids)
            .map(
                grid ->
                    new ReceivedGrid(SceneLayout.of(from), Grid.parse(grid), List.of("nir", "red")))
            .toList());
  }

  @Test
  void changesThatKeepTheGridAreAllowed() {
    ServedMonitor from = monitor("ndvi", "");
    for (GridHistory history :
        List.of(
            change(from, monitor("red, nir", ""), UTM),
            change(from, monitor("ndmi", "resolution: 20"), UTM),
            change(from, monitor("ndmi", "blockSize: 8")),
            change(
                from,
                monitor("ndmi", "resolution: 231.65635826395825"),
                "+proj=sinu +R=6371007.181;231.656358;231.656358;0;0"))) {
      assertThatCode(history::requireSameGrid).doesNotThrowAnyException();
    }
  }

  @Test
  void aResolutionThatWasSetCannotBeLeftToTheBands() {
    assertThatThrownBy(
            change(monitor("ndvi", "resolution: 20"), monitor("ndvi", ""), UTM)::requireSameGrid)
        .hasMessageContaining("Set resolution: 20 to keep the grid");
  }

  @Test
  void afterAChangeOfBandsScenesLandOnTheEarlierGridOfTheirCrs() {
    ServedMonitor from = monitor("ndvi", "");
    ServedMonitor to = monitor("ndmi", "");
    String oblong = "EPSG:32631;10;15;0;0";
    String coarse = "EPSG:32631;500;500;0;0";
    GridHistory history = change(from, to, coarse, oblong);
    history.requireSameGrid();
    SceneSettings scenes = to.scenes().keeping(history.keptGrids());
    Grid otherZone = Grid.parse("EPSG:32632;20;20;0;0");

    assertThat(scenes.gridFor(Grid.parse(UTM))).isEqualTo(Grid.parse(oblong));
    assertThat(scenes.gridFor(Grid.parse(coarse))).isEqualTo(Grid.parse(coarse));
    assertThat(scenes.gridFor(otherZone)).isEqualTo(otherZone);
    assertThat(change(from, from, oblong).keptGrids()).isEmpty();
    assertThatThrownBy(change(from, monitor("ndvi", "resolution: 10"), oblong)::requireSameGrid)
        .hasMessageContaining("Leave resolution unset");
  }

  @ParameterizedTest
  @NullSource
  @ValueSource(doubles = 20)
  void theDefaultDetectorOfRelease1KeepsItsGridThoughItReadsMoreBands(Double resolution) {
    List<String> then = List.of("blue", "red", "swir1", "swir2");
    String yaml = "monitors: {m: {%s}}".formatted(resolution == null ? "" : "resolution: 20");
    ServedMonitor now = Settings.parse(yaml, "test").select(null).served();
    var earlier =
        new ReceivedGrid(new SceneLayout("m", 64, resolution, then), Grid.parse(UTM), then);
    GridHistory history = new GridHistory(now, List.of(earlier));

    history.requireSameGrid();

    assertThat(SceneLayout.of(now).bands()).containsExactly("blue", "nir", "red", "swir1", "swir2");
    assertThat(history.keptGrids()).containsExactly(Grid.parse(UTM));
    assertThat(history.lacking()).isNull();
  }

  @Test
  @Tag("slow")
  void notesOfVersionOneAreReadAndLaterOnesRefused() throws Exception {
    // Spelt out, since topics outlive releases.
    String received =
        """
        {"schema":1,"monitor":"m","blockSize":32,"resolution":20.0,"bands":["red"],\
        "grid":"EPSG:32631;20;20;0;0","given":["red"]}""";
    String serving = "{\"schema\":1,\"monitor\":\"m\",\"blockSize\":16,\"bands\":[\"red\"]}";
    Settings settings = Settings.parse(TestBroker.isolated(yaml("red", "")), "test");
    try (Cluster cluster = Cluster.connect(TestBroker.bootstrap(), settings.service().topics())) {
      TopicSetup.run(cluster, settings.service());
      put(cluster, "serving/m", serving);
      assertThatThrownBy(() -> GridHistory.forSender(cluster, settings.select(null).served()))
          .hasMessageContaining("with blockSize: 16 and no resolution (the coarsest of red)");

      put(cluster, "received/m/1", received);
      assertThat(ReceivedGrid.readAll(cluster).get(0).note()).hasToString(received);
      assertThatThrownBy(() -> GridHistory.serve(cluster, settings.served()))
          .hasMessageContaining("Set blockSize: 32");

      put(cluster, "received/m/1", received.replace("\"schema\":1", "\"schema\":2"));
      assertThatThrownBy(() -> GridHistory.serve(cluster, settings.served()))
          .hasMessageContaining("a newer release");
    }
  }

  private static void put(Cluster cluster, String key, String value) throws Exception {
    try (var producer = cluster.producer()) {
      String topic = cluster.topics().notes();
      producer.send(new ProducerRecord<>(topic, key.getBytes(UTF_8), value.getBytes(UTF_8))).get();
    }
  }
}

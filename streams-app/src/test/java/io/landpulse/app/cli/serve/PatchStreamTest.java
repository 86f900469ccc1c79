package io.landpulse.app.cli.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.client.Sender;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.kafka.CommittedReader;
import io.landpulse.app.testing.TestBroker;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.BlockKey;
import io.landpulse.schemas.Grid;
import io.landpulse.schemas.GridPixel;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Patch;
import io.landpulse.schemas.PatchJson;
import io.landpulse.schemas.Plane;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A simulated clearing at the corner of four blocks, through a real broker. */
@Tag("slow")
class PatchStreamTest {
  private static final Grid GRID = new Grid("EPSG:32631", 20, 20, 0, 0);
  private static final int SIZE = 8;
  private static final GridPixel CORNER = new GridPixel(GRID, 4452 * SIZE, -34_332 * SIZE);

  @Test
  void aPatchCrossesBlocksGrowsAndIsRetractedByACorrection(@TempDir Path data)
      throws InvalidEventException {
    Settings settings =
        Settings.parse(
            TestBroker.isolated(
                "monitors: {m: {blockSize: 8, detectors: {k: {method: kalman, bands: [red], harmonics: 1}}}}"),
            "test");
    try (Service service = TestBroker.serve(settings, data)) {
      Cluster cluster = service.cluster();
      send(cluster, 0, 40, 0, 0);
      send(cluster, 40, 45, 1, 0);
      Patch first = last(cluster);
      assertThat(first.hectares()).isEqualTo(0.16);

      send(cluster, 45, 50, 3, 0);
      assertThat(last(cluster).pixels()).isEqualTo(36);

      send(cluster, 40, 50, 0, 1);
      assertThat(List.of(last(cluster)))
          .extracting(Patch::id, Patch::status)
          .containsExactly(tuple(first.id(), Patch.Status.RETRACTED));
    }
  }

  /** Sends scenes in which the pixels within {@code reach} of the corner are cleared. */
  private static void send(Cluster cluster, int from, int to, int reach, long revision) {
    try (Sender sender = new Sender(cluster)) {
      for (int scene = from; scene < to; scene++) {
        for (int block = 0; block < 4; block++) {
          BlockKey key =
              new BlockKey(
                  GRID, SIZE, CORNER.column() / SIZE - block % 2, CORNER.row() / SIZE - block / 2);
          float[] red = new float[key.pixels()];
          for (int i = 0; i < red.length; i++) {
            double distance =
                Math.max(
                    Math.abs(key.pixel(i).column() + 0.5 - CORNER.column()),
                    Math.abs(key.pixel(i).row() + 0.5 - CORNER.row()));
            red[i] = distance < reach ? 0.2f : 0.04f;
          }
          Block plain =
              Block.of(
                  null,
                  key,
                  LocalDate.of(2018, 1, 1).plusDays(12L * scene),
                  Map.of("red", Plane.of(red)));
          sender.send(
              new Block(
                  null,
                  key,
                  plain.time(),
                  revision,
                  plain.bands(),
                  plain.covered(),
                  plain.excluded()));
        }
      }
      sender.awaitResults(count -> {});
    }
  }

  /** The newest record of the only patch that has not been merged. */
  private static Patch last(Cluster cluster) throws InvalidEventException {
    Map<String, Patch> latest = new HashMap<>();
    String topic = cluster.topics().patches();
    var ends = cluster.ends(topic);
    try (CommittedReader reader = new CommittedReader(cluster, topic, Map.of())) {
      while (!reader.reached(ends)) {
        for (var record : reader.poll()) {
          Patch patch = PatchJson.read(record.value());
          latest.put(patch.id(), patch);
        }
      }
    }
    List<Patch> left = new ArrayList<>(latest.values());
    left.removeIf(patch -> patch.status() == Patch.Status.MERGED);
    assertThat(left).hasSize(1);
    return left.get(0);
  }
}

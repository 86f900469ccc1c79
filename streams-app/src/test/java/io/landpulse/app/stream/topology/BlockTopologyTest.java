package io.landpulse.app.stream.topology;

import static io.landpulse.app.stream.topology.Driver.TOPICS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.topics.HeaderNames;
import io.landpulse.app.testing.Blocks;
import io.landpulse.app.testing.Clearings;
import io.landpulse.model.engine.Geolocator;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.BlockFormat;
import io.landpulse.schemas.BlockKey;
import io.landpulse.schemas.Grid;
import io.landpulse.schemas.Plane;
import io.landpulse.spatial.geo.Crs;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.internals.BuiltInPartitioner;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BlockTopologyTest {
  private static final Settings SETTINGS =
      Settings.parse(Clearings.SETTINGS + "    blockSize: 128", "test");
  private static final Grid GRID = new Grid("EPSG:32631", 20, 20, 0, 0);
  private static final LocalDate DATE = LocalDate.of(2020, 1, 1);

  @TempDir Path directory;

  /** Nearly as large as a block may be, and at home on one of four partitions. */
  private static byte[] block(String monitor, LocalDate date, int partition) {
    BlockKey key =
        IntStream.range(0, 100)
            .mapToObj(column -> new BlockKey(GRID, 128, column, 0))
            .filter(
                k ->
                    BuiltInPartitioner.partitionForKey(k.toString().getBytes(UTF_8), 4)
                        == partition)
            .findFirst()
            .orElseThrow();
    Map<String, Plane> bands = new HashMap<>();
    for (int band = 0; band < 15; band++) {
      bands.put("b" + band, Plane.of(new float[key.pixels()]));
    }
    return BlockFormat.write(Block.of(monitor, key, date, bands));
  }

  @Test
  void aBlockOnTheWrongPartitionIsReroutedWhole() {
    byte[] block = block("forest", DATE, 2);
    assertThat(block.length).isGreaterThan(980_000);
    try (Driver driver = new Driver(SETTINGS, 4, directory)) {
      driver.send(TOPICS.blocks(), "wrong".getBytes(UTF_8), block);
      TestRecord<byte[], byte[]> copy = driver.read(TOPICS.rerouted()).get(0);
      assertThat(copy.value()).isEqualTo(block);
      assertThat(HeaderNames.text(copy.headers(), HeaderNames.TRUNCATED)).isNull();
      assertThat(driver.metrics.scrape()).contains("outcome=\"applied\"} 0.0");

      driver.send(TOPICS.rerouted(), null, block("forest", DATE, 0));
      assertThat(driver.metrics.scrape()).contains("outcome=\"applied\"} 16384.0");
    }
  }

  @Test
  void aBlockOfAnotherSizeOrResolutionIsADeadLetterAndLeavesNoNote() {
    Settings settings =
        Settings.parse(Clearings.SETTINGS + "    blockSize: 4\n    resolution: 20", "test");
    Block good = Blocks.scenes(1, 4, 1).get(0);
    BlockKey coarse = new BlockKey(new Grid("EPSG:32631", 30, 30, 0, 0), 4, 0, 0);
    try (Driver driver = new Driver(settings, 1, directory)) {
      send(driver, Blocks.scenes(1, 8, 1));
      send(driver, List.of(Block.of(null, coarse, DATE, good.bands())));
      assertThat(driver.read(TOPICS.deadLetters()))
          .allMatch(r -> "wrong-grid".equals(HeaderNames.text(r.headers(), HeaderNames.REASON)))
          .extracting(letter -> HeaderNames.text(letter.headers(), HeaderNames.MESSAGE))
          .containsExactly(
              "the block's size is 8, but monitor forest has blockSize: 4",
              "the block's grid is EPSG:32631;30;30;0;0, but monitor forest has resolution: 20");
      assertThat(driver.read(TOPICS.notes())).isEmpty();

      send(driver, Blocks.scenes(3, 4, 3));
      assertThat(driver.read(TOPICS.notes())).hasSize(1);
    }
  }

  @Test
  void aBugInTheEngineIsADeadLetterThatLeavesNoTraceAndCanBeSentAgain() throws Exception {
    Settings settings = Settings.parse(Clearings.SETTINGS + "    blockSize: 4", "test");
    List<Block> all = Blocks.scenes(1, 4, Clearings.DATES);
    AtomicBoolean broken = new AtomicBoolean(true);
    // The engine calls it in the middle of a step, when it has an alert to send.
    Geolocator failingOnce =
        pixel -> {
          if (broken.getAndSet(false)) {
            throw new IllegalStateException("a planted bug");
          }
          return Crs.locate(pixel);
        };
    var store = MonitorTopology.store(MonitorTopology.STORE);
    try (Driver driver = new Driver(settings, 1, directory, store, failingOnce)) {
      send(driver, all);
      List<TestRecord<byte[], byte[]>> letters = driver.read(TOPICS.deadLetters());
      assertThat(letters).hasSize(1);
      TestRecord<byte[], byte[]> letter = letters.get(0);
      assertThat(HeaderNames.text(letter.headers(), HeaderNames.REASON))
          .isEqualTo("internal-error");
      assertThat(HeaderNames.text(letter.headers(), HeaderNames.MESSAGE)).contains("a planted bug");
      LocalDate lost = BlockFormat.read(letter.value()).time();
      List<Block> others = all.stream().filter(block -> !block.time().equals(lost)).toList();
      List<String> alerts = new ArrayList<>(driver.alerts());
      assertThat(alerts).containsExactlyInAnyOrderElementsOf(Blocks.replayed(settings, others));

      driver.send(TOPICS.blocks(), null, letter.value());
      driver.control(HeaderNames.BARRIER, "b");
      alerts.addAll(driver.alerts());
      assertThat(Clearings.standing(alerts))
          .isNotEmpty()
          .isEqualTo(Clearings.standing(Blocks.replayed(settings, all)));
    }
  }

  private static void send(Driver driver, List<Block> blocks) {
    blocks.forEach(block -> driver.send(TOPICS.blocks(), null, BlockFormat.write(block)));
  }

  @Test
  void aBadBlockIsAWholeDeadLetterAndLaterOnesGoOn() {
    byte[] good = block("forest", DATE, 0);
    List<byte[]> bad =
        List.of(
            "{}".getBytes(UTF_8),
            Arrays.copyOf(good, 950_000),
            block("desert", DATE, 0),
            block("forest", LocalDate.of(2199, 1, 1), 0));
    try (Driver driver = new Driver(SETTINGS, 4, directory)) {
      bad.forEach(value -> driver.send(TOPICS.blocks(), null, value));
      driver.send(TOPICS.blocks(), null, good);
      List<TestRecord<byte[], byte[]>> letters = driver.read(TOPICS.deadLetters());
      assertThat(letters)
          .extracting(letter -> HeaderNames.text(letter.headers(), HeaderNames.REASON))
          .containsExactly("malformed", "malformed", "unknown-monitor", "future-date");
      assertThat(letters).extracting(TestRecord::value).containsExactlyElementsOf(bad);
      assertThat(driver.metrics.scrape()).contains("outcome=\"applied\"} 16384.0");
    }
  }
}

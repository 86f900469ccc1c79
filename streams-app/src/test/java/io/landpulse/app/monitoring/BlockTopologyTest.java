package io.landpulse.app.monitoring;

import static io.landpulse.app.monitoring.Driver.TOPICS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.app.kafka.HeaderNames;
import io.landpulse.app.settings.Settings;
import io.landpulse.app.testing.Clearings;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.BlockFormat;
import io.landpulse.schemas.BlockKey;
import io.landpulse.schemas.Grid;
import io.landpulse.schemas.Plane;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.internals.BuiltInPartitioner;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BlockTopologyTest {
  private static final Settings SETTINGS = Settings.parse(Clearings.SETTINGS, "test");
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

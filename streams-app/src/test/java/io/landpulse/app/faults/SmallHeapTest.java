package io.landpulse.app.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.app.stream.client.Sender;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.topics.HeaderNames;
import io.landpulse.app.testing.Blocks;
import io.landpulse.app.testing.Clearings;
import io.landpulse.app.testing.Records;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.BlockKey;
import io.landpulse.schemas.GridPixel;
import io.landpulse.schemas.Observation;
import io.landpulse.schemas.Plane;
import io.landpulse.schemas.Topics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** One instance with its built-in broker, as a real process with a heap of 256 MB. */
@DisabledOnOs(OS.WINDOWS)
@Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@Tag("slow")
class SmallHeapTest {
  private static final Topics TOPICS = new Topics(Topics.DEFAULT_PREFIX);
  private static final int SIZE = 128;
  private static final LocalDate START = LocalDate.of(2016, 1, 1);
  private static final int DATES = 300;
  private static final int HAZY = 100;

  @TempDir Path directory;

  private Child serve(Children children, String yaml) throws IOException {
    return serve(children, yaml, "-Xmx256m");
  }

  private Child serve(Children children, String yaml, String heap) throws IOException {
    Path config = Files.writeString(directory.resolve("s.yaml"), yaml);
    // These are the launcher's collector, and the cores of a small machine.
    List<String> java =
        List.of(
            "-XX:+UseParallelGC", heap, "-XX:TieredStopAtLevel=1", "-XX:ActiveProcessorCount=2");
    return children.start(
        "serve",
        java,
        "serve",
        "--config",
        config,
        "--data-dir",
        directory.resolve("data"),
        "--port",
        0,
        "--broker-port",
        0);
  }

  private static Cluster connect(Children children, Child service) throws Exception {
    children.awaitLog(service, "Ready");
    return Cluster.connect(service.find("Kafka at (\\S+),"), TOPICS);
  }

  @Test
  void aCompressedEventLargerThanTheHeapIsADeadLetterAndCostsNoOtherRecord() throws Exception {
    try (Children children = new Children(directory)) {
      Child service = serve(children, Clearings.SETTINGS + "service: {partitions: 2, threads: 1}");
      try (Cluster cluster = connect(children, service);
          Sender sender = new Sender(cluster)) {
        List<Observation> all = Clearings.observations(20);
        all.subList(0, 1000).forEach(sender::send);
        RecordMetadata huge = sendCompressed(cluster, 200_000_000);
        all.subList(1000, 2000).forEach(sender::send);
        RecordMetadata large = sendCompressed(cluster, 5_000_000);
        all.subList(2000, all.size()).forEach(sender::send);
        sender.awaitResults(done -> {});

        assertThat(Results.read(cluster, TOPICS.deadLetters()))
            .map(
                letter ->
                    Stream.of(HeaderNames.REASON, HeaderNames.TRUNCATED, HeaderNames.ORIGIN_OFFSET)
                        .map(name -> HeaderNames.text(letter.headers(), name))
                        .toList())
            .containsExactly(
                List.of("too-large", "value", String.valueOf(huge.offset())),
                List.of("too-large", "value", String.valueOf(large.offset())));
        assertThat(service.observations()).isEqualTo(all.size());
        assertThat(service.log()).contains("does not fit the heap").doesNotContain("starts again");
      }
    }
  }

  private static RecordMetadata sendCompressed(Cluster cluster, int bytes) throws Exception {
    Map<String, Object> gzip =
        Map.of(
            ProducerConfig.BOOTSTRAP_SERVERS_CONFIG,
            cluster.bootstrap(),
            ProducerConfig.COMPRESSION_TYPE_CONFIG,
            "gzip",
            ProducerConfig.MAX_REQUEST_SIZE_CONFIG,
            bytes + 1000,
            ProducerConfig.BUFFER_MEMORY_CONFIG,
            bytes + 1000);
    try (var producer =
        new KafkaProducer<>(gzip, new ByteArraySerializer(), new ByteArraySerializer())) {
      return producer
          .send(new ProducerRecord<>(TOPICS.observations(), 0, null, new byte[bytes]))
          .get();
    }
  }

  @Test
  void settingsThatCannotFitAreRefusedWithAHeapThatWillDo() throws Exception {
    String yaml = "monitors: {forest: {blockSize: 128}}\nservice: {partitions: 16}";
    try (Children children = new Children(directory)) {
      Child refused = children.release(serve(children, yaml));
      assertThat(refused.awaitExit()).as(refused.log()).isEqualTo(2);
      assertThat(refused.log()).contains("monitor forest");

      children.awaitLog(serve(children, yaml, refused.find("JAVA_OPTS=(-Xmx\\d+m)")), "Ready");
    }
  }

  @Test
  void theFirstFitAndAReplayOfTheLargestBlockFit() throws Exception {
    String yaml =
        "monitors: {forest: {blockSize: %d, keepBands: [red, nir, swir1, swir2], monitorFrom: %s}}\n"
            .formatted(SIZE, START.plusDays(5L * DATES));
    try (Children children = new Children(directory)) {
      Child service = serve(children, yaml);
      try (Cluster cluster = connect(children, service);
          Sender sender = new Sender(cluster)) {
        for (int step = 0; step < DATES + 8; step++) {
          sender.send(scene(step, 0));
        }
        sender.awaitResults(done -> {});
        assertThat(Records.of(cluster, TOPICS.alerts()).size()).isGreaterThanOrEqualTo(SIZE);

        sender.send(scene(HAZY, 1));
        sender.awaitResults(done -> {});
        assertThat(service.metric("landpulse_replay_seconds_count")).isPositive();
        assertThat(service.log()).doesNotContain("WARN", "ERROR");
      }
    }
  }

  /** A simulated forest, whose first row is cleared soon after monitoring begins. */
  private static Block scene(int step, int revision) {
    Random random = new Random(step + 1000L * revision);
    Map<String, double[]> levels =
        Map.of(
            "red", new double[] {0.03, 0.15},
            "nir", new double[] {0.3, 0.2},
            "swir1", new double[] {0.13, 0.3},
            "swir2", new double[] {0.05, 0.22});
    Map<String, Plane> bands = new HashMap<>();
    new TreeMap<>(levels)
        .forEach(
            (band, level) -> {
              float[] values = new float[SIZE * SIZE];
              for (int i = 0; i < values.length; i++) {
                double mean = level[i < SIZE && step > DATES ? 1 : 0];
                values[i] = (float) (mean * (1 + 0.03 * random.nextGaussian()));
              }
              bands.put(band, Plane.of(values));
            });
    BitSet covered = new BitSet();
    covered.set(0, SIZE * SIZE);
    BlockKey key = BlockKey.holding(new GridPixel(Blocks.GRID, 25_000, -5000), SIZE);
    return new Block(
        "forest", key, START.plusDays(5L * step), revision, bands, covered, new BitSet());
  }
}

package io.landpulse.app.stream.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.metrics.Metrics;
import io.landpulse.app.stream.topics.HeaderNames;
import io.landpulse.app.stream.topics.KnownTopics;
import io.landpulse.app.stream.topics.ServiceTopics;
import io.landpulse.model.engine.Geolocator;
import io.landpulse.schemas.Observation;
import io.landpulse.schemas.ObservationJson;
import io.landpulse.schemas.Topics;
import io.landpulse.spatial.geo.Crs;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.test.TestRecord;

/** The real topology on partition 0, with no broker and a clock that is moved by hand. */
final class Driver implements AutoCloseable {
  static final Topics TOPICS = new Topics("t");
  static final Instant NOW = Instant.parse("2024-06-10T12:00:00Z");

  final Metrics metrics;
  final TopologyTestDriver streams;

  Driver(Settings settings, int partitions, Path directory) {
    this(
        settings, partitions, directory, MonitorTopology.store(MonitorTopology.STORE), Crs::locate);
  }

  Driver(
      Settings settings,
      int partitions,
      Path directory,
      StoreBuilder<?> store,
      Geolocator geolocator) {
    metrics = new Metrics(settings.monitors());
    Properties properties = new Properties();
    properties.put(StreamsConfig.STATE_DIR_CONFIG, directory.toString());
    properties.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
    // With no time for a slice, each replays one pixel, so every sweep takes many ticks.
    streams =
        new TopologyTestDriver(
            MonitorTopology.build(
                settings.served(),
                TOPICS,
                newTopics(),
                partitions,
                metrics,
                Duration.ZERO,
                store,
                geolocator),
            properties,
            NOW);
  }

  /**
   * A driver's offsets start at 0, even on an earlier driver's store, as those of new topics do.
   */
  private static KnownTopics newTopics() {
    Map<String, Uuid> ids = new HashMap<>();
    ServiceTopics.all(TOPICS).forEach(topic -> ids.put(topic, Uuid.randomUuid()));
    return new KnownTopics(ids, false);
  }

  void send(String topic, byte[] key, byte[] value, Header... headers) {
    streams
        .createInputTopic(topic, new ByteArraySerializer(), new ByteArraySerializer())
        .pipeInput(new TestRecord<>(key, value, new RecordHeaders(headers), Instant.EPOCH));
  }

  void send(String json) {
    send(TOPICS.observations(), null, json.replace('\'', '"').getBytes(UTF_8));
  }

  void send(List<Observation> observations) {
    observations.forEach(o -> send(TOPICS.observations(), null, ObservationJson.write(o)));
  }

  void control(String kind, String id) {
    send(
        TOPICS.rerouted(), null, id.getBytes(UTF_8), HeaderNames.header(HeaderNames.CONTROL, kind));
  }

  /** The records written since the last call. */
  List<TestRecord<byte[], byte[]>> read(String topic) {
    return streams
        .createOutputTopic(topic, new ByteArrayDeserializer(), new ByteArrayDeserializer())
        .readRecordsToList();
  }

  List<String> alerts() {
    return read(TOPICS.alerts()).stream().map(record -> new String(record.value(), UTF_8)).toList();
  }

  void pass(Duration time) {
    streams.advanceWallClockTime(time);
  }

  @Override
  public void close() {
    streams.close();
  }
}

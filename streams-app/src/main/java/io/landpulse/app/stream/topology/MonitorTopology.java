package io.landpulse.app.stream.topology;

import io.landpulse.app.stream.metrics.Metrics;
import io.landpulse.app.stream.settings.ServedMonitors;
import io.landpulse.app.stream.settings.ServiceSettings;
import io.landpulse.app.stream.topics.KnownTopics;
import io.landpulse.app.stream.topics.LoggedStore;
import io.landpulse.app.stream.topics.ResultTopic;
import io.landpulse.model.engine.Geolocator;
import io.landpulse.schemas.Topics;
import io.landpulse.spatial.geo.Crs;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;

/**
 * The service's topology. A task owns one partition of each of its inputs, and one store.
 *
 * <pre>
 * observations --+              +--> alerts
 * blocks --------+--> monitor --+--> dead-letters
 * rerouted ------+   (RocksDB)  +--> progress, notes
 *    ^--------------------------+
 *
 * monitor --> gathered --> patch --+--> patches, regions
 *                ^      (RocksDB)  +--> progress
 *                +-----------------+
 * </pre>
 */
public final class MonitorTopology {
  /** The store of the pixels' state. */
  public static final String STORE = LoggedStore.STATE.label();

  static final String SUMMARY_STORE = LoggedStore.SUMMARIES.label();
  static final String DEAD_LETTERS = "dead-letters";
  static final String PROGRESS = "progress";
  static final String NOTES = "notes";
  static final String REROUTED = "rerouted";
  static final String GATHERED = "gathered";
  static final String GATHERED_REPORTS = "gathered-reports";
  static final String GATHERED_TICKS = "gathered-ticks";
  static final String GATHERED_PROGRESS = "gathered-progress";

  static final String NOTICES = "notices";

  private static final String INPUT = "input";
  private static final String MONITOR = "monitor";
  private static final String GATHERED_INPUT = "gathered-input";
  private static final String PATCH = "patch";
  private static final Duration SLICE = Duration.ofMillis(250);

  /** A value for one particular partition of an internal topic. */
  @SuppressWarnings("ArrayRecordComponent")
  record PartitionedValue(int partition, byte[] value) {}

  private MonitorTopology() {}

  public static Topology build(
      ServiceSettings service, ServedMonitors served, KnownTopics known, Metrics metrics) {
    return build(
        served,
        service.topics(),
        known,
        service.partitions(),
        metrics,
        SLICE,
        store(STORE),
        Crs::locate);
  }

  static Topology build(
      ServedMonitors served,
      Topics topics,
      KnownTopics known,
      int partitions,
      Metrics metrics,
      Duration slice,
      StoreBuilder<?> store,
      Geolocator geolocator) {
    var context =
        new MonitorProcessor.SharedByTasks(
            served,
            topics,
            partitions,
            slice,
            metrics,
            geolocator,
            new ThrottledWarnings(),
            new RecomputeLog());
    Serializer<byte[]> bytes = new ByteArraySerializer();
    Serializer<PartitionedValue> value = (topic, addressed) -> addressed.value();
    // Kafka 4.4 deprecates this method, yet it is still the one that must be implemented.
    @SuppressWarnings("removal")
    StreamPartitioner<byte[], PartitionedValue> address =
        (topic, key, addressed, count) -> Optional.of(Set.of(addressed.partition()));
    Topology topology =
        new Topology()
            // The source reads plain bytes, so that nothing a producer sent can fail before the
            // processor. It uses the wall clock, so that no acquisition time stamps a record of
            // ours.
            .addSource(
                AutoOffsetReset.earliest(),
                INPUT,
                new ArrivalTime(),
                new ByteArrayDeserializer(),
                new ByteArrayDeserializer(),
                topics.observations(),
                topics.blocks(),
                topics.rerouted())
            .addProcessor(
                MONITOR, () -> new ReadOnce(new MonitorProcessor(context), STORE, known), INPUT)
            .addStateStore(store, MONITOR)
            .addSink(DEAD_LETTERS, topics.deadLetters(), bytes, bytes, MONITOR)
            .addSink(PROGRESS, topics.progress(), bytes, bytes, MONITOR)
            .addSink(NOTES, topics.notes(), bytes, bytes, MONITOR)
            .addSink(REROUTED, topics.rerouted(), bytes, value, address, MONITOR)
            .addSink(GATHERED, topics.gathered(), bytes, bytes, MONITOR)
            .addSink(GATHERED_REPORTS, topics.gathered(), bytes, value, address, MONITOR)
            .addSource(
                AutoOffsetReset.earliest(),
                GATHERED_INPUT,
                new ArrivalTime(),
                new ByteArrayDeserializer(),
                new ByteArrayDeserializer(),
                topics.gathered())
            .addProcessor(
                PATCH,
                () -> new ReadOnce(new SummaryProcessor(context), SUMMARY_STORE, known),
                GATHERED_INPUT)
            .addStateStore(store(SUMMARY_STORE), PATCH)
            .addSink(NOTICES, topics.notices(), bytes, bytes, PATCH)
            .addSink(GATHERED_PROGRESS, topics.progress(), bytes, bytes, PATCH)
            .addSink(GATHERED_TICKS, topics.gathered(), bytes, value, address, PATCH);
    for (ResultTopic<?> result : ResultTopic.ALL) {
      String writer = result.stage() == ResultTopic.Stage.DETECTION ? MONITOR : PATCH;
      topology.addSink(result.label(), result.nameIn(topics), bytes, bytes, writer);
    }
    return topology;
  }

  /** The topic in which Kafka Streams keeps the {@link #STORE}. */
  public static String changelog(Topics topics) {
    return LoggedStore.STATE.changelog(topics);
  }

  public static StoreBuilder<KeyValueStore<Bytes, byte[]>> store(String name) {
    return Stores.keyValueStoreBuilder(
            Stores.persistentKeyValueStore(name), Serdes.Bytes(), Serdes.ByteArray())
        // A pixel that changes many times between two commits is written once.
        .withCachingEnabled();
  }
}

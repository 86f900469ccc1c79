package io.landpulse.benchmarks.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.broker.EmbeddedBroker;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.settings.ServiceSettings;
import io.landpulse.app.stream.store.RocksMemory;
import io.landpulse.app.stream.topics.TopicSetup;
import io.landpulse.app.stream.topology.MonitorTopology;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Observation;
import io.landpulse.schemas.ObservationJson;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.SplittableRandom;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * The least that a service for pixel events can do: parse each, and read and write one RocksDB
 * value, exactly once. Its broker, store and client properties are the service's own.
 */
public final class Baseline implements Processor<byte[], byte[], Void, Void> {
  /** About the state of one model. */
  static final int VALUE_BYTES = 240;

  @SuppressWarnings("NullAway.Init")
  private KeyValueStore<Bytes, byte[]> store;

  /** Takes the settings file, the data folder and the broker's port. */
  public static void main(String[] args) {
    ServiceSettings settings = Settings.load(Path.of(args[0])).service();
    Path data = Path.of(args[1]);
    var broker = EmbeddedBroker.start(data.resolve("broker"), Integer.parseInt(args[2]));
    Cluster cluster = Cluster.connect(broker.bootstrap(), settings.topics());
    TopicSetup.run(cluster, settings);
    var bytes = new ByteArrayDeserializer();
    Topology topology =
        new Topology()
            .addSource("input", bytes, bytes, settings.topics().observations())
            .addProcessor("baseline", Baseline::new, "input")
            .addStateStore(MonitorTopology.store(MonitorTopology.STORE), "baseline");
    var memory = new RocksMemory(settings.rocksdbMegabytes(), settings.partitions());
    var properties =
        cluster.properties().streams(settings, "baseline", data.resolve("state"), memory);
    KafkaStreams streams = new KafkaStreams(topology, new StreamsConfig(properties));
    streams.setStateListener(
        (now, before) -> System.err.println(now == KafkaStreams.State.RUNNING ? "Ready." : now));
    streams.start();
  }

  @Override
  public void init(ProcessorContext<Void, Void> context) {
    store = context.getStateStore(MonitorTopology.STORE);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    Observation observation;
    try {
      observation = ObservationJson.read(record.value());
    } catch (InvalidEventException e) {
      throw new IllegalArgumentException(e);
    }
    Bytes key = Bytes.wrap(observation.pixel().getBytes(UTF_8));
    byte[] before = store.get(key);
    byte[] value = before == null ? new byte[VALUE_BYTES] : before.clone();
    if (before == null) {
      // A model's numbers do not compress, so these must not either.
      new SplittableRandom(key.hashCode()).nextBytes(value);
    }
    ByteBuffer.wrap(value).putLong(observation.time().toEpochDay());
    store.put(key, value);
  }
}

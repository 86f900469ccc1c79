package io.landpulse.app.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.app.stream.client.Sender;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.model.failure.Failure;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** Sends a {@link Load}, each record once and in order, through any outage of the broker. */
@SuppressWarnings("FutureReturnValueIgnored")
final class Feed implements AutoCloseable {
  private static final Duration STEP = Duration.ofMillis(500);

  private final Cluster cluster;
  private final Load load;
  private final Producer<byte[], byte[]> producer;
  private final AtomicReference<Throwable> error = new AtomicReference<>();
  private final Thread trickle = new Thread(this::trickle, "feed");
  private final AtomicLong observations = new AtomicLong();
  private volatile boolean stopping;
  private volatile int steps;

  Feed(Cluster cluster, Load load) {
    this.cluster = cluster;
    this.load = load;
    Map<String, Object> properties =
        Map.of(
            ProducerConfig.BOOTSTRAP_SERVERS_CONFIG, cluster.bootstrap(),
            ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, 600_000,
            ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION, 1,
            ProducerConfig.MAX_BLOCK_MS_CONFIG, 180_000);
    producer =
        new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer());
    trickle.setDaemon(true);
    trickle.setUncaughtExceptionHandler((thread, e) -> error.set(e));
  }

  void send(List<ProducerRecord<byte[], byte[]>> records) {
    for (var record : records) {
      if (record.topic().equals(load.topics().observations())) {
        observations.incrementAndGet();
      }
      producer.send(record, (stored, e) -> error.compareAndSet(null, e));
    }
  }

  void sendUpTo(int end) {
    for (int step = steps; step < end; step++) {
      send(load.step(step));
    }
    steps = end;
  }

  /** Goes on in the background, evenly, so that a transaction is nearly always open. */
  void start() {
    trickle.start();
  }

  private void trickle() {
    for (int step = steps; !stopping; step++) {
      assertThat(step).as("the simulated dates").isLessThan(Load.MOST_STEPS);
      var records = load.step(step);
      // The feed slows down as it uses the dates up, so that they last for a run of any length.
      long nanos = slowness() * STEP.toNanos() * Load.MOST_STEPS / (Load.MOST_STEPS - step);
      for (int part = 0; part < 10; part++) {
        send(records.subList(records.size() * part / 10, records.size() * (part + 1) / 10));
        LockSupport.parkNanos(nanos / 10);
      }
      if (step % 10 == 0) {
        send(load.barriers(step));
      }
      steps = step + 1;
    }
  }

  /**
   * A service that has fallen behind gets time to catch up, or a busy machine would never finish.
   */
  private long slowness() {
    long done = committed();
    return done < 0 ? 1 : Math.min(20, 1 + Math.max(0, observations.get() - done) / 500);
  }

  void flush() {
    producer.flush();
    assertThat(error.get()).as("the feed's error").isNull();
  }

  /** Returns the number of steps sent. */
  int stop() throws InterruptedException {
    stopping = true;
    trickle.join();
    flush();
    return steps;
  }

  /** The sum of the service's committed offsets of observations, or -1 during an outage. */
  long committed() {
    try {
      return offsets().entrySet().stream()
          .filter(entry -> entry.getKey().topic().equals(cluster.topics().observations()))
          .mapToLong(entry -> entry.getValue().offset())
          .sum();
    } catch (Failure e) {
      return -1;
    }
  }

  private Map<TopicPartition, OffsetAndMetadata> offsets() {
    var request = cluster.admin().listConsumerGroupOffsets(cluster.topics().group());
    return cluster.await(request.partitionsToOffsetAndMetadata(), "read the offsets");
  }

  /** Waits until everything sent has had its effect on alerts and patches. */
  void drain(Children children) throws Exception {
    flush();
    Map<TopicPartition, Long> ends = new HashMap<>(cluster.ends(cluster.topics().observations()));
    ends.putAll(cluster.ends(cluster.topics().blocks()));
    children.await(
        "the service to catch up",
        () -> {
          offsets()
              .forEach(
                  (at, done) ->
                      ends.computeIfPresent(at, (k, end) -> end > done.offset() ? end : 0));
          return ends.values().stream().allMatch(end -> end == 0);
        });
    try (Sender sender = new Sender(cluster)) {
      sender.awaitResults(done -> {});
    }
  }

  @Override
  public void close() {
    stopping = true;
    producer.close(Duration.ZERO);
  }
}

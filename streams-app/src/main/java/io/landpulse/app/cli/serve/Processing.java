package io.landpulse.app.cli.serve;

import io.landpulse.app.stream.instance.StopMessages;
import io.landpulse.app.stream.instance.Supervisor;
import io.landpulse.app.stream.instance.TopicWatch;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.kafka.StreamsClients;
import io.landpulse.app.stream.logging.Errors;
import io.landpulse.app.stream.metrics.Metrics;
import io.landpulse.app.stream.recovery.LocalState;
import io.landpulse.app.stream.recovery.StartCheck;
import io.landpulse.app.stream.settings.ServiceSettings;
import io.landpulse.app.stream.store.RocksMemory;
import io.landpulse.app.stream.topics.KnownTopics;
import io.landpulse.app.stream.topics.ServiceTopics;
import io.landpulse.model.failure.Failure;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.streams.KafkaStreams;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The parts of an instance that depend on which topics there are: Kafka Streams, the index and the
 * webhooks. While a topic is missing no input is processed, and once it is back they all start
 * anew.
 */
final class Processing implements TopicWatch.Observer, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Processing.class);

  /**
   * What the rest of the instance gives.
   *
   * @param streams makes a client for these topics
   * @param readers starts the index and the webhooks, and returns what stops them
   * @param failed is told of a failure that ends the service
   */
  record Wiring(
      BiFunction<KnownTopics, StreamsClients, KafkaStreams> streams,
      Supplier<AutoCloseable> readers,
      Consumer<KafkaStreams.State> changed,
      StopMessages messages,
      Consumer<Failure> failed) {}

  private final Cluster cluster;
  private final ServiceSettings settings;
  private final LocalState local;
  private final Wiring wiring;
  private final TopicWatch watch;
  private final StreamsClients clients;
  private volatile KnownTopics topics;
  private @Nullable Supervisor supervisor;
  private @Nullable AutoCloseable readers;
  private boolean closed;

  Processing(
      Cluster cluster,
      ServiceSettings settings,
      LocalState local,
      KnownTopics topics,
      Wiring wiring) {
    this.cluster = cluster;
    this.settings = settings;
    this.local = local;
    this.topics = topics;
    this.wiring = wiring;
    clients = new StreamsClients(cluster);
    watch = new TopicWatch(cluster, topics.ids(), this);
  }

  /** Takes over {@code memory}, and frees it on closing. */
  synchronized void start(RocksMemory memory, boolean staysInGroup, Metrics metrics) {
    Consumer<Throwable> failed =
        error ->
            watch.unlessDeleted(() -> wiring.failed().accept(wiring.messages().explain(error)));
    Supervisor streams =
        new Supervisor(
            () -> wiring.streams().apply(topics, clients),
            memory,
            staysInGroup,
            metrics,
            new Supervisor.Listener(wiring.changed(), failed));
    supervisor = streams;
    local.follow(topics);
    readers = wiring.readers().get();
    streams.start();
    watch.start();
  }

  List<String> deletedTopics() {
    return watch.deleted();
  }

  @Override
  public synchronized void deleted(String topic) {
    Objects.requireNonNull(supervisor).suspend(clients::abandonWrites);
    if (ServiceTopics.changelogs(settings.topics()).contains(topic)) {
      wiring.failed().accept(StartCheck.lost(topic));
    } else {
      LOG.error(
          "The topic {} has been deleted, so no input is processed. Restart the service, which"
              + " creates it again.",
          topic);
    }
  }

  @Override
  public Map<String, Uuid> returned() {
    try {
      KnownTopics now = new StartCheck(cluster, settings, id -> local).run(null);
      restart(now);
      return now.ids();
    } catch (Failure e) {
      if (!(e.getCause() instanceof RetriableException)) {
        wiring.failed().accept(e);
      }
      throw e;
    }
  }

  private synchronized void restart(KnownTopics now) {
    if (closed) {
      return;
    }
    // Another instance may have made a changelog again, and the stores here are still open.
    for (String changelog : ServiceTopics.changelogs(settings.topics())) {
      if (!now.id(changelog).equals(topics.id(changelog))) {
        throw StartCheck.lost(changelog);
      }
    }
    stopReaders();
    topics = now;
    local.follow(now);
    readers = wiring.readers().get();
    Objects.requireNonNull(supervisor).resume();
  }

  private void stopReaders() {
    try (AutoCloseable running = readers) {
      readers = null;
    } catch (Exception e) {
      LOG.warn("The index or a webhook did not stop cleanly: {}", Errors.describe(e));
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    watch.close();
    if (supervisor != null) {
      supervisor.close();
    }
    stopReaders();
  }
}

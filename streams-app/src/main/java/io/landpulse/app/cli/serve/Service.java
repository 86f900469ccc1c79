package io.landpulse.app.cli.serve;

import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.broker.EmbeddedBroker;
import io.landpulse.app.stream.grid.GridHistory;
import io.landpulse.app.stream.instance.BrokerWait;
import io.landpulse.app.stream.instance.BrokerWatch;
import io.landpulse.app.stream.instance.DataDirectory;
import io.landpulse.app.stream.instance.DiskWatch;
import io.landpulse.app.stream.instance.HeapCheck;
import io.landpulse.app.stream.instance.LivenessWatch;
import io.landpulse.app.stream.instance.StopMessages;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.kafka.KafkaSettings;
import io.landpulse.app.stream.kafka.StreamsClients;
import io.landpulse.app.stream.logging.Errors;
import io.landpulse.app.stream.metrics.LagWatch;
import io.landpulse.app.stream.metrics.Metrics;
import io.landpulse.app.stream.metrics.ResourceGauges;
import io.landpulse.app.stream.recovery.LocalState;
import io.landpulse.app.stream.recovery.RecoverySource;
import io.landpulse.app.stream.recovery.StartCheck;
import io.landpulse.app.stream.settings.ServiceSettings;
import io.landpulse.app.stream.store.RocksMemory;
import io.landpulse.app.stream.threads.ShutdownHook;
import io.landpulse.app.stream.topics.KnownTopics;
import io.landpulse.app.stream.topology.MonitorTopology;
import io.landpulse.app.web.http.Health;
import io.landpulse.app.web.server.WebService;
import io.landpulse.model.failure.Failure;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One running instance: HTTP, the embedded broker if there is one, and Kafka Streams. They start in
 * that order and stop in reverse, on {@link #close} or when the process is told to end.
 */
public final class Service implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Service.class);

  /**
   * Where an instance runs. A port of 0 picks a free one.
   *
   * @param bootstrap an existing cluster, or null to run a broker on {@code brokerPort}
   * @param instanceId outranks the one in the settings
   * @param brokerWait how long to keep trying a cluster that does not answer at the start
   * @param recover what to make a deleted changelog again from, or null to refuse to start
   */
  public record Site(
      Path dataDir,
      int httpPort,
      @Nullable String bootstrap,
      int brokerPort,
      @Nullable String instanceId,
      KafkaSettings kafka,
      Duration brokerWait,
      @Nullable RecoverySource recover) {
    public Site(Path dataDir, int httpPort, @Nullable String bootstrap, int brokerPort) {
      this(dataDir, httpPort, bootstrap, brokerPort, null, KafkaSettings.NONE, Duration.ZERO, null);
    }
  }

  private final Deque<AutoCloseable> parts = new ArrayDeque<>();
  private final ShutdownHook hook = new ShutdownHook("stop", this::stop);
  private final CountDownLatch settled = new CountDownLatch(1);
  private final CountDownLatch ended = new CountDownLatch(1);
  private final AtomicReference<@Nullable Failure> fatal = new AtomicReference<>();
  private volatile KafkaStreams.State state = KafkaStreams.State.CREATED;
  private volatile boolean stopping;
  private volatile boolean connecting;
  private volatile @Nullable KafkaStreams client;
  private volatile @Nullable BrokerWatch watch;
  private volatile @Nullable Processing processing;
  private volatile @Nullable Cluster cluster;
  private volatile String url = "";

  private Service() {}

  /** Returns once the topics exist and take records. See {@link #awaitReady}. */
  public static Service start(Settings settings, Site site) {
    // A fault in a file of regions is told before anything starts.
    settings.regions();
    if (site.bootstrap() == null) {
      site.kafka().requireFitForBuiltInBroker();
      EmbeddedBroker.prepare();
    }
    Service service = new Service();
    service.hook.add();
    try {
      service.open(settings, site);
      return service;
    } catch (KafkaException e) {
      service.close();
      throw Failure.of(
              "cannot start the service on the topics %s.*: %s"
                  .formatted(settings.service().topics().prefix(), Errors.describe(e)),
              e)
          .and(
              "Check --kafka-config and the LANDPULSE_KAFKA_ variables, and that --data-dir is writable.");
    } catch (RuntimeException | Error e) {
      service.close();
      throw e;
    }
  }

  // This is synchronized with closeParts, so that a signal during the start finds every open part.
  private synchronized void open(Settings all, Site site) {
    ServiceSettings settings = all.service();
    own(new LivenessWatch(this::silence, this::fail));
    Metrics metrics = new Metrics(all.monitors());
    metrics.watchReadiness(() -> health().ready());
    ResourceGauges resources = own(new ResourceGauges(metrics));
    WebService web =
        own(new WebService(all.web(), site.httpPort(), this::health, metrics, () -> client));
    url = web.url();
    DataDirectory data = own(new DataDirectory(site.dataDir()));
    DiskWatch disk = own(new DiskWatch(data.folders(), this::fail));
    String bootstrap = site.bootstrap();
    if (bootstrap == null) {
      data.distrustStateAfterPowerCut(DataDirectory.boot());
      EmbeddedBroker.onFatalError(() -> halted(disk));
      bootstrap = own(EmbeddedBroker.start(data.broker(), site.brokerPort())).bootstrap();
    }
    Cluster connection = connect(bootstrap, settings, site);
    if (connection == null) {
      return;
    }
    cluster = own(connection);
    Function<Uuid, LocalState> folders = id -> new LocalState(data.state(id), settings.topics());
    KnownTopics topics = new StartCheck(connection, settings, folders).run(site.recover());
    LocalState local = folders.apply(topics.id(settings.topics().observations()));
    HeapCheck.ofThisProcess(site.bootstrap() == null)
        .require(settings, all.served(), GridHistory.monitorsWithScenes(connection));
    GridHistory.serve(connection, all.served());
    watch = own(new BrokerWatch(connection));
    own(new LagWatch(connection, metrics));
    String given = site.instanceId() == null ? settings.instanceId() : site.instanceId();
    String id = given == null ? data.instanceId() : given;
    if (stopping) {
      return;
    }
    RocksMemory memory = new RocksMemory(settings.rocksdbMegabytes(), settings.partitions());
    resources.watch(memory, local.folder(), site.bootstrap() == null ? data.broker() : null);
    Map<String, Object> properties =
        connection.properties().streams(settings, id, local.folder(), memory);
    properties.put(
        StreamsConfig.APPLICATION_SERVER_CONFIG, web.address().host() + ":" + web.address().port());
    StreamsConfig config = new StreamsConfig(properties);
    Processing.Wiring wiring =
        new Processing.Wiring(
            (known, clients) ->
                newClient(
                    MonitorTopology.build(settings, all.served(), known, metrics), config, clients),
            () -> web.connect(connection, local.folder(), memory),
            this::changed,
            new StopMessages(connection, disk, local.folder(), id),
            this::fail);
    Processing started = own(new Processing(connection, settings, local, topics, wiring));
    processing = started;
    // An instance with a name is expected back. Any other hands its partitions on at once.
    started.start(memory, given != null, metrics);
  }

  private KafkaStreams newClient(Topology topology, StreamsConfig config, StreamsClients clients) {
    KafkaStreams next = new KafkaStreams(topology, config, clients);
    client = next;
    return next;
  }

  private @Nullable Cluster connect(String bootstrap, ServiceSettings settings, Site site) {
    connecting = true;
    try {
      return BrokerWait.connect(
          () -> Cluster.connect(bootstrap, settings.topics(), site.kafka(), () -> stopping),
          site.brokerWait(),
          () -> stopping);
    } finally {
      connecting = false;
    }
  }

  private static String halted(DiskWatch disk) {
    Failure full = disk.shortage();
    return full == null
        ? "the built-in broker stopped on the error above. A restart goes on from the last commit."
        : full.getMessage();
  }

  private <T extends AutoCloseable> T own(T part) {
    parts.push(part);
    return part;
  }

  /** The service's own connection, for senders and readers in this process. Do not close it. */
  public Cluster cluster() {
    return Objects.requireNonNull(cluster);
  }

  /** Where HTTP listens, such as {@code http://127.0.0.1:8080}. */
  public String url() {
    return url;
  }

  /**
   * Waits until state is restored and observations are being processed.
   *
   * @return false if the service was closed first
   * @throws Failure if it failed first
   */
  public boolean awaitReady() throws InterruptedException {
    settled.await();
    throwIfFailed();
    return !stopping;
  }

  /** True once a signal or {@link #close} has asked it to stop. */
  boolean isStopping() {
    return stopping;
  }

  /** Waits until the service is closed, or throws the {@link Failure} that stopped it. */
  public void awaitStop() throws InterruptedException {
    ended.await();
    throwIfFailed();
  }

  private void throwIfFailed() {
    Failure failure = fatal.get();
    if (failure != null) {
      throw failure;
    }
  }

  private void fail(Failure failure) {
    fatal.compareAndSet(null, failure);
    settled.countDown();
    ended.countDown();
  }

  private void changed(KafkaStreams.State now) {
    state = now;
    if (now == KafkaStreams.State.RUNNING) {
      settled.countDown();
    }
  }

  private Health health() {
    BrokerWatch broker = watch;
    if (fatal.get() != null) {
      return new Health(false, false, "failed");
    }
    if (stopping) {
      return new Health(true, false, "stopping");
    }
    if (connecting || (broker != null && !broker.reachable())) {
      return new Health(true, false, "waiting for the broker");
    }
    Processing started = processing;
    List<String> deleted = started == null ? List.of() : started.deletedTopics();
    if (!deleted.isEmpty()) {
      return new Health(true, false, "waiting for the deleted topic " + String.join(", ", deleted));
    }
    return switch (state) {
      case RUNNING -> new Health(true, true, "running");
      case REBALANCING -> new Health(true, false, "taking partitions and restoring state");
      case PENDING_ERROR, ERROR -> new Health(true, false, "starting again after an error");
      default -> new Health(true, false, "starting");
    };
  }

  /** Stream threads may well wait for as long as the broker is away. */
  private double silence() {
    BrokerWatch broker = watch;
    return broker == null || !broker.reachable() ? 0 : LivenessWatch.silenceOf(client);
  }

  private void stop() {
    stopping = true;
    closeParts();
  }

  private synchronized void closeParts() {
    for (AutoCloseable part = parts.poll(); part != null; part = parts.poll()) {
      try {
        part.close();
      } catch (Exception e) {
        LOG.warn("A part of the service did not stop cleanly: {}", Errors.describe(e));
      }
    }
    settled.countDown();
    ended.countDown();
  }

  /** Commits what is done and stops. It may be called again, and from any thread. */
  @Override
  public void close() {
    stop();
    hook.remove();
  }
}

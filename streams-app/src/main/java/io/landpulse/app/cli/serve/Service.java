package io.landpulse.app.cli.serve;

import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.broker.EmbeddedBroker;
import io.landpulse.app.stream.grid.GridHistory;
import io.landpulse.app.stream.instance.BrokerWait;
import io.landpulse.app.stream.instance.BrokerWatch;
import io.landpulse.app.stream.instance.DataDirectory;
import io.landpulse.app.stream.instance.DiskWatch;
import io.landpulse.app.stream.instance.Supervisor;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.kafka.KafkaSettings;
import io.landpulse.app.stream.logging.Errors;
import io.landpulse.app.stream.metrics.LagWatch;
import io.landpulse.app.stream.metrics.Metrics;
import io.landpulse.app.stream.metrics.ResourceGauges;
import io.landpulse.app.stream.settings.ServiceSettings;
import io.landpulse.app.stream.store.RocksMemory;
import io.landpulse.app.stream.threads.ShutdownHook;
import io.landpulse.app.stream.topics.TopicSetup;
import io.landpulse.app.stream.topology.MonitorTopology;
import io.landpulse.app.web.http.Health;
import io.landpulse.app.web.server.WebService;
import io.landpulse.model.failure.Failure;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.FencedInstanceIdException;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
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
   */
  public record Site(
      Path dataDir,
      int httpPort,
      @Nullable String bootstrap,
      int brokerPort,
      @Nullable String instanceId,
      KafkaSettings kafka,
      Duration brokerWait) {
    public Site(Path dataDir, int httpPort, @Nullable String bootstrap, int brokerPort) {
      this(dataDir, httpPort, bootstrap, brokerPort, null, KafkaSettings.NONE, Duration.ZERO);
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
      throw Failure.of("cannot start the service: " + Errors.describe(e), e);
    } catch (RuntimeException | Error e) {
      service.close();
      throw e;
    }
  }

  // This is synchronized with closeParts, so that a signal during the start finds every open part.
  private synchronized void open(Settings all, Site site) {
    ServiceSettings settings = all.service();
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
    Path stateDir = data.state(TopicSetup.run(connection, settings));
    GridHistory.serve(connection, all.served());
    watch = own(new BrokerWatch(connection));
    RocksMemory memory = new RocksMemory(settings.rocksdbMegabytes(), settings.partitions());
    own(web.connect(connection, stateDir, memory));
    resources.watch(memory, stateDir, site.bootstrap() == null ? data.broker() : null);
    own(new LagWatch(connection, metrics));
    String given = site.instanceId() == null ? settings.instanceId() : site.instanceId();
    String id = given == null ? data.instanceId() : given;
    if (stopping) {
      return;
    }

    Map<String, Object> properties =
        connection.properties().streams(settings, id, stateDir, memory);
    properties.put(
        StreamsConfig.APPLICATION_SERVER_CONFIG, web.address().host() + ":" + web.address().port());
    StreamsConfig config = new StreamsConfig(properties);
    Supervisor.Listener listener =
        new Supervisor.Listener(this::changed, error -> fail(explain(error, disk, id)));
    // An instance with a name is expected back. Any other hands its partitions on at once.
    own(new Supervisor(
            () -> {
              KafkaStreams next =
                  new KafkaStreams(MonitorTopology.build(settings, all.served(), metrics), config);
              client = next;
              return next;
            },
            memory,
            given != null,
            metrics,
            listener))
        .start();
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

  private Failure explain(Throwable error, DiskWatch disk, String id) {
    LOG.debug("The error that stopped the service", error);
    Failure full = disk.shortage();
    if (full != null) {
      return full;
    }
    if (Errors.causedBy(error, FencedInstanceIdException.class)) {
      return Failure.of(
          ("the service stopped: another instance has joined as '%s'.\nGive each its own"
                  + " --instance-id, and a --data-dir that is not a copy of another's.")
              .formatted(id),
          error);
    }
    String denial = cluster().denial(error);
    if (denial != null) {
      return Failure.of("the service stopped: " + denial, error);
    }
    return Failure.of("the service stopped: " + Errors.describe(error), error)
        .and("Nothing half done was committed, so a restart goes on from the last commit.");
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
    return switch (state) {
      case RUNNING -> new Health(true, true, "running");
      case REBALANCING -> new Health(true, false, "taking partitions and restoring state");
      case PENDING_ERROR, ERROR -> new Health(true, false, "starting again after an error");
      default -> new Health(true, false, "starting");
    };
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

package io.landpulse.app.web.server;

import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.kafka.RocksMemory;
import io.landpulse.app.stream.metrics.Metrics;
import io.landpulse.app.web.features.FeatureRoutes;
import io.landpulse.app.web.features.ViewRoutes;
import io.landpulse.app.web.http.Gate;
import io.landpulse.app.web.http.Health;
import io.landpulse.app.web.http.HttpServer;
import io.landpulse.app.web.http.Problem;
import io.landpulse.app.web.index.Follower;
import io.landpulse.app.web.index.Index;
import io.landpulse.app.web.live.Events;
import io.landpulse.app.web.live.Postings;
import io.landpulse.app.web.pixel.PixelRoutes;
import io.landpulse.app.web.webhook.Courier;
import io.landpulse.model.failure.Failure;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.state.HostInfo;
import org.jspecify.annotations.Nullable;

/**
 * All that an instance does over HTTP. It listens from the start, and says what is not ready yet.
 */
public final class Web implements AutoCloseable {
  private static final String PROMETHEUS_TEXT = "text/plain; version=0.0.4; charset=utf-8";

  private record Connection(Cluster cluster, Index index, Follower follower) {}

  private final Events events = new Events();
  private final Postings postings;
  private final List<Courier> couriers;
  private final String advertisedHost;
  private final HttpServer server;
  private volatile @Nullable Connection connection;

  public Web(
      Settings settings,
      int port,
      Supplier<Health> health,
      Metrics metrics,
      Supplier<@Nullable KafkaStreams> streams) {
    String host = settings.service().host();
    Gate gate = new Gate(settings.http(), host);
    couriers = settings.webhooks().stream().map(Courier::new).toList();
    postings = new Postings(settings, () -> connected().cluster());
    advertisedHost = advertised(settings.http().advertisedHost(), host);
    server =
        new HttpServer(
            host,
            port,
            settings.http(),
            gate,
            health,
            routes -> {
              routes.get(
                  "/metrics",
                  Gate.Right.READ,
                  request -> request.contentType(PROMETHEUS_TEXT).result(metrics.scrape()));
              Assets.addTo(routes);
              new FeatureRoutes(settings, this::index).addTo(routes);
              new ViewRoutes(settings, this::index).addTo(routes);
              new PixelRoutes(settings, this::index, streams, gate, this::address).addTo(routes);
              events.addTo(routes);
              postings.addTo(routes);
            });
  }

  private static String advertised(@Nullable String setting, String host) {
    String given = setting != null ? setting : System.getenv("LANDPULSE_ADVERTISED_HOST");
    try {
      if (given != null || !InetAddress.getByName(host).isAnyLocalAddress()) {
        return Objects.requireNonNullElse(given, host).replaceAll("[\\[\\]]", "");
      }
      return InetAddress.getLocalHost().getHostName();
    } catch (UnknownHostException e) {
      throw Failure.badInput(
          "cannot tell where other instances reach "
              + host
              + "; check service.host, or set http.advertisedHost");
    }
  }

  /** Starts what reads the topics. Close the result before the cluster. */
  public AutoCloseable connect(Cluster cluster, Path stateDir, RocksMemory memory) {
    Index index = new Index(stateDir, memory);
    Follower follower = new Follower(cluster, index, events::tell, events::hasListeners).start();
    connection = new Connection(cluster, index, follower);
    couriers.forEach(courier -> courier.start(cluster));
    return () -> {
      connection = null;
      couriers.forEach(Courier::close);
      postings.close();
      follower.close();
      index.close();
    };
  }

  private Connection connected() {
    Connection now = connection;
    if (now == null) {
      throw Problem.unavailable("the service is starting or stopping");
    }
    return now;
  }

  private Index index() {
    Connection now = connected();
    if (!now.follower().isCurrent()) {
      throw Problem.unavailable(
          "this instance is restoring its index of results; try again shortly");
    }
    return now.index();
  }

  /** Where other instances reach this one. */
  public HostInfo address() {
    return new HostInfo(advertisedHost, server.port());
  }

  /** Such as {@code http://127.0.0.1:8080}. */
  public String url() {
    return server.url();
  }

  @Override
  public void close() {
    events.close();
    server.close();
  }
}

package io.landpulse.app.web.server;

import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.metrics.Metrics;
import io.landpulse.app.stream.settings.ServedMonitors;
import io.landpulse.app.stream.store.RocksMemory;
import io.landpulse.app.web.features.FeatureRoutes;
import io.landpulse.app.web.features.ViewRoutes;
import io.landpulse.app.web.http.AccessControl;
import io.landpulse.app.web.http.Health;
import io.landpulse.app.web.http.HttpProblem;
import io.landpulse.app.web.http.HttpServer;
import io.landpulse.app.web.index.IndexUpdater;
import io.landpulse.app.web.index.ResultIndex;
import io.landpulse.app.web.live.LiveEventRoutes;
import io.landpulse.app.web.live.ObservationRoutes;
import io.landpulse.app.web.live.WithdrawalRoutes;
import io.landpulse.app.web.pixel.PixelRoutes;
import io.landpulse.app.web.webhook.WebhookSender;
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
public final class WebService implements AutoCloseable {
  private static final String PROMETHEUS_TEXT = "text/plain; version=0.0.4; charset=utf-8";

  private record Connection(Cluster cluster, ResultIndex index, IndexUpdater updater) {}

  private final LiveEventRoutes events = new LiveEventRoutes();
  private final ObservationRoutes observations;
  private final List<WebhookSender> webhooks;
  private final String advertisedHost;
  private final HttpServer server;
  private volatile @Nullable Connection connection;

  public WebService(
      WebSettings settings,
      int port,
      Supplier<Health> health,
      Metrics metrics,
      Supplier<@Nullable KafkaStreams> streams) {
    String host = settings.host();
    ServedMonitors served = settings.served();
    AccessControl access = new AccessControl(settings.http(), host);
    webhooks = settings.webhooks().stream().map(WebhookSender::new).toList();
    observations =
        new ObservationRoutes(served.monitors(), settings.http(), () -> connected().cluster());
    advertisedHost = advertised(settings.http().advertisedHost(), host);
    server =
        new HttpServer(
            host,
            port,
            settings.http(),
            access,
            health,
            routes -> {
              routes.get(
                  "/metrics",
                  AccessControl.Right.READ,
                  request -> request.contentType(PROMETHEUS_TEXT).result(metrics.scrape()));
              Assets.addTo(routes);
              new FeatureRoutes(served, this::index).addTo(routes);
              new ViewRoutes(served, settings.http(), this::index).addTo(routes);
              new PixelRoutes(served.monitors(), this::index, streams, access, this::address)
                  .addTo(routes);
              events.addTo(routes);
              observations.addTo(routes);
              new WithdrawalRoutes(served.monitors(), () -> connected().cluster()).addTo(routes);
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
    ResultIndex index = new ResultIndex(stateDir, memory);
    IndexUpdater updater =
        new IndexUpdater(cluster, index, events::tell, events::hasListeners).start();
    connection = new Connection(cluster, index, updater);
    webhooks.forEach(webhook -> webhook.start(cluster));
    return () -> {
      connection = null;
      webhooks.forEach(WebhookSender::close);
      observations.close();
      updater.close();
      index.close();
    };
  }

  private Connection connected() {
    Connection now = connection;
    if (now == null) {
      throw HttpProblem.unavailable("the service is starting or stopping");
    }
    return now;
  }

  private ResultIndex index() {
    Connection now = connected();
    if (!now.updater().isCurrent()) {
      throw HttpProblem.unavailable(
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

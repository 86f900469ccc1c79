package io.landpulse.app.http;

import io.javalin.Javalin;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import io.javalin.util.JavalinException;
import io.landpulse.app.broker.Ports;
import io.landpulse.app.failure.Failure;
import io.landpulse.app.kafka.Errors;
import io.landpulse.app.metrics.Metrics;
import java.util.function.Supplier;

/** The HTTP routes: two probes and the metrics. */
public final class HttpServer implements AutoCloseable {
  private static final String PROMETHEUS_TEXT = "text/plain; version=0.0.4; charset=utf-8";
  private static final String ADVICE = "Choose another --port, or another service.host.";

  private final Javalin server;
  private final String host;

  /** Listens at once. Port 0 picks a free one. */
  public HttpServer(String host, int port, Supplier<Health> health, Metrics metrics) {
    this.host = host;
    Ports.free(host, port, ADVICE);
    server =
        Javalin.create(
            config -> {
              config.startup.showJavalinBanner = false;
              config.startup.showOldJavalinVersionWarning = false;
              config.startup.startupWatcherEnabled = false;
              config.routes.get(
                  "/health/live",
                  request -> {
                    Health now = health.get();
                    probe(request, now.live(), now.summary());
                  });
              config.routes.get(
                  "/health/ready",
                  request -> {
                    Health now = health.get();
                    probe(request, now.ready(), now.summary());
                  });
              config.routes.get(
                  "/metrics",
                  request -> request.contentType(PROMETHEUS_TEXT).result(metrics.scrape()));
            });
    try {
      server.start(host, port);
    } catch (JavalinException e) {
      throw Failure.of(
          "cannot listen on %s:%d: %s. %s".formatted(host, port, Errors.describe(e), ADVICE), e);
    }
  }

  /** Such as {@code http://127.0.0.1:8080}. */
  public String url() {
    boolean bare = host.contains(":") && !host.startsWith("[");
    return "http://" + (bare ? "[" + host + "]" : host) + ":" + server.port();
  }

  private static void probe(Context request, boolean good, String summary) {
    request.status(good ? HttpStatus.OK : HttpStatus.SERVICE_UNAVAILABLE).result(summary + "\n");
  }

  @Override
  public void close() {
    server.stop();
  }
}

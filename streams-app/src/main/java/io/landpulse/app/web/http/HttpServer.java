package io.landpulse.app.web.http;

import io.javalin.Javalin;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.javalin.http.HttpStatus;
import io.javalin.router.JavalinDefaultRoutingApi;
import io.javalin.util.JavalinException;
import io.landpulse.app.stream.broker.Ports;
import io.landpulse.app.stream.logging.Errors;
import io.landpulse.model.failure.Failure;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The HTTP server: the two probes, the headers and errors that all routes share, and those routes.
 */
public final class HttpServer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(HttpServer.class);
  private static final String ADVICE = "Choose another --port, or another service.host.";

  private final Javalin server;
  private final String host;

  /** Listens at once. Port 0 picks a free one. */
  public HttpServer(
      String host,
      int port,
      HttpSettings settings,
      AccessControl gate,
      Supplier<Health> health,
      Consumer<Routes> routes) {
    this.host = host;
    Ports.free(host, port, ADVICE);
    server =
        Javalin.create(
            config -> {
              config.startup.showJavalinBanner = false;
              config.startup.showOldJavalinVersionWarning = false;
              config.startup.startupWatcherEnabled = false;
              config.http.prefer405over404 = true;
              addCommon(config.routes, settings);
              // Probes pass no gate: they tell nothing, and must not be starved by other requests.
              config.routes.get(
                  "/health/live", request -> probe(request, health.get().live(), health.get()));
              config.routes.get(
                  "/health/ready", request -> probe(request, health.get().ready(), health.get()));
              routes.accept(new Routes(config.routes, gate));
            });
    try {
      server.start(host, port);
    } catch (JavalinException e) {
      throw Failure.of(
          "cannot listen on %s:%d: %s. %s".formatted(host, port, Errors.describe(e), ADVICE), e);
    }
  }

  private static void addCommon(JavalinDefaultRoutingApi router, HttpSettings settings) {
    String policy =
        "default-src 'self'; img-src 'self' data: %s; object-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
            .formatted(settings.baseMapOrigin());
    router.before(
        request ->
            request
                .header("Content-Security-Policy", policy)
                .header("X-Content-Type-Options", "nosniff")
                .header("Cache-Control", "no-cache"));
    router.exception(
        HttpProblem.class,
        (problem, request) -> refuse(request, problem.status(), problem.getMessage()));
    router.exception(
        HttpResponseException.class,
        (refusal, request) -> refuse(request, refusal.getStatus(), refusal.getMessage()));
    router.exception(
        Failure.class, (failure, request) -> refuse(request, 503, failure.getMessage()));
    router.exception(
        Exception.class,
        (bug, request) -> {
          LOG.warn("A bug in landpulse kept it from answering a request", bug);
          refuse(request, 500, "a bug in landpulse; the service's log has the details");
        });
  }

  private static void refuse(Context request, int status, @Nullable String message) {
    if (status == 429 || status == 503) {
      request.header("Retry-After", "1");
    }
    // The two fields that OGC API Features gives an exception.
    JsonReplies.send(
        request.status(status),
        JsonReplies.object()
            .put("code", HttpStatus.forStatus(status).getMessage())
            .put("description", message));
  }

  public int port() {
    return server.port();
  }

  /** Such as {@code http://127.0.0.1:8080}. */
  public String url() {
    boolean bare = host.contains(":") && !host.startsWith("[");
    return "http://" + (bare ? "[" + host + "]" : host) + ":" + port();
  }

  private static void probe(Context request, boolean good, Health health) {
    request
        .status(good ? HttpStatus.OK : HttpStatus.SERVICE_UNAVAILABLE)
        .result(health.summary() + "\n");
  }

  @Override
  public void close() {
    server.stop();
  }
}

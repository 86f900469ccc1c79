package io.landpulse.app.web.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import io.landpulse.app.stream.client.Findings;
import io.landpulse.app.stream.client.ServiceOrders;
import io.landpulse.app.stream.control.Finding;
import io.landpulse.app.stream.control.WithdrawalJson;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.web.http.AccessControl.Right;
import io.landpulse.app.web.http.HttpProblem;
import io.landpulse.app.web.http.JsonReplies;
import io.landpulse.app.web.http.Routes;
import io.landpulse.model.engine.Monitor;
import io.landpulse.model.failure.Failure;
import io.landpulse.schemas.DateWithdrawal;
import io.landpulse.schemas.InvalidEventException;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;

/** Takes back the observations of a date over HTTP, as the command {@code withdraw} does. */
public final class WithdrawalRoutes {
  private static final int MOST_BYTES = 8192;
  // Proxies commonly give up on an answer after a minute.
  private static final Duration LIMIT = Duration.ofSeconds(45);

  private final List<String> monitors;
  private final Supplier<Cluster> cluster;
  // A withdrawal holds Kafka clients of its own, and has every task visit all its cells.
  private final Semaphore turn = new Semaphore(1);

  /** The supplier throws a {@link HttpProblem} until there is a broker. */
  public WithdrawalRoutes(List<Monitor> monitors, Supplier<Cluster> cluster) {
    this.monitors = monitors.stream().map(Monitor::name).toList();
    this.cluster = cluster;
  }

  public void addTo(Routes routes) {
    routes.post("/api/v1/withdrawals", Right.WRITE, this::take);
  }

  private void take(Context request) throws IOException {
    DateWithdrawal withdrawal = read(request);
    if (!turn.tryAcquire()) {
      throw new HttpProblem(429, "another withdrawal is running; nothing was withdrawn");
    }
    try (ServiceOrders service = new ServiceOrders(cluster.get(), LIMIT)) {
      service.withdraw(withdrawal);
      answer(request, withdrawal, service);
    } finally {
      turn.release();
    }
  }

  private static void answer(Context request, DateWithdrawal withdrawal, ServiceOrders service) {
    Findings findings;
    try {
      findings = service.awaitResults();
    } catch (Failure unfinished) {
      JsonReplies.send(request.status(202), JsonReplies.object().put("finished", false));
      return;
    }
    findings.requireNoFailure(withdrawal.monitor());
    JsonReplies.send(
        request,
        JsonReplies.object()
            .put("finished", true)
            .put("pixels", findings.total(Finding.Kind.WITHDRAWN)));
  }

  private DateWithdrawal read(Context request) throws IOException {
    // A page on another site cannot send this type without a CORS preflight, which is never
    // granted.
    if (!String.valueOf(request.contentType()).matches("(?i)application/json\\s*(;.*)?")) {
      throw new HttpProblem(415, "send Content-Type: application/json");
    }
    byte[] body = request.req().getInputStream().readNBytes(MOST_BYTES + 1);
    if (body.length > MOST_BYTES) {
      throw new HttpProblem(
          413, "the body is over " + MOST_BYTES + " bytes; nothing was withdrawn");
    }
    try {
      return WithdrawalJson.read(UUID.randomUUID().toString(), new String(body, UTF_8), monitors);
    } catch (InvalidEventException e) {
      throw HttpProblem.badRequest(
          e.getMessage().replaceFirst("\\.$", "") + ". Nothing was withdrawn");
    }
  }
}

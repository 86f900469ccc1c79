package io.landpulse.app.stream.kafka;

import io.landpulse.app.stream.kafka.PortProbe.PortAnswer;
import io.landpulse.app.stream.logging.Errors;
import io.landpulse.model.failure.Failure;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import javax.net.ssl.SSLContext;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.common.errors.NetworkException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * Checks a new connection to a cluster. If the client's protocol or login does not fit the broker's
 * port, it fails soon and says why.
 */
final class ConnectionCheck {
  private static final int SLICE_MILLIS = 100;
  private static final int SLICES_BEFORE_PROBE = 15;

  private final String bootstrap;
  private final Map<String, Object> properties;
  private final String protocol;
  private final InetSocketAddress address;

  /** Fails at once if nothing listens, or if a client without TLS would meet something else. */
  ConnectionCheck(String bootstrap, Map<String, Object> properties) {
    this.bootstrap = bootstrap;
    this.properties = properties;
    protocol =
        String.valueOf(properties.getOrDefault(SecurityProperties.PROTOCOL, "PLAINTEXT"))
            .strip()
            .toUpperCase(Locale.ROOT);
    address = listening();
  }

  private boolean usesTls() {
    return !protocol.endsWith("PLAINTEXT");
  }

  private InetSocketAddress listening() {
    String fault = "";
    for (InetSocketAddress candidate : addresses()) {
      try (Socket socket = PortProbe.open(candidate)) {
        // A port with TLS logs a plain request as a failed login, so a client that uses TLS
        // probes only after its own connection has stalled.
        if (!usesTls()) {
          requireFit(PortProbe.versions(socket));
        }
        return candidate;
      } catch (IOException e) {
        fault = e instanceof UnknownHostException ? "unknown host" : Errors.describe(e);
      }
    }
    throw Failure.of(
        "cannot reach a Kafka broker at %s: %s.\nCheck --bootstrap, or start one with 'landpulse serve'."
            .formatted(bootstrap, fault),
        new NetworkException(fault));
  }

  /** Returns once a broker has accepted the client and answered a request. */
  void complete(Cluster cluster, BooleanSupplier cancelled) {
    Future<String> answer = cluster.admin().describeCluster().clusterId();
    for (int slice = 1; !cancelled.getAsBoolean(); slice++) {
      try {
        answer.get(SLICE_MILLIS, TimeUnit.MILLISECONDS);
        return;
      } catch (java.util.concurrent.TimeoutException e) {
        if (slice == SLICES_BEFORE_PROBE) {
          diagnose();
        }
      } catch (ExecutionException e) {
        Throwable cause = e.getCause() == null ? e : e.getCause();
        if (!(cause instanceof TimeoutException)) {
          throw cluster.failure("connect to Kafka at " + bootstrap, cause);
        }
        diagnose();
        throw Failure.of(
            ("cannot reach a Kafka broker at %s: the port is open, but no answer came in time.\n"
                    + "Check %s (now %s), and that the broker's advertised.listeners can be reached"
                    + " from here.")
                .formatted(bootstrap, SecurityProperties.PROTOCOL, protocol),
            cause);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        break;
      }
    }
    throw Failure.of("cannot connect to Kafka at " + bootstrap + ": interrupted", null);
  }

  private void diagnose() {
    if (!protocol.startsWith("SASL_")
        && PortProbe.login(address, usesTls() ? tls() : null) == PortAnswer.KAFKA_WITH_LOGIN) {
      throw misfit(
          "it wants a login",
          "Set it to SASL_%s, and set %s and %s."
              .formatted(protocol, SecurityProperties.USERNAME, SecurityProperties.PASSWORD));
    }
    if (usesTls()) {
      PortAnswer heard;
      try (Socket socket = PortProbe.open(address)) {
        heard = PortProbe.versions(socket);
      } catch (IOException e) {
        heard = PortAnswer.NOTHING;
      }
      requireFit(heard);
    }
  }

  private SSLContext tls() {
    try (DefaultSslEngineFactory factory = new DefaultSslEngineFactory()) {
      factory.configure(new AdminClientConfig(properties).values());
      return factory.sslContext();
    }
  }

  private void requireFit(PortAnswer heard) {
    if (heard == PortAnswer.TLS && !usesTls()) {
      throw misfit("that port uses TLS", "Set it to SASL_SSL, or to SSL if there is no login.");
    }
    if (heard == PortAnswer.KAFKA && usesTls()) {
      throw misfit("that port does not use TLS", "Give the broker's TLS port, or change it.");
    }
    if (heard == PortAnswer.SOMETHING_ELSE) {
      throw Failure.of(
          "cannot connect to Kafka at %s: what answers there is not a Kafka broker.\nCheck the port in --bootstrap."
              .formatted(bootstrap),
          null);
    }
  }

  private Failure misfit(String found, String advice) {
    return Failure.of(
        "cannot connect to Kafka at %s: %s.\n%s (in --kafka-config, or %sSECURITY_PROTOCOL) is %s. %s"
            .formatted(
                bootstrap,
                found,
                SecurityProperties.PROTOCOL,
                KafkaSettings.PREFIX,
                protocol,
                advice),
        null);
  }

  private List<InetSocketAddress> addresses() {
    if (bootstrap.contains("@")) {
      throw Failure.badInput(
          "--bootstrap takes HOST:PORT, and no login; set %s and %s"
              .formatted(SecurityProperties.USERNAME, SecurityProperties.PASSWORD));
    }
    List<InetSocketAddress> addresses = new ArrayList<>();
    for (String part : bootstrap.split(",", -1)) {
      InetSocketAddress parsed = parse(part.strip());
      if (parsed == null) {
        throw Failure.badInput(
            "--bootstrap '%s' is not HOST:PORT, such as 127.0.0.1:9092".formatted(bootstrap));
      }
      addresses.add(parsed);
    }
    return addresses;
  }

  private static @Nullable InetSocketAddress parse(String text) {
    try {
      String host = Utils.getHost(text);
      Integer port = Utils.getPort(text);
      return host == null || host.isEmpty() || port == null
          ? null
          : new InetSocketAddress(host, port);
    } catch (IllegalArgumentException e) {
      return null;
    }
  }
}

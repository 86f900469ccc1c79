package io.landpulse.app.web.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import io.landpulse.model.failure.Failure;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.security.MessageDigest;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Decides whether a request may pass. Every route names the right that it needs. */
public final class AccessControl {
  /** What a route needs. Each right but NONE has a token of its own, which gives no other right. */
  public enum Right {
    NONE,
    READ,
    WRITE,
    CLUSTER
  }

  private static final String BEARER = "bearer ";
  private static final String LOOPBACK_NAMES =
      "(?i)(localhost|127(\\.\\d{1,3}){3}|\\[::1])(:\\d+)?";

  private final Map<Right, String> tokens = new EnumMap<>(Right.class);
  private final RateLimit rate;
  private final String host;
  private final boolean open;

  /** Refuses to leave an address that others can reach unguarded, unless the settings say so. */
  public AccessControl(HttpSettings settings, String host) {
    this.host = host;
    open = settings.open();
    rate = new RateLimit(settings.requestsPerSecond());
    keep(Right.READ, settings.readToken().load());
    keep(Right.WRITE, settings.writeToken().load());
    keep(Right.CLUSTER, settings.clusterToken().load());
    if (open && !tokens.isEmpty()) {
      throw Failure.badInput("http.open is true, but tokens are set too; choose one");
    }
    if (new HashSet<>(tokens.values()).size() < tokens.size()) {
      throw Failure.badInput("the read, write and cluster tokens must differ from each other");
    }
    if (!open && !tokens.containsKey(Right.READ) && (!tokens.isEmpty() || !isLoopback(host))) {
      throw Failure.badInput(
              tokens.isEmpty()
                  ? "service.host is " + host + ", which others can reach, and there are no tokens."
                  : "there are tokens, but none for reading.")
          .and(
              "Set http.readTokenFile or LANDPULSE_READ_TOKEN (see docs/running.md), or http.open: true to let anyone in.");
    }
  }

  private void keep(Right right, @Nullable String token) {
    if (token != null) {
      tokens.put(right, token);
    }
  }

  private static boolean isLoopback(String host) {
    try {
      return InetAddress.getByName(host).isLoopbackAddress();
    } catch (UnknownHostException e) {
      return false;
    }
  }

  /** The header with which this instance asks another; null where none is needed or set. */
  public @Nullable String clusterAuthorization() {
    String token = tokens.get(Right.CLUSTER);
    return token == null ? null : "Bearer " + token;
  }

  void check(Context request, Right right) {
    boolean granted = right == Right.NONE || tokens.isEmpty() || holds(request, right);
    // An instance asks on behalf of many clients, each of which it has already limited.
    if (right != Right.CLUSTER || !granted || tokens.isEmpty()) {
      long wait = rate.admit(request.req().getRemoteAddr(), System.nanoTime());
      if (wait == RateLimit.REFUSED) {
        throw new HttpProblem(
            429, "too many requests from this address; the limit is http.requestsPerSecond");
      }
      LockSupport.parkNanos(wait);
    }
    if (tokens.isEmpty() && !open) {
      requireLocalName(request.header("Host"));
    }
    if (!granted) {
      String name = right.name().toLowerCase(Locale.ROOT);
      if (tokens.keySet().stream().anyMatch(other -> holds(request, other))) {
        throw new HttpProblem(403, "this needs the " + name + " token, and that is another");
      }
      request.header("WWW-Authenticate", "Bearer realm=\"landpulse\"");
      throw new HttpProblem(
          401, "this needs the " + name + " token, as 'Authorization: Bearer TOKEN'");
    }
  }

  /**
   * Guards against DNS rebinding. A web page elsewhere can point its own host name at loopback, but
   * that name still shows in the Host header.
   */
  private void requireLocalName(@Nullable String asked) {
    if (asked != null
        && !asked.matches(LOOPBACK_NAMES)
        && !asked.replaceFirst(":\\d+$", "").equalsIgnoreCase(host)) {
      throw new HttpProblem(
          403,
          "with no tokens, ask for this service as localhost or 127.0.0.1; behind a proxy, set tokens or http.open");
    }
  }

  private boolean holds(Context request, Right right) {
    String token = tokens.get(right);
    String given = request.header("Authorization");
    return token != null
        && given != null
        && given.regionMatches(true, 0, BEARER, 0, BEARER.length())
        && MessageDigest.isEqual(
            given.substring(BEARER.length()).strip().getBytes(UTF_8), token.getBytes(UTF_8));
  }
}

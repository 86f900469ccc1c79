package io.landpulse.readers.fetch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.channels.FileChannel;
import java.nio.channels.UnresolvedAddressException;
import java.nio.file.Path;
import java.security.cert.CertificateException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An HTTP client that retries what may pass: busy servers, cut connections and stalls. Several
 * threads may use one. A request that fails throws {@link FetchException}, and an interrupted one
 * {@link InterruptedIOException}. No message holds a query string, since it may be a signature.
 */
public final class Fetcher {
  public static final Fetcher DEFAULT = new Fetcher(RetryPolicy.DEFAULT);

  private static final int MOST_REDIRECTS = 5;
  private static final int ERROR_BODY = 16 << 10;
  private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);
  private static final Pattern CONTENT_RANGE =
      Pattern.compile("bytes (\\d{1,18})-(\\d{1,18})/(\\d{1,18})");

  private final RetryPolicy policy;

  /**
   * How hard to try.
   *
   * @param firstWait before the second attempt; it doubles after each
   * @param longestWait a {@code Retry-After} beyond this fails the request at once
   * @param timeout for the headers, and for each pause in the body
   */
  public record RetryPolicy(
      int attempts, Duration firstWait, Duration longestWait, Duration timeout) {
    public static final RetryPolicy DEFAULT =
        new RetryPolicy(6, Duration.ofMillis(500), Duration.ofMinutes(5), Duration.ofSeconds(60));
  }

  /** A successful answer; {@code uri} is where it came from, after redirects. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Response(URI uri, int status, HttpHeaders headers, byte[] body) {}

  /** Some bytes of a file, with the whole file's size and its ETag, if it has one. */
  @SuppressWarnings("ArrayRecordComponent")
  public record FileRange(byte[] bytes, long total, @Nullable String tag) {}

  private record Call(
      URI uri,
      UrlSigner signer,
      Map<String, String> headers,
      @Nullable String json,
      long limit,
      @Nullable Path file) {
    boolean ranged() {
      return headers.containsKey("Range");
    }

    FetchException failed(String cause, int status, boolean temporary) {
      return new FetchException(WebAddresses.shown(uri) + ": " + cause, status, temporary);
    }
  }

  /**
   * Holds the HTTP client. It is made on first use, since it starts a thread and loads the trust
   * store.
   */
  private static final class SharedClient {
    static final HttpClient CLIENT =
        HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  }

  public Fetcher(RetryPolicy policy) {
    this.policy = policy;
  }

  /** Gets a body of at most {@code limit} bytes. */
  public Response get(URI uri, int limit) throws IOException {
    return get(uri, Map.of(), limit);
  }

  /**
   * Gets a body with extra headers. They are not passed on when a redirect leads to another server.
   */
  public Response get(URI uri, Map<String, String> headers, int limit) throws IOException {
    return retry(new Call(uri, UrlSigner.NONE, headers, null, limit, null));
  }

  /** Posts JSON. It may be sent several times, so it must change nothing, as a search does. */
  public Response post(URI uri, String json, int limit) throws IOException {
    return post(uri, json, Map.of(), limit);
  }

  public Response post(URI uri, String json, Map<String, String> headers, int limit)
      throws IOException {
    return retry(new Call(uri, UrlSigner.NONE, headers, json, limit, null));
  }

  /**
   * Gets a range of a file, which is shorter only at the file's end. Returns null if the server
   * ignores ranges.
   */
  public @Nullable FileRange range(URI uri, UrlSigner signer, long start, int length)
      throws IOException {
    Map<String, String> range = Map.of("Range", "bytes=" + start + "-" + (start + length - 1));
    Call call = new Call(uri, signer, range, null, length, null);
    Response response = retry(call);
    Matcher sent = CONTENT_RANGE.matcher(response.headers().firstValue("Content-Range").orElse(""));
    if (response.status() != 206 || !sent.matches()) {
      return null;
    }
    long total = Long.parseLong(sent.group(3));
    if (Long.parseLong(sent.group(1)) != start
        || response.body().length != Math.min(length, total - start)) {
      throw call.failed("the server sent other bytes than those asked for", 206, false);
    }
    return new FileRange(
        response.body(), total, response.headers().firstValue("ETag").orElse(null));
  }

  /** Saves a body of at most {@code limit} bytes as a file. */
  public void download(URI uri, UrlSigner signer, Path file, long limit) throws IOException {
    retry(new Call(uri, signer, Map.of(), null, limit, file));
  }

  private Response retry(Call call) throws IOException {
    try {
      for (int attempt = 1; ; attempt++) {
        // Signing is not retried here, since a signer that fetches its token has retried already.
        URI signed = call.signer().sign(call.uri());
        Duration asked = Duration.ZERO;
        try {
          Response response = followRedirects(call, signed);
          if (response.status() / 100 == 2) {
            return response;
          }
          asked = RetryAfter.of(response.headers());
          throw refusal(call, response);
        } catch (FetchException e) {
          pause(e, attempt, asked);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException(WebAddresses.shown(call.uri()) + ": interrupted");
    }
  }

  /** Waits for the next attempt, or throws if there is to be none. */
  private void pause(FetchException failure, int attempt, Duration asked)
      throws FetchException, InterruptedException {
    if (!failure.isTemporary()) {
      throw failure;
    }
    if (asked.compareTo(policy.longestWait()) > 0) {
      String note = "; it asks for a wait of " + asked.toSeconds() + " s";
      throw new FetchException(failure.getMessage() + note, failure.status(), true);
    }
    if (attempt >= policy.attempts()) {
      String note = attempt > 1 ? " (tried " + attempt + " times)" : "";
      throw new FetchException(failure.getMessage() + note, failure.status(), true);
    }
    double jitter = ThreadLocalRandom.current().nextDouble(1, 1.5);
    double backOff = (double) policy.firstWait().toMillis() * Math.pow(2, attempt - 1) * jitter;
    Thread.sleep(
        Math.max(asked.toMillis(), Math.min((long) backOff, policy.longestWait().toMillis())));
  }

  private static FetchException refusal(Call call, Response response) {
    int status = response.status();
    String meaning =
        switch (status) {
          case 401, 403 -> ", access denied";
          case 404, 410 -> ", not found";
          case 429 -> ", too many requests";
          default -> "";
        };
    // Only a JSON body is quoted. An API explains itself in JSON, while a storage service echoes
    // the signed request in its XML.
    boolean json = response.headers().firstValue("Content-Type").orElse("").contains("json");
    String said =
        json ? WebAddresses.scrub(new String(response.body(), UTF_8), response.uri()) : "";
    boolean temporary = status == 408 || status == 429 || (status >= 500 && status != 501);
    String cause = "the server answered " + status + meaning + (said.isEmpty() ? "" : ": " + said);
    return call.failed(cause, status, temporary);
  }

  private Response followRedirects(Call call, URI signed) throws IOException, InterruptedException {
    if (!WebAddresses.isWeb(signed)) {
      throw call.failed("not an http or https address", 0, false);
    }
    URI target = signed;
    String json = call.json();
    Map<String, String> headers = new HashMap<>(call.headers());
    for (int hop = 0; hop <= MOST_REDIRECTS; hop++) {
      Response response = send(call, target, headers, json);
      if (!REDIRECTS.contains(response.status())) {
        return response;
      }
      URI next = redirect(call, response);
      if (!next.getRawAuthority().equals(target.getRawAuthority())) {
        headers.keySet().retainAll(Set.of("Range", "Accept"));
      }
      json = response.status() == 303 ? null : json;
      target = next;
    }
    throw call.failed("more than " + MOST_REDIRECTS + " redirects", 0, false);
  }

  private static URI redirect(Call call, Response response) throws FetchException {
    URI from = response.uri();
    URI to;
    try {
      to = from.resolve(response.headers().firstValue("Location").orElse(":"));
    } catch (IllegalArgumentException e) {
      throw call.failed("a redirect names no valid address", response.status(), false);
    }
    if (!WebAddresses.mayLead(from, to)
        || (WebAddresses.isSecure(from) && !WebAddresses.isSecure(to))) {
      String cause = "a redirect to " + WebAddresses.shown(to) + " is refused, as it is less safe";
      throw call.failed(cause, response.status(), false);
    }
    return to;
  }

  private static HttpRequest request(
      Call call, URI target, Map<String, String> headers, @Nullable String json)
      throws FetchException {
    try {
      HttpRequest.Builder request =
          HttpRequest.newBuilder(target).header("User-Agent", "landpulse");
      if (json != null) {
        request.header("Content-Type", "application/json");
        request.POST(HttpRequest.BodyPublishers.ofString(json));
      }
      headers.forEach(request::setHeader);
      return request.build();
    } catch (IllegalArgumentException e) {
      throw call.failed("the address or a header cannot be sent", 0, false);
    }
  }

  private Response send(Call call, URI target, Map<String, String> headers, @Nullable String json)
      throws IOException, InterruptedException {
    HttpRequest request = request(call, target, headers, json);
    Path path = call.file();
    ResponseBody body = new ResponseBody();
    try (FileChannel file =
        path == null ? null : FileChannel.open(path, CREATE, WRITE, TRUNCATE_EXISTING)) {
      HttpResponse.BodyHandler<ResponseBody> handler =
          head ->
              hasWantedBody(call, head.statusCode())
                  ? body.expect(call.limit(), file)
                  : body.expect(ERROR_BODY, null);
      HttpResponse<ResponseBody> response =
          await(call, SharedClient.CLIENT.sendAsync(request, handler), body);
      IOException writeFailure = body.writeFailure();
      if (writeFailure != null) {
        throw call.failed(
            "cannot be saved as " + path + ": " + writeFailure.getMessage(), 0, false);
      }
      if (body.overflowed() && hasWantedBody(call, response.statusCode())) {
        String cause = "the answer is larger than the limit of " + call.limit() + " bytes";
        throw call.failed(cause, response.statusCode(), false);
      }
      return new Response(target, response.statusCode(), response.headers(), body.bytes());
    }
  }

  private static boolean hasWantedBody(Call call, int status) {
    return call.ranged() ? status == 206 : status / 100 == 2;
  }

  /**
   * Waits for the whole response. The client's own time-out ends with the headers, so a stalled
   * body is detected here.
   */
  private HttpResponse<ResponseBody> await(
      Call call, CompletableFuture<HttpResponse<ResponseBody>> sent, ResponseBody body)
      throws FetchException, InterruptedException {
    try {
      while (true) {
        try {
          return sent.get(policy.timeout().toMillis() / 8 + 1, TimeUnit.MILLISECONDS);
        } catch (TimeoutException e) {
          if (body.stalled(policy.timeout())) {
            throw call.failed("the server took too long to answer", 0, true);
          }
        }
      }
    } catch (ExecutionException e) {
      throw connectionFailure(call, e);
    } finally {
      sent.cancel(true);
    }
  }

  /**
   * Describes a failed connection. The client's exception is not attached, since it may quote a
   * signed address.
   */
  private static FetchException connectionFailure(Call call, Throwable error) {
    String cause = "the connection was cut";
    for (Throwable t = error; t != null; t = t.getCause()) {
      if (t instanceof CertificateException) {
        return call.failed("the server's TLS certificate is not trusted", 0, false);
      } else if (t instanceof UnresolvedAddressException) {
        return call.failed("the host's name is not known; check it and the network", 0, true);
      } else if (t instanceof ConnectException) {
        cause = "cannot connect";
      }
    }
    return call.failed(cause, 0, true);
  }
}

package io.landpulse.readers.fetch;

import static io.landpulse.readers.testing.WebServer.QUICK;
import static io.landpulse.readers.testing.WebServer.answer;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.landpulse.readers.testing.WebServer;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.net.http.HttpHeaders;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FetcherTest {
  private static final byte[] NOTHING = new byte[0];
  private static final byte[] HELLO = "hello".getBytes(UTF_8);

  @AutoClose private final WebServer server = new WebServer();

  private FetchException failure(String path) {
    return catchThrowableOfType(FetchException.class, () -> QUICK.get(server.uri(path), 100));
  }

  @Test
  void repeatsAPostAfterABusyServerAndACutConnection() throws IOException {
    server.next(answer(503, NOTHING), WebServer.cut(200));
    server.usually(e -> answer(200, e.getRequestBody().readAllBytes()).handle(e));
    assertThat(QUICK.post(server.uri("/"), "{\"a\":1}", 100).body())
        .asString()
        .isEqualTo("{\"a\":1}");
    assertThat(server.requests).hasSize(3);
  }

  @Test
  void waitsAsLongAsItIsAsked() throws IOException {
    server.next(answer(429, NOTHING, "Retry-After", "1"), answer(200, HELLO));
    long start = System.nanoTime();
    assertThat(QUICK.get(server.uri("/"), 5).body()).isEqualTo(HELLO);
    assertThat(System.nanoTime() - start).isGreaterThan(1_000_000_000L);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "120|120",
        "Wed, 21 Oct 2015 07:28:30 GMT|30",
        "Wed, 21 Oct 2015 07:27:00 GMT|0",
        "soon|0",
        "-5|0"
      })
  void readsRetryAfterByTheServersClock(String value, long seconds) {
    var headers =
        Map.of("Retry-After", List.of(value), "Date", List.of("Wed, 21 Oct 2015 07:28:00 GMT"));
    assertThat(RetryAfter.of(HttpHeaders.of(headers, (a, b) -> true))).hasSeconds(seconds);
  }

  @Test
  void givesUpAtOnceOnAWaitThatIsTooLong() {
    server.usually(answer(429, NOTHING, "Retry-After", "86400"));
    assertThat(failure("/")).hasMessageContaining("a wait of 86400 s");
    assertThat(server.requests).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({"500,3,true", "429,3,true", "404,1,false", "403,1,false"})
  void triesAgainOnlyWhatMayPass(int status, int requests, boolean temporary) {
    server.usually(answer(status, NOTHING));
    FetchException failure = failure("/a");
    assertThat(failure)
        .hasMessageStartingWith(server.uri("/a") + ": the server answered " + status);
    assertThat(failure.status()).isEqualTo(status);
    assertThat(failure.isTemporary()).isEqualTo(temporary);
    assertThat(server.requests).hasSize(requests);
  }

  @Test
  void keepsSignaturesOutOfMessagesThoughTheServerEchoesThem() {
    byte[] echo = "{\"why\":\"s3cr/et-token\n is old in /a?sig=s3cr%2Fet-token\"}".getBytes(UTF_8);
    server.usually(answer(400, echo, "Content-Type", "application/json"));
    assertThat(failure("/a?sig=s3cr%2Fet-token"))
        .hasMessageContaining("... is old in /a")
        .hasMessageNotContainingAny("s3cr", "sig=", "\n")
        .hasNoCause();
    assertThat(WebAddresses.shown(URI.create("https://me:pw@example.org/a?sig=1#b")))
        .isEqualTo("https://example.org/a");
  }

  @ParameterizedTest
  @ValueSource(ints = {20, 60_000})
  void timesOutOnABodyThatDripsOrStops(int pause) {
    server.usually(
        exchange -> {
          exchange.sendResponseHeaders(200, 0);
          try {
            while (true) {
              exchange.getResponseBody().write(1);
              exchange.getResponseBody().flush();
              Thread.sleep(pause);
            }
          } catch (InterruptedException e) {
            throw new InterruptedIOException();
          }
        });
    Duration brief = Duration.ofMillis(300);
    Fetcher fetcher = new Fetcher(new Fetcher.RetryPolicy(1, brief, brief, brief));
    assertThatThrownBy(() -> fetcher.get(server.uri("/"), 1000)).hasMessageContaining("too long");
  }

  @Test
  void stopsAnEndlessBodyAtTheLimit() {
    server.usually(
        exchange -> {
          exchange.sendResponseHeaders(200, 0);
          while (true) {
            exchange.getResponseBody().write(new byte[4096]);
          }
        });
    assertThat(failure("/")).hasMessageContaining("larger than the limit of 100 bytes");
    assertThat(server.requests).hasSize(1);
  }

  @Test
  void signsEachAttemptAndStartsADownloadAfresh(@TempDir Path folder) throws IOException {
    server.next(WebServer.cut(200), answer(200, HELLO));
    AtomicInteger tokens = new AtomicInteger();
    UrlSigner signer = uri -> URI.create(uri + "?t=" + tokens.incrementAndGet());
    QUICK.download(server.uri("/a"), signer, folder.resolve("a"), 100);
    assertThat(folder.resolve("a")).hasBinaryContent(HELLO);
    assertThat(server.requests)
        .map(e -> e.getRequestURI().getQuery())
        .containsExactly("t=1", "t=2");
  }

  @Test
  void refusesARangeOtherThanTheOneAskedFor() {
    server.usually(answer(206, HELLO, "Content-Range", "bytes 0-4/100"));
    assertThatThrownBy(() -> QUICK.range(server.uri("/"), UrlSigner.NONE, 10, 5))
        .hasMessageContaining("other bytes");
  }

  @Test
  void leavesCredentialsBehindOnARedirectToAnotherServer() throws IOException {
    try (WebServer other = new WebServer()) {
      server.next(answer(302, NOTHING, "Location", "/moved"));
      server.next(answer(307, NOTHING, "Location", other.uri("/b").toString()));
      other.usually(answer(200, HELLO));
      var response = QUICK.get(server.uri("/a"), Map.of("Authorization", "Bearer x"), 100);
      assertThat(response.uri()).isEqualTo(other.uri("/b"));
      assertThat(server.requests.get(1).getRequestHeaders().getFirst("Authorization")).isNotNull();
      assertThat(other.requests.get(0).getRequestHeaders().getFirst("Authorization")).isNull();
    }
  }

  @Test
  void refusesARedirectOffTheWebOrInACircle(@TempDir Path folder) {
    server.next(answer(302, NOTHING, "Location", folder.toUri().toString()));
    assertThat(failure("/")).hasMessageContainingAll("a redirect to file:", "refused");
    server.usually(answer(302, NOTHING, "Location", "/"));
    assertThat(failure("/")).hasMessageContaining("more than 5 redirects");
  }

  @Test
  void aPublicHostCannotLeadToThisMachine() {
    // Only compared: nothing is sent to this address, which is reserved for documentation.
    URI outside = URI.create("http://192.0.2.1/");
    assertThat(WebAddresses.mayLead(outside, server.uri("/"))).isFalse();
    assertThat(WebAddresses.mayLead(server.uri("/"), outside)).isTrue();
  }
}

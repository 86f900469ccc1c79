package io.landpulse.app.web.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import io.landpulse.app.cli.serve.Service;
import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.client.Sender;
import io.landpulse.app.stream.kafka.CommittedReader;
import io.landpulse.app.testing.Api;
import io.landpulse.app.testing.TestBroker;
import io.landpulse.app.web.http.JsonReplies;
import io.landpulse.readers.testing.GdalTools;
import io.landpulse.spatial.region.Country;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One service on a real broker, with a simulated country and a receiver of webhooks. */
@Timeout(180)
@Tag("slow")
class ApiTest {
  private static final Duration PATIENCE = Duration.ofSeconds(90);
  private static final String KEY = "a-key-for-signing-notices";

  private record Delivery(String id, String time, String signature, String body) {}

  private static final List<Delivery> DELIVERIES = new CopyOnWriteArrayList<>();
  private static volatile boolean receiverIsUp;
  @TempDir static Path folder;
  private static HttpServer receiver;
  private static Service service;
  private static Api api;

  @BeforeAll
  static void start() throws Exception {
    receiver = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    receiver.createContext(
        "/",
        exchange -> {
          var headers = exchange.getRequestHeaders();
          boolean up = receiverIsUp;
          DELIVERIES.add(
              new Delivery(
                  headers.getFirst("webhook-id"),
                  headers.getFirst("webhook-timestamp"),
                  headers.getFirst("webhook-signature"),
                  new String(exchange.getRequestBody().readAllBytes(), UTF_8)));
          exchange.sendResponseHeaders(up ? 204 : 500, -1);
          exchange.close();
        });
    receiver.start();
    String yaml =
        Country.settings(folder, "")
            + """
              points:
                detectors: {k: {method: kalman, bands: [ndvi], direction: decrease, harmonics: 1}}
            http: {bodyKilobytes: 64}
            webhooks: {desk: {url: 'http://127.0.0.1:%d/', secretFile: '%s'}}
            """
                .formatted(
                    receiver.getAddress().getPort(), Files.writeString(folder.resolve("key"), KEY));
    service =
        TestBroker.serve(
            Settings.parse(TestBroker.isolated(yaml, "partitions: 2"), "test"),
            folder.resolve("data"));
    api = new Api(service.url(), null);
    try (Sender sender = new Sender(service.cluster())) {
      Country.scenes().forEach(sender::send);
      // Detection finishes although the receiver refuses every notice.
      sender.awaitResults(count -> {});
    }
    await().atMost(PATIENCE).until(() -> !DELIVERIES.isEmpty());
    receiverIsUp = true;
    for (String collection : List.of("alerts", "patches", "regions")) {
      await()
          .atMost(PATIENCE)
          .untilAsserted(
              () ->
                  assertThat(api.features(collection, "monitor=m"))
                      .containsExactlyInAnyOrderElementsOf(standing(collection)));
    }
  }

  @AfterAll
  static void stop() {
    service.close();
    receiver.stop(0);
  }

  private static List<JsonNode> standing(String collection) {
    String topic = service.cluster().topics().prefix() + "." + collection;
    Map<String, JsonNode> latest = new HashMap<>();
    var ends = service.cluster().ends(topic);
    try (CommittedReader reader = new CommittedReader(service.cluster(), topic, Map.of())) {
      while (!reader.reached(ends)) {
        reader
            .poll()
            .forEach(
                record ->
                    latest.put(
                        new String(record.key(), UTF_8),
                        JsonReplies.parse(record.value()).without("geometry")));
      }
    }
    return latest.values().stream()
        .filter(
            r ->
                r.path("monitor").asText().equals("m")
                    && !r.path("status").asText().matches("retracted|merged"))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"alerts", "patches", "regions"})
  void ogr2ogrGetsEveryStandingFeature(String collection) throws Exception {
    Path out = folder.resolve(collection + ".json");
    GdalTools.run(
        "ogr2ogr", "-f", "GeoJSON", out, "OAPIF:" + service.url() + "/features", collection);
    Map<String, JsonNode> records = new HashMap<>();
    standing(collection).forEach(record -> records.put(record.get("id").asText(), record));
    List<String> ids = new ArrayList<>();
    for (JsonNode feature : JsonReplies.JSON.readTree(out.toFile()).get("features")) {
      if (feature.at("/properties/monitor").asText().equals("m")) {
        assertThat(feature.at("/geometry/coordinates").size()).isPositive();
        String id = feature.at("/properties/id").asText();
        ids.add(id);
        // Also the properties that no feature of the first page has.
        assertThat(feature.get("properties").properties())
            .extracting(Map.Entry::getKey)
            .containsAll(records.get(id).properties().stream().map(Map.Entry::getKey).toList());
      }
    }
    assertThat(ids).isNotEmpty().containsExactlyInAnyOrderElementsOf(records.keySet());
  }

  @Test
  void filtersAndPagesAgreeWithTheTopics() throws Exception {
    assertThat(
            api.features(
                "alerts",
                "limit=3&status=ended&bbox=40,1,40.02,3&datetime=2020-01-01T00:00:00Z/2020-12-31"))
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(
            standing("alerts").stream()
                .filter(
                    a ->
                        a.get("status").asText().equals("ended")
                            && a.get("lon").asDouble() < 40.02
                            && a.path("confirmed").asText().startsWith("2020"))
                .toList());
    assertThat(api.features("patches", "bbox=40.001,1.99,40.002,1.991")).isNotEmpty();
    assertThat(api.features("patches", "bbox=40.06,1,41,3")).isEmpty();
    for (JsonNode patch : api.features("patches", "")) {
      assertThat(api.features("patches", "datetime=" + patch.get("lastConfirmed").asText()))
          .contains(patch);
    }
    assertThat(api.features("regions", "bbox=40.06,1,41,3&datetime=2020-05-15"))
        .extracting(r -> r.get("level").asText())
        .containsExactly("not-observed");
    assertThat(api.json("/api/v1/map?monitor=m&bbox=39,1,41,3").get("alerts"))
        .hasSameSizeAs(standing("alerts"));
    assertThat(api.get("/api/v1/summaries?f=csv&region=W").body())
        .contains(",'" + Country.WEST + ",");
  }

  @Test
  void aScenePixelIsFoundByIdAndByPlace() throws Exception {
    JsonNode story = api.json("/api/v1/pixels/m?lon=40.012&lat=1.985");
    assertThat(story).isEqualTo(api.json("/api/v1/pixels/m/" + story.get("pixel").asText()));
    assertThat(story.get("lon").asDouble()).isEqualTo(40.015);
    assertThat(story.at("/observations/ndvi").size()).isGreaterThan(100);
    assertThat(story.at("/detectors/0/forecast")).hasSize(90);
    assertThat(story.get("alerts"))
        .anyMatch(alert -> alert.path("confirmed").equals(story.at("/detectors/0/breakTime")));
  }

  @Test
  void postedObservationsRaiseALiveAlertAndARetractedOneComesOnlyOnRequest() throws Exception {
    StringBuilder lines = new StringBuilder();
    for (int i = 0; i < 44; i++) {
      lines.append(
          "{\"monitor\":\"points\",\"pixel\":\"a/b c\",\"time\":\"%s\",\"lon\":-3.5,\"lat\":7.25,\"bands\":{\"ndvi\":%s}}\n"
              .formatted(
                  LocalDate.of(2018, 1, 1).plusDays(16L * i), i == 38 || i == 39 ? 0.3 : 0.8));
    }
    try (Stream<String> events =
        Api.CLIENT
            .send(api.request("/api/v1/events").build(), HttpResponse.BodyHandlers.ofLines())
            .body()) {
      assertThat(api.post("application/x-ndjson", lines.toString()).body())
          .isEqualTo("{\"accepted\":44}");
      assertThat(
              events
                  .filter(line -> line.contains("a/b c"))
                  .limit(2)
                  .map(
                      line ->
                          JsonReplies.parse(line.substring(6).getBytes(UTF_8))
                              .get("status")
                              .asText())
                  .toList())
          .containsExactly("provisional", "retracted");
    }
    assertThat(api.features("alerts", "monitor=points")).isEmpty();
    assertThat(api.features("alerts", "pixel=a/b%20c&status=retracted")).hasSize(1);
    // The observations after the retraction may come in a later commit than the event.
    await()
        .until(
            () -> api.json("/api/v1/pixels/points/a/b%20c").at("/observations/ndvi").size() == 44);
    assertThat(api.json("/api/v1/pixels/points?lon=-3.503&lat=7.254"))
        .isEqualTo(api.json("/api/v1/pixels/points/a/b%20c"));
  }

  @Test
  void aBadPostNamesItsFaultAndSendsNothing() throws Exception {
    String good =
        "{\"monitor\":\"points\",\"pixel\":\"never\",\"time\":\"2020-01-01\",\"bands\":{\"ndvi\":0.5}}";
    assertThat(
            api.post(
                    "application/json", "[" + good + "," + good.replace("2020-01-01", "soon") + "]")
                .body())
        .contains("observation 2: time", "Nothing was sent");
    assertThat(api.post("application/json", "[" + good).statusCode()).isEqualTo(400);
    assertThat(api.post("text/plain", good).statusCode()).isEqualTo(415);
    assertThat(api.post("application/json", good + " ".repeat(66_000)).statusCode()).isEqualTo(413);
    assertThat(api.get("/api/v1/pixels/points/never").statusCode()).isEqualTo(404);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "/features/collections/alerts/items?statsu=ended | 400 | did you mean 'status'?",
        "/features/collections/alerts/items?bbox=1,2,3 | 400 | west,south,east,north",
        "/features/collections/alerts/items?datetime=today | 400 | datetime needs",
        "/features/collections/trees/items | 404 | the collections are",
        "/api/v1/pixels/m?lon=0&lat=0 | 404 | no observation at that place",
        "/api/v1/pixels/m/e4326_0.01_999999999_999999999 | 404 | no observation of that pixel"
      })
  void aBadRequestSaysWhatIsWrong(String path, int status, String words) throws Exception {
    HttpResponse<String> answer = api.get(path);
    assertThat(answer.statusCode()).isEqualTo(status);
    assertThat(answer.body()).contains(words);
  }

  @Test
  void aPageElsewhereCannotReachItUnderAnotherName() throws Exception {
    try (Socket socket =
        new Socket(InetAddress.getLoopbackAddress(), URI.create(service.url()).getPort())) {
      socket
          .getOutputStream()
          .write(
              "GET /features HTTP/1.1\r\nHost: other.example\r\nConnection: close\r\n\r\n"
                  .getBytes(UTF_8));
      assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
          .startsWith("HTTP/1.1 403");
    }
  }

  @Test
  void everyPlainPathOfTheOpenApiDocumentAnswers() throws Exception {
    List<String> paths = new ArrayList<>();
    api.json("/api/v1/openapi.json").get("paths").fieldNames().forEachRemaining(paths::add);
    paths.removeIf(path -> path.matches(".*(\\{|events|observations|withdrawals|map).*"));
    assertThat(paths).hasSizeGreaterThan(7);
    for (String path : paths) {
      assertThat(api.get(path).statusCode()).as(path).isEqualTo(200);
    }
  }

  @Test
  void noticesAreSignedAndRetriedUnderOneId() throws Exception {
    await()
        .atMost(PATIENCE)
        .untilAsserted(
            () ->
                assertThat(DELIVERIES)
                    .extracting(Delivery::body)
                    .anyMatch(body -> body.contains("patch.confirmed"))
                    .anyMatch(
                        body ->
                            body.contains("region.level")
                                && body.contains("\"level\":\"emergency\"")));
    assertThat(DELIVERIES.get(1).id()).isEqualTo(DELIVERIES.get(0).id());
    assertThat(DELIVERIES.get(1).body()).isEqualTo(DELIVERIES.get(0).body());
    for (Delivery delivery : DELIVERIES) {
      Mac mac = Mac.getInstance("HmacSHA256");
      mac.init(new SecretKeySpec(KEY.getBytes(UTF_8), "HmacSHA256"));
      byte[] expected =
          mac.doFinal(
              (delivery.id() + "." + delivery.time() + "." + delivery.body()).getBytes(UTF_8));
      assertThat(delivery.signature())
          .isEqualTo("v1," + Base64.getEncoder().encodeToString(expected));
      assertThat(delivery.body()).doesNotContain("not-observed");
    }
  }
}

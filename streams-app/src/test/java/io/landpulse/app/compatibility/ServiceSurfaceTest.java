package io.landpulse.app.compatibility;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.landpulse.app.testing.Run;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A running service still has release 1's routes, metrics, topics, records and exports. */
@Tag("slow")
class ServiceSurfaceTest {
  private static final List<String> ROUTES =
      List.of(
          "/",
          "/features",
          "/features/conformance",
          "/features/collections",
          "/features/collections/alerts",
          "/features/collections/alerts/fields",
          "/features/collections/alerts/items?limit=10000",
          "/features/collections/patches/items",
          "/features/collections/regions/items?monitor=pixels&detector=kalman",
          "/api/v1/monitors",
          "/api/v1/monitors/scenes/units",
          "/api/v1/map?monitor=scenes&detector=kalman&bbox=2.9,0.9,3.1,1.1",
          "/api/v1/summaries",
          "/api/v1/pixels/pixels/p7-0",
          "/api/v1/pixels/pixels?id=p7-0",
          "/api/v1/pixels/pixels?lon=3.00126&lat=1",
          "/api/v1/events",
          "/health/live",
          "/health/ready",
          "/metrics");
  private static final Pattern OWN_SERIES = Pattern.compile("(landpulse_\\w+)(?:\\{(.*)})? .*");
  private static final Pattern LABEL = Pattern.compile("(\\w+)=\"([^\"]*)\"");

  private final HttpClient client = HttpClient.newHttpClient();
  private final Surface today = new Surface();
  private Deployment service;

  @Test
  void keepsReleaseOnesNames(@TempDir Path folder) throws Exception {
    try (Deployment deployment = Deployment.start(SampleFolder.unpack(folder))) {
      service = deployment;
      // The records must be today's, and one must become a dead letter.
      byte[] bad = "not an event".getBytes(UTF_8);
      service.send(List.of(List.of(new ProducerRecord<>("landpulse.observations", bad, bad))));
      long started = System.currentTimeMillis();
      service.send(SampleForest.afterUpgrade().subList(0, 2));
      addRecords(started);
      addRoutes();
      addDescribedRoutes();
      addMetrics();
      run("export", "--monitor=scenes", "--detector=kalman", folder.resolve("export").toString());
      today.addFiles("export", folder.resolve("export"));
    }
    today.assertKeeps("service-surface.txt");
  }

  private void addRecords(long since) throws Exception {
    try (Admin admin = service.admin()) {
      admin.listTopics().names().get().forEach(topic -> today.add("topic " + topic));
      admin.listGroups().all().get().forEach(group -> today.add("group " + group.groupId()));
    }
    for (String topic : List.of("alerts", "patches", "regions", "notices")) {
      for (var record : service.records(topic)) {
        if (record.timestamp() >= since && record.value() != null) {
          JsonNode value = Deployment.JSON.readTree(record.value());
          today.addFields("field " + topic + " $", value);
        }
      }
    }
    for (var letter : service.records("dead-letters")) {
      letter.headers().forEach(header -> today.add("header dead-letters " + header.key()));
    }
    today.addFields("field dead-letters $", Deployment.JSON.readTree(run("dead-letters")));
  }

  private void addRoutes() throws Exception {
    for (String route : ROUTES) {
      var answer = client.send(request(route).build(), HttpResponse.BodyHandlers.ofInputStream());
      try (InputStream body = answer.body()) {
        String type = answer.headers().firstValue("Content-Type").orElse("").split(";", -1)[0];
        today.add("route GET " + route + " " + answer.statusCode() + " " + type);
        if (type.endsWith("json")) {
          today.addFields("field " + route + " $", Deployment.JSON.readTree(body));
        }
      }
    }
    today.addColumns("/api/v1/summaries", get("/api/v1/summaries?f=csv"));
    String alert = service.values("alerts").get(0).get("id").asText();
    JsonNode feature = Deployment.JSON.readTree(get("/features/collections/alerts/items/" + alert));
    today.add("route GET /features/collections/alerts/items/ID " + feature.path("type").asText());

    String event = "{\"monitor\":\"pixels\",\"pixel\":\"a\",\"time\":\"2020-01-01\",\"bands\":{}}";
    HttpRequest post =
        request("/api/v1/observations")
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofString(event))
            .build();
    var answer = client.send(post, HttpResponse.BodyHandlers.ofString());
    today.add("route POST /api/v1/observations " + answer.statusCode());
    today.addFields("field /api/v1/observations $", Deployment.JSON.readTree(answer.body()));
  }

  private void addDescribedRoutes() throws Exception {
    JsonNode api = Deployment.JSON.readTree(get("/api/v1/openapi.json"));
    for (var path : api.get("paths").properties()) {
      for (var method : path.getValue().properties()) {
        String operation = "openapi " + method.getKey() + " " + path.getKey();
        today.add(operation);
        for (JsonNode given : method.getValue().path("parameters")) {
          JsonNode parameter =
              given.has("$ref") ? api.at(given.get("$ref").asText().substring(1)) : given;
          today.add(operation + " " + parameter.get("name").asText());
        }
      }
    }
  }

  private void addMetrics() throws Exception {
    for (String line : get("/metrics").lines().toList()) {
      // The collector's series are left out, since some appear only after a collection.
      if (line.matches("# TYPE (landpulse|process|jvm_memory|jvm_threads)_.*")) {
        today.add(line.replace("# TYPE", "metric"));
      }
      Matcher series = OWN_SERIES.matcher(line);
      if (series.matches() && series.group(2) != null) {
        for (Matcher label = LABEL.matcher(series.group(2)); label.find(); ) {
          boolean isClosedSet = !List.of("monitor", "detector", "le").contains(label.group(1));
          today.add("label " + series.group(1) + " " + label.group(isClosedSet ? 0 : 1));
        }
      }
    }
  }

  private String run(String... command) {
    List<String> args = new ArrayList<>(List.of(command));
    args.addAll(List.of("--config=" + service.settings(), "--bootstrap=" + service.bootstrap()));
    Run run = Run.of(args.toArray());
    assertThat(run.status()).as(run.err()).isZero();
    return run.out();
  }

  private String get(String route) throws Exception {
    var answer = client.send(request(route).build(), HttpResponse.BodyHandlers.ofString());
    assertThat(answer.statusCode()).as("%s: %s", route, answer.body()).isEqualTo(200);
    return answer.body();
  }

  private HttpRequest.Builder request(String route) {
    return HttpRequest.newBuilder(URI.create(service.url() + route))
        .version(HttpClient.Version.HTTP_1_1);
  }
}

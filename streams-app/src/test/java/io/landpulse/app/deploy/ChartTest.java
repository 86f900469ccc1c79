package io.landpulse.app.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.marcnuri.helm.Helm;
import com.marcnuri.helm.LintResult;
import io.landpulse.app.testing.Run;
import io.landpulse.app.testing.TestBroker;
import io.landpulse.readers.testing.WebServer;
import io.landpulse.schemas.Topics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.yaml.snakeyaml.Yaml;

/** The chart through real Helm, and its pods as plain processes. No cluster takes part. */
@DisabledOnOs(OS.WINDOWS)
@Tag("slow")
class ChartTest {
  private static final Path FULL = Release.CHART.resolve("ci/full-values.yaml");
  private static final String CONTAINER = "/spec/template/spec/containers/0";

  @TempDir Path folder;

  private Release release(String values) throws IOException {
    return new Release("trial", Files.writeString(folder.resolve("values.yaml"), values));
  }

  @ParameterizedTest
  @ValueSource(strings = {"values.yaml", "ci/full-values.yaml"})
  void lints(String file) throws IOException {
    // This Helm's lint takes no values, so they become the defaults of a copy.
    Path copy = folder.resolve("landpulse");
    try (Stream<Path> paths = Files.walk(Release.CHART)) {
      for (Path path : paths.toList()) {
        Files.copy(path, copy.resolve(Release.CHART.relativize(path)));
      }
    }
    Map<String, Object> values = new Yaml().load(Files.readString(copy.resolve("values.yaml")));
    merge(values, new Yaml().load(Files.readString(copy.resolve(file))));
    // SnakeYAML would write a date back with a time.
    Files.writeString(
        copy.resolve("values.yaml"), new Yaml().dump(values).replace("T00:00:00Z", ""));
    LintResult result = new Helm(copy).lint().strict().call();
    assertThat(result.isFailed()).as("%s", result.getMessages()).isFalse();
  }

  @SuppressWarnings("unchecked")
  private static Object merge(Object base, Object over) {
    if (!(base instanceof Map && over instanceof Map)) {
      return over;
    }
    ((Map<String, Object>) over)
        .forEach((key, value) -> ((Map<String, Object>) base).merge(key, value, ChartTest::merge));
    return base;
  }

  @Test
  void theDefaultValuesStartAStaticMemberBehindTokens() throws Exception {
    Release release = release("{}");
    JsonNode set = release.one("StatefulSet");
    String token = "made-up-token-to-read";
    release.secrets.put("trial-landpulse-tokens/read-token", token);
    release.secrets.put("trial-landpulse-tokens/cluster-token", "made-up-token-for-pods");
    String broker = TestBroker.bootstrap();
    String group = new Topics(Topics.DEFAULT_PREFIX).group();
    try (Container pod = release.pod(set, folder, Map.of("kafka:9092", broker)).start();
        Admin admin = Admin.create(Map.of("bootstrap.servers", broker))) {
      awaitProbes(pod, set);
      assertThat(pod.api(null).get("/metrics").statusCode()).isEqualTo(401);
      assertThat(pod.api(token).get("/metrics").statusCode()).isEqualTo(200);
      assertThat(admin.describeConsumerGroups(List.of(group)).all().get().get(group).members())
          .isNotEmpty()
          .allMatch(member -> member.groupInstanceId().orElse("").startsWith("trial-landpulse-0"));
      assertThat(pod.path("/var/lib/landpulse/state")).isNotEmptyDirectory();
      assertThat(pod.path("/tmp")).isDirectoryContaining("regex:.*/librocksdbjni-[^/]*");
      assertThat(pod.log().lines()).isNotEmpty().allMatch(line -> line.startsWith("{"));
      assertThat(pod.env.get("LANDPULSE_ADVERTISED_HOST"))
          .isEqualTo("trial-landpulse-0." + set.at("/spec/serviceName").asText() + ".earth.svc");
    }
  }

  @Test
  @SuppressWarnings("try")
  void theFullValuesStartTheServiceAndItsFollowersOverTlsAndScram() throws Exception {
    String address = "127.0.0.1:" + Container.freePort();
    try (Broker broker = Broker.secured(folder, address, "forests", "made-up-password");
        WebServer web = new WebServer()) {
      String empty =
          "{\"type\": \"Catalog\", \"stac_version\": \"1.0.0\", \"id\": \"c\", \"links\": []}";
      web.usually(WebServer.answer(200, empty.getBytes(UTF_8)));
      Release release = new Release("trial", FULL);
      release.secrets.putAll(
          Map.of(
              "kafka-user/username", "forests",
              "kafka-user/password", "made-up-password",
              "kafka-ca/ca.crt", Broker.certificate(folder),
              "kafka-client/client.properties", "client.dns.lookup=use_all_dns_ips\n",
              "landpulse-access/read-token", "made-up-token-to-read",
              "landpulse-access/cluster-token", "made-up-token-for-pods",
              "webhooks/rangers", "made-up-key-to-sign"));
      Map<String, String> addresses =
          Map.of(
              "kafka-0.kafka:9093,kafka-1.kafka:9093", address,
              "https://rangers.example.org", web.uri("/rangers").toString(),
              "https://stac.example.org", web.uri("/stac").toString());

      JsonNode set = release.one("StatefulSet");
      try (Container pod = release.pod(set, folder, addresses).start()) {
        awaitProbes(pod, set);
        JsonNode token =
            release.one("ServiceMonitor").at("/spec/endpoints/0/authorization/credentials");
        String key = token.get("name").asText() + "/" + token.get("key").asText();
        assertThat(pod.api(release.secrets.get(key)).get("/metrics").body())
            .contains("monitor=\"forest\"");
        assertThat(pod.path("/etc/landpulse/districts.geojson")).content(UTF_8).contains("Côte");

        assertThat(release.all("Deployment")).hasSize(2);
        for (JsonNode deployment : release.all("Deployment")) {
          web.requests.clear();
          try (Container follower = release.pod(deployment, folder, addresses).start()) {
            follower.awaitThat(() -> !web.requests.isEmpty());
            assertThat(follower.path("/var/lib/landpulse")).isDirectoryContaining("glob:**.txt");
          }
        }
      }
    }
  }

  private static void awaitProbes(Container pod, JsonNode set) throws IOException {
    for (String probe : List.of("startupProbe", "livenessProbe", "readinessProbe")) {
      pod.awaitHealthy(set.at(CONTAINER).get(probe).at("/httpGet/path").asText());
    }
  }

  @Test
  void noProbeOrOrderCutsARestoreShort() throws IOException {
    Release release = release("{}");
    JsonNode set = release.one("StatefulSet");
    assertThat(set.at("/spec/podManagementPolicy").asText()).isEqualTo("Parallel");
    assertThat(List.of("startupProbe", "livenessProbe"))
        .map(probe -> set.at(CONTAINER).get(probe).at("/httpGet/path").asText())
        .containsOnly("/health/live");
    JsonNode names = release.named("Service", set.at("/spec/serviceName").asText());
    assertThat(names.at("/spec/publishNotReadyAddresses").asBoolean()).isTrue();
  }

  @Test
  void theLimitIsTheSumOfTheBudget() throws IOException {
    JsonNode container =
        release(
                """
                memory: {heapMegabytes: 2000, otherMegabytes: 300}
                settings: {service: {rocksdbMegabytes: 1000000}}
                """)
            .one("StatefulSet")
            .at(CONTAINER);
    assertThat(container.get("resources").findValuesAsText("memory"))
        .containsExactly("1002300Mi", "1002300Mi");
    assertThat(container.get("env").toString()).contains("-Xmx2000m");
  }

  @Test
  void everyPodIsHardenedAndOnlyTheServiceIsSelected() {
    Release release = new Release("a-release-with-the-longest-name-that-helm-will-accept", FULL);
    JsonNode set = release.one("StatefulSet");
    assertThat(set.at("/metadata/name").asText()).contains("landpulse").hasSizeLessThan(53);
    List<JsonNode> workloads =
        Stream.concat(Stream.of(set), release.all("Deployment").stream()).toList();
    for (JsonNode workload : workloads) {
      JsonNode pod = workload.at("/spec/template/spec");
      assertThat(pod.at("/securityContext/runAsNonRoot").asBoolean()).isTrue();
      assertThat(pod.at("/containers/0/securityContext/readOnlyRootFilesystem").asBoolean())
          .isTrue();
      assertThat(pod.path("enableServiceLinks").asBoolean(true)).isFalse();
      assertThat(selected(workload.at("/spec/selector/matchLabels"), workloads, "/spec/template"))
          .containsExactly(workload);
    }
    JsonNode budget = release.one("PodDisruptionBudget").at("/spec/selector/matchLabels");
    assertThat(selected(budget, workloads, "/spec/template")).containsExactly(set);
    for (JsonNode service : release.all("Service")) {
      assertThat(selected(service.at("/spec/selector"), workloads, "/spec/template"))
          .containsExactly(set);
    }
    JsonNode scraped = release.one("ServiceMonitor").at("/spec/selector/matchLabels");
    assertThat(selected(scraped, release.all("Service"), "")).hasSize(1);
  }

  private static List<JsonNode> selected(JsonNode selector, List<JsonNode> objects, String part) {
    return objects.stream()
        .filter(
            o -> o.at(part + "/metadata/labels").properties().containsAll(selector.properties()))
        .toList();
  }

  @Test
  void carriesTheRulesAndTheDashboardUnchanged() throws IOException {
    Release release = new Release("trial", FULL);
    assertThat(Release.documents(Files.readString(Release.CHART.resolve("files/rules.yml"))))
        .containsExactly(release.one("PrometheusRule").get("spec"));
    assertThat(
            release
                .named("ConfigMap", "trial-landpulse-dashboard")
                .at("/data/landpulse.json")
                .asText())
        .isEqualTo(Files.readString(Release.CHART.resolve("files/dashboard.json")));
  }

  @Test
  void anOpenServiceGetsNoTokensAndTextStaysText() throws IOException {
    Release release =
        release(
            """
            settings: {http: {open: true}}
            serviceMonitor: {enabled: true}
            kafka: {properties: {client.id: "$(JAVA_OPTS) $$"}}
            """);
    assertThat(release.objects.toString()).doesNotContain("-token");
    assertThat(release.pod(release.one("StatefulSet"), folder, Map.of()).env)
        .containsEntry("LANDPULSE_KAFKA_CLIENT_ID", "$(JAVA_OPTS) $$");
  }

  @Test
  void hasTheVersionOfTheProgram() throws IOException {
    JsonNode chart =
        Release.documents(Files.readString(Release.CHART.resolve("Chart.yaml"))).get(0);
    assertThat(Run.of("--version").out().strip())
        .isEqualTo("landpulse " + chart.get("appVersion").asText());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          replica: 2                                                  | replica
          memory: {heapMegabytes: 1Gi}                                | heapMegabytes
          resources: {limits: {memory: 1Gi}}                          | memory
          javaOptions: -Xmx8g                                         | javaOptions
          settings: {service: {instanceId: same}}                     | instanceId
          kafka: {properties: {ssl.key.password: x}}                  | ssl.key.password
          kafka: {credentials: {username: me}}                        | secretName
          ingress: {enabled: true}                                    | host
          {settings: {http: {open: true}}, tokens: {secretName: s}}   | choose one
          followers: {ndvi: {stac: s, from: 2021-01-01}}              | bbox
          followers: {forest: {stac: s, from: 2021-01-01, area: a}}   | has no 'forest'
          """)
  void refusesBadValuesByName(String values, String named) {
    assertThatThrownBy(() -> release(values)).hasMessageContaining(named);
  }
}

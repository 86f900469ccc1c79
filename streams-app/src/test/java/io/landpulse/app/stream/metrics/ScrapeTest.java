package io.landpulse.app.stream.metrics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.landpulse.app.cli.serve.Service;
import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.testing.Clearings;
import io.landpulse.app.testing.TestBroker;
import io.landpulse.app.testing.Traffic;
import io.landpulse.app.web.http.JsonReplies;
import io.landpulse.model.engine.MemoryStore;
import io.landpulse.model.engine.PixelReport;
import io.landpulse.model.engine.PixelState;
import io.landpulse.model.engine.Replay;
import io.landpulse.schemas.Observation;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TransactionListing;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** The metrics of one deployment on a real broker, with simulated data. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Tag("slow")
class ScrapeTest {
  private static final Duration PATIENCE = Duration.ofSeconds(90);
  private static final List<Observation> ALL = Clearings.observations(30);
  private static final List<Observation> FIRST =
      ALL.stream().filter(o -> !o.pixel().startsWith("p2")).toList();
  private static final Settings SETTINGS =
      Settings.parse(TestBroker.isolated(Clearings.SETTINGS, "partitions: 2", "threads: 1"), "t");
  // Anything with an underscore that is not a function, with its matchers.
  private static final String SELECTOR =
      "\\b((?:up|[a-z]+(?:_[a-z0-9]+)+)\\b(?!\\s*\\()(?:\\{[^}]*})?)";

  @TempDir static Path directory;
  private static Service service;

  @BeforeAll
  static void start() throws InterruptedException {
    service = TestBroker.serve(SETTINGS, directory.resolve("a"));
    service.awaitReady();
    Traffic.send(service.cluster(), FIRST, List.of());
    // Pauses have no series before the first.
    System.gc();
  }

  @AfterAll
  static void stop() {
    service.close();
  }

  @Test
  void promtoolAcceptsTheMetrics() throws Exception {
    Prometheus.promtool(Scrape.of(service).text(), "check", "metrics");
  }

  @Test
  void everyQueryOfTheDashboardAndTheRulesFindsItsSeriesInARealPrometheus() throws Exception {
    Prometheus.require();
    JsonNode dashboard =
        JsonReplies.JSON.readTree(Prometheus.ROOT.resolve("helm/files/dashboard.json").toFile());
    try (Prometheus prometheus = new Prometheus(directory.resolve("prometheus"), service.url())) {
      await()
          .atMost(PATIENCE)
          .until(() -> !prometheus.query("count_over_time(landpulse_ready[1m]) > 2").isEmpty());
      List<JsonNode> targets = dashboard.findParents("expr");
      assertThat(targets).hasSizeGreaterThan(20);
      for (JsonNode target : targets) {
        String query = filled(target.get("expr").asText());
        requireSeries(prometheus, query);
        JsonNode result = prometheus.query(query);
        assertThat(result).as(query).isNotEmpty();
        for (String label : all("\\{\\{(\\w+)}}", target.get("legendFormat").asText())) {
          assertThat(result.get(0).get("metric").has(label)).as(label + " of " + query).isTrue();
        }
      }
      for (JsonNode variable : dashboard.at("/templating/list")) {
        if (variable.get("type").asText().equals("query")) {
          String query = filled(variable.get("query").asText());
          requireSeries(
              prometheus, query.replaceAll("label_values\\((.*), (\\w+)\\)", "sum by ($2) ($1)"));
        }
      }
      List<JsonNode> rules = prometheus.ask("rules").findParents("query");
      assertThat(rules).hasSameSizeAs(Prometheus.yaml(Prometheus.RULES).findParents("alert"));
      for (JsonNode rule : rules) {
        requireSeries(prometheus, rule.get("query").asText());
        assertThat(rule.get("health").asText()).as(rule.toString()).isEqualTo("ok");
      }
      // The simulated series end in 2020.
      assertThat(prometheus.query("ALERTS{alertname='LandpulseNoFreshScenes'}")).hasSize(1);
    }
  }

  /** Each selector finds a series, and each label that is grouped by is on one of them. */
  private static void requireSeries(Prometheus prometheus, String query) throws Exception {
    Set<String> labels = new TreeSet<>();
    Set<String> selectors = all(SELECTOR, query);
    assertThat(selectors).as(query).isNotEmpty();
    for (String selector : selectors) {
      JsonNode found = prometheus.query(selector);
      assertThat(found).as(selector + " in " + query).isNotEmpty();
      found.get(0).get("metric").fieldNames().forEachRemaining(labels::add);
    }
    String grouped = String.join(",", all("\\b(?:by|on) \\(([^)]*)\\)", query));
    assertThat(all("(\\w+)", grouped)).as(query).isSubsetOf(labels);
  }

  private static String filled(String query) {
    return query.replaceAll("\\$__(rate_interval|range)", "1m").replaceAll("\\$\\w+", ".*");
  }

  @Test
  void aServiceThatHasCaughtUpHasNoLagAndTellsWhatItUses() throws Exception {
    await().atMost(PATIENCE).until(() -> Scrape.of(service).sum("landpulse_lag_records") == 0);
    Scrape scrape = Scrape.of(service);
    assertThat(scrape.sum("landpulse_stalled_seconds")).isZero();
    assertThat(scrape.sum("landpulse_ready")).isOne();
    assertThat(scrape.sum("landpulse_rocksdb_memory_bytes"))
        .isStrictlyBetween(0.0, scrape.sum("landpulse_rocksdb_memory_limit_bytes"));
    assertThat(scrape.sum("landpulse_rocksdb_disk_bytes")).isPositive();
    assertThat(scrape.sum("landpulse_disk_free_bytes"))
        .isStrictlyBetween(0.0, scrape.sum("landpulse_disk_size_bytes"));
    assertThat(scrape.sum("landpulse_alert_latency_seconds_count")).isPositive();
  }

  @Test
  void theStampThatCarriesARecordsTimeReachesNoTopic() {
    var topics = service.cluster().topics();
    for (String topic : List.of(topics.alerts(), topics.group() + "-state-changelog")) {
      assertThat(Traffic.records(service.cluster(), topic))
          .isNotEmpty()
          .allMatch(record -> record.headers().lastHeader("landpulse.stamp") == null);
    }
  }

  @Test
  @Order(Integer.MAX_VALUE)
  void pixelsEqualARecountAfterAnAbortedTransactionAndAMoveToAnotherInstance() throws Exception {
    requireRecount(FIRST, service);

    Admin admin = service.cluster().admin();
    List<String> producers =
        admin.listTransactions().all().get().stream()
            .map(TransactionListing::transactionalId)
            .filter(id -> id.startsWith(SETTINGS.service().topics().group()))
            .toList();
    assertThat(producers).isNotEmpty();
    admin.fenceProducers(producers).all().get();
    List<Observation> rest = new ArrayList<>(ALL);
    rest.removeIf(o -> !o.pixel().startsWith("p2"));
    Collections.shuffle(rest, new Random(1));
    Traffic.send(service.cluster(), rest, List.of());
    assertThat(Scrape.of(service).sum("landpulse_observations_total"))
        .as("some work was done twice")
        .isGreaterThan(ALL.size());
    requireRecount(ALL, service);

    try (Service second = TestBroker.serve(SETTINGS, directory.resolve("b"))) {
      second.awaitReady();
      requireRecount(ALL, service, second);
      service.close();
      requireRecount(ALL, second);
      Scrape scrape = Scrape.of(second);
      assertThat(scrape.sum("landpulse_restore_remaining_records")).isZero();
      assertThat(scrape.sum("landpulse_pending_replays")).isZero();
      assertThat(scrape.sum("landpulse_newest_scene_timestamp_seconds"))
          .isEqualTo(ALL.get(ALL.size() - 1).time().toEpochDay() * 86_400.0);
    }
  }

  private static void requireRecount(List<Observation> sent, Service... instances)
      throws Exception {
    Replay replay = new Replay(SETTINGS.monitors(), new MemoryStore());
    for (Observation observation : sent) {
      replay.add(observation);
    }
    List<PixelReport> reports =
        replay.cells().stream()
            .flatMap(cell -> replay.run(cell, false).reports().stream())
            .toList();
    await()
        .atMost(PATIENCE)
        .untilAsserted(
            () -> {
              StringBuilder text = new StringBuilder();
              for (Service instance : instances) {
                text.append(Scrape.of(instance).text());
              }
              Scrape scrape = new Scrape(text.toString());
              assertThat(scrape.sum("landpulse_partitions")).isEqualTo(2);
              for (String detector : List.of("mosum", "filter")) {
                for (PixelState state : PixelState.values()) {
                  assertThat(reports)
                      .filteredOn(r -> r.detector().equals(detector) && r.state() == state)
                      .hasSize((int) scrape.sum("landpulse_pixels", detector, state.label()));
                }
              }
            });
  }

  /** The first group of every match. */
  private static Set<String> all(String regex, String text) {
    Set<String> found = new TreeSet<>();
    Pattern.compile(regex).matcher(text).results().forEach(match -> found.add(match.group(1)));
    return found;
  }
}

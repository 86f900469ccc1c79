package io.landpulse.app.cli.repair;

import static io.landpulse.app.cli.repair.FalseFire.DATES;
import static io.landpulse.app.cli.repair.FalseFire.FIRST_WRONG;
import static io.landpulse.app.cli.repair.FalseFire.PIXELS;
import static io.landpulse.app.cli.repair.FalseFire.date;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.metrics.Scrape;
import io.landpulse.app.testing.Api;
import io.landpulse.app.testing.Clearings;
import io.landpulse.app.testing.Csv;
import io.landpulse.app.testing.Logged;
import io.landpulse.app.testing.Run;
import io.landpulse.app.testing.TestBroker;
import io.landpulse.app.testing.Traffic;
import java.net.URLEncoder;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The commands withdraw, republish and remove-monitor, through a real broker. */
@Tag("slow")
@Timeout(value = 240, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RepairCommandsTest {
  private static final List<String> RESULTS = List.of("alerts", "patches", "regions");

  @TempDir Path folder;

  @Test
  void everyResultFollowsAWithdrawalAndACorrectionBringsTheDateBack() throws Exception {
    try (FalseFire fire = new FalseFire(folder)) {
      Api api = new Api(fire.service.url(), null);
      JsonNode alert = fire.standing("alerts").values().iterator().next();
      String pixel = alert.get("pixel").asText();
      String chart = "/api/v1/pixels/m/" + URLEncoder.encode(pixel, UTF_8);
      List<String> alerts = Traffic.standing(fire.service.cluster());
      Map<String, JsonNode> summaries = withoutRevisions(fire.standing("regions"));
      assertThat(summaries.values())
          .anyMatch(summary -> summary.path("alertPixels").asInt() == PIXELS);

      narrowedWithdrawalsTakeOnlyTheirPart(fire, alert);
      assertThat(withdraw(fire, DATES - 2)).contains("127 pixels lost a value");
      HttpResponse<String> answer = api.withdraw("{\"date\": \"%s\"}".formatted(date(FIRST_WRONG)));
      assertThat(answer.body()).isEqualTo("{\"finished\":true,\"pixels\":128}");

      assertThat(fire.standing("alerts")).isEmpty();
      assertThat(fire.standing("patches")).isEmpty();
      assertThat(fire.standing("regions").values())
          .isNotEmpty()
          .allMatch(summary -> summary.path("alertPixels").asInt() == 0)
          .noneMatch(
              summary ->
                  summary.get("start").asText().compareTo(date(FIRST_WRONG - 1).toString()) > 0);
      assertThat(
              new Scrape(api.get("/metrics").body())
                  .sum("landpulse_newest_scene_timestamp_seconds"))
          .isEqualTo(86_400.0 * date(FIRST_WRONG - 1).toEpochDay());
      await()
          .atMost(Duration.ofSeconds(30))
          .untilAsserted(
              () ->
                  assertThat(api.json(chart).get("observations").toString())
                      .contains(date(FIRST_WRONG - 1).toString())
                      .doesNotContain(date(FIRST_WRONG).toString(), date(DATES - 1).toString()));
      fire.ok("export", folder.resolve("out"));
      assertThat(Csv.rows(folder.resolve("out/k_regions.csv")))
          .isNotEmpty()
          .allMatch(row -> row.get("alertPixels").equals("0"));
      Run.of(
          "replay",
          "--config",
          fire.config,
          "--export",
          folder.resolve("fresh"),
          fire.list(0, FIRST_WRONG, FalseFire::firstFile));
      try (var files = Files.list(folder.resolve("fresh"))) {
        assertThat(files.filter(file -> file.toString().endsWith(".tif")))
            .isNotEmpty()
            .allSatisfy(
                map ->
                    assertThat(folder.resolve("out").resolve(map.getFileName()))
                        .hasSameBinaryContentAs(map));
      }

      Path again = fire.list(FIRST_WRONG, DATES, FalseFire::firstFile);
      fire.ok("ingest", "--wait", again);
      assertThat(fire.standing("alerts")).isEmpty();
      // Even a withdrawal that nobody waits for cannot overtake the next command's input.
      fire.ok("withdraw", "--date", date(FIRST_WRONG));
      fire.ok("ingest", "--wait", "--correct", again);
      assertThat(Traffic.standing(fire.service.cluster())).isEqualTo(alerts);
      assertThat(withoutRevisions(fire.standing("regions"))).isEqualTo(summaries);
      assertThat(fire.standing("patches")).hasSize(1);
      assertThat(Traffic.records(fire.service.cluster(), fire.topic("dead-letters"))).isEmpty();

      badWithdrawalsAreRefused(fire, api);
      assertThat(Clearings.standing(fire.run("alerts").out().lines().toList())).isEqualTo(alerts);
    }
  }

  private static void narrowedWithdrawalsTakeOnlyTheirPart(FalseFire fire, JsonNode alert) {
    double lon = alert.get("lon").asDouble();
    double lat = alert.get("lat").asDouble();
    String box = (lon - 1e-5) + "," + (lat - 1e-5) + "," + (lon + 1e-5) + "," + (lat + 1e-5);
    assertThat(withdraw(fire, DATES - 1, "--source", "landsat"))
        .contains("0 pixels", "warning: no pixel");
    assertThat(withdraw(fire, DATES - 1, "--bbox", box)).contains("1 pixel lost");
    assertThat(withdraw(fire, DATES - 2, "--pixel", alert.get("pixel").asText(), "--revision", 0))
        .contains("1 pixel lost");
    assertThat(withdraw(fire, DATES - 1)).contains("127 pixels lost");
  }

  private static void badWithdrawalsAreRefused(FalseFire fire, Api api) throws Exception {
    String day = "\"date\": \"" + date(FIRST_WRONG) + "\"";
    for (String body :
        List.of(
            "",
            "[]",
            "{}",
            "{%s, \"pixels\": \"a\"}",
            "{%s, \"pixel\": \"\"}",
            "{%s, \"pixel\": null}",
            "{%s, \"monitor\": \"x\"}",
            "{%s, \"bbox\": [5, 47, 6, 46]}",
            "{%s, \"revision\": -1}",
            "{%s} {}")) {
      HttpResponse<String> answer = api.withdraw(body.replace("%s", day));
      assertThat(answer.statusCode()).as(body).isEqualTo(400);
      assertThat(answer.body()).contains("Nothing was withdrawn");
    }
    for (String option :
        List.of("--pixel=", "--source= ", "--revision=-1", "--bbox=1,2", "--monitor=x")) {
      Run run = fire.run("withdraw", "--date", date(FIRST_WRONG), option);
      assertThat(run.status()).as(option).isEqualTo(2);
      assertThat(run.err().lines()).hasSize(1);
    }
    assertThat(fire.run("withdraw", "--date", "2.2.2020").err()).contains("not a date");
  }

  @Test
  void resultsAreRepublishedAsTheyWereAndARemovedMonitorLeavesNone() throws Exception {
    try (FalseFire fire = new FalseFire(folder);
        Logged log = new Logged()) {
      List<JsonNode> notices = fire.records("notices");
      for (String topic : RESULTS) {
        List<JsonNode> expected = new ArrayList<>(fire.records(topic));
        expected.addAll(fire.standing(topic).values());
        fire.ok("republish", "--wait");
        assertThat(fire.records(topic)).as(topic).containsExactlyInAnyOrderElementsOf(expected);
      }
      Map<String, JsonNode> alerts = fire.standing("alerts");
      fire.service.close();
      try (Cluster cluster =
          Cluster.connect(TestBroker.bootstrap(), Settings.load(fire.config).service().topics())) {
        cluster.admin().deleteTopics(List.of(cluster.topics().alerts())).all().get();
        await().until(() -> cluster.describe(cluster.topics().alerts()) == null);
      }
      fire.start();
      assertThat(fire.standing("alerts")).isEmpty();
      fire.ok("republish", "--wait");
      assertThat(fire.standing("alerts")).isEqualTo(alerts);

      Run refused = fire.run("remove-monitor", "--monitor", "m", "--wait");
      assertThat(refused.status()).isEqualTo(2);
      assertThat(refused.err()).contains("monitor m is still in its settings");
      assertThat(fire.run("remove-monitor", "--monitor", "m/recommended", "--wait").err())
          .contains("no monitor can have that name");
      assertThat(fire.standing("notes")).containsKey("serving/m").hasSizeGreaterThan(1);

      fire.restart("  m:", "  other:");
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> !log.containing("landpulse remove-monitor --monitor m").isEmpty());
      assertThat(fire.standing("alerts")).hasSize(PIXELS);
      assertThat(fire.ok("remove-monitor", "--monitor", "m", "--wait")).contains("has removed");

      RESULTS.forEach(topic -> assertThat(fire.standing(topic)).as(topic).isEmpty());
      assertThat(fire.records("notices")).isEqualTo(notices);
      assertThat(fire.standing("notes").keySet()).noneMatch(key -> key.matches("\\w+/m(/.*)?"));
      assertThat(storedBytes(fire, "state") + storedBytes(fire, "summaries")).isLessThan(1500);
      assertThat(fire.ok("remove-monitor", "--monitor", "m")).contains("no state of a monitor");

      Files.writeString(
          fire.config, Files.readString(fire.config).replace("blockSize: 4", "blockSize: 8"));
      fire.restart("  other:", "  m:");
      fire.ok("ingest", "--wait", fire.list(0, DATES, FalseFire::firstFile));
      assertThat(fire.standing("alerts")).hasSize(PIXELS);
      Api api = new Api(fire.service.url(), null);
      await()
          .atMost(Duration.ofMinutes(1))
          .untilAsserted(() -> assertThat(api.features("patches", "status=confirmed")).hasSize(1));
    }
  }

  /** The size of the values that a store's changelog keeps. */
  private static int storedBytes(FalseFire fire, String store) {
    Map<String, Integer> sizes = new TreeMap<>();
    for (var record :
        Traffic.records(fire.service.cluster(), fire.topic("service-" + store + "-changelog"))) {
      sizes.put(
          record.partition() + Arrays.toString(record.key()),
          record.value() == null ? 0 : record.value().length);
    }
    return sizes.values().stream().mapToInt(Integer::intValue).sum();
  }

  private static String withdraw(FalseFire fire, int step, Object... more) {
    List<Object> options = new ArrayList<>(List.of("--wait", "--date", date(step)));
    options.addAll(List.of(more));
    return fire.ok("withdraw", options.toArray());
  }

  private static Map<String, JsonNode> withoutRevisions(Map<String, JsonNode> records) {
    records.values().forEach(json -> ((ObjectNode) json).remove("revision"));
    return records;
  }
}

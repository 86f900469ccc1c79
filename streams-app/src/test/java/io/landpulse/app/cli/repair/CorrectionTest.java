package io.landpulse.app.cli.repair;

import static io.landpulse.app.cli.repair.FalseFire.DATES;
import static io.landpulse.app.cli.repair.FalseFire.FIRST_WRONG;
import static io.landpulse.app.cli.repair.FalseFire.PIXELS;
import static io.landpulse.app.cli.repair.FalseFire.date;
import static io.landpulse.app.stream.topics.HeaderNames.header;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import io.landpulse.app.stream.control.Share;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.topics.HeaderNames;
import io.landpulse.app.testing.Api;
import io.landpulse.app.testing.Logged;
import io.landpulse.app.testing.Traffic;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.BlockFormat;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A correction is published as one change, through a real broker. */
@Tag("slow")
@Timeout(value = 240, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class CorrectionTest {
  @TempDir Path folder;

  /** The records that have been added to the topics of results since it was made. */
  private record Since(
      FalseFire fire, List<JsonNode> alerts, List<JsonNode> patches, List<JsonNode> notices) {
    Since(FalseFire fire) {
      this(fire, fire.records("alerts"), fire.records("patches"), fire.records("notices"));
    }

    List<JsonNode> added(String topic, List<JsonNode> before) {
      List<JsonNode> added = new ArrayList<>(fire.records(topic));
      added.removeAll(before);
      return added;
    }

    void assertOnlyTheRetraction() {
      assertThat(added("alerts", alerts))
          .hasSize(PIXELS)
          .allMatch(alert -> alert.get("status").asText().equals("retracted"));
      assertThat(added("patches", patches))
          .extracting(patch -> patch.get("status").asText())
          .containsExactly("retracted");
      // The region is back to normal, which may be news too.
      assertThat(added("notices", notices))
          .filteredOn(notice -> !notice.at("/data/level").asText().equals("normal"))
          .extracting(notice -> notice.get("type").asText())
          .containsExactly("patch.retracted");
    }
  }

  @Test
  void aSlowIngestThatCorrectsThreeDatesOfAFirePublishesOnlyTheRetraction() throws Exception {
    HttpServer slow =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    try (FalseFire fire = new FalseFire(folder)) {
      Set<String> asked = ConcurrentHashMap.newKeySet();
      List<Integer> blocksAtEachFile = new ArrayList<>();
      Cluster cluster = fire.service.cluster();
      slow.createContext(
          "/",
          exchange -> {
            if (asked.add(exchange.getRequestURI().getPath())) {
              // Each file comes only after a whole sweep over what the sender has queued so far.
              LockSupport.parkNanos(Duration.ofMillis(500).toNanos());
              Traffic.awaitResults(cluster);
              blocksAtEachFile.add(Traffic.records(cluster, fire.topic("blocks")).size());
            }
            byte[] file = Files.readAllBytes(folder.resolve("green.tif"));
            exchange.sendResponseHeaders(200, file.length);
            exchange.getResponseBody().write(file);
            exchange.close();
          });
      slow.start();
      Since since = new Since(fire);

      String url = "http://127.0.0.1:" + slow.getAddress().getPort();
      fire.ok(
          "ingest", "--correct", fire.list(FIRST_WRONG, DATES, step -> url + "/" + step + ".tif"));

      assertThat(blocksAtEachFile).hasSize(3).doesNotHaveDuplicates();
      await().atMost(Duration.ofMinutes(1)).until(() -> fire.standing("patches").isEmpty());
      Traffic.awaitResults(cluster);
      since.assertOnlyTheRetraction();
    } finally {
      slow.stop(0);
    }
  }

  @Test
  void patchesWaitUntilEveryPartitionHasReplayedItsShare() throws Exception {
    try (FalseFire fire = new FalseFire(folder);
        var producer = fire.service.cluster().producer()) {
      Since since = new Since(fire);
      String blocks = fire.topic("blocks");
      for (var record : Traffic.events(fire.service.cluster(), blocks)) {
        Block block = BlockFormat.read(record.value());
        if (!block.time().isBefore(date(FIRST_WRONG))) {
          var withdrawal =
              new ProducerRecord<>(blocks, record.key(), BlockFormat.write(block.withdrawal(0)));
          withdrawal.headers().add(header(HeaderNames.BATCH, "fix"));
          producer.send(withdrawal).get();
        }
      }
      assertThat(fire.ok("ingest", "--wait", fire.list(0, 1, FalseFire::firstFile)))
          .contains("another sender has not finished a correction");

      // The fourth share is one that corrects nothing.
      for (int share = 0; share < 4; share++) {
        if (share == 1) {
          // Open batches and holds must outlive the instance.
          fire.service.close();
          fire.start();
        }
        int standing = fire.standing("alerts").size();
        var marker =
            new ProducerRecord<byte[], byte[]>(
                share < 3 ? blocks : fire.topic("observations"), share % 3, null, null);
        marker.headers().add(HeaderNames.END_OF_BATCH, new Share("fix", share, 4).bytes());
        producer.send(marker).get();
        if (share < 3) {
          await()
              .atMost(Duration.ofMinutes(1))
              .until(() -> fire.standing("alerts").size() < standing);
          await()
              .during(Duration.ofSeconds(2))
              .until(() -> since.added("patches", since.patches()).isEmpty());
        }
      }
      fire.ok("ingest", "--wait", fire.list(0, 1, FalseFire::firstFile));
      since.assertOnlyTheRetraction();
    }
  }

  @Test
  void conflictsAreReportedAndACorrectionReplacesEvenTheGreenerValue() throws Exception {
    try (FalseFire fire = new FalseFire(folder);
        Logged log = new Logged()) {
      Path burnt = fire.list(FIRST_WRONG, DATES, step -> "burnt.tif");
      assertThat(fire.ok("ingest", "--wait", fire.list(FIRST_WRONG, DATES, step -> "green.tif")))
          .contains("384 conflicts", "--correct");
      assertThat(log.containing("Conflict in monitor m")).hasSize(1);
      assertThat(new Api(fire.service.url(), null).get("/metrics").body())
          .contains("landpulse_conflicts_total{monitor=\"m\"} 384.0");
      assertThat(fire.standing("alerts")).isEmpty();

      assertThat(fire.ok("ingest", "--wait", "--correct", burnt))
          .contains("results of 384 observations")
          .doesNotContain("conflict");
      assertThat(fire.standing("alerts")).hasSize(PIXELS);

      fire.ok("ingest", "--wait", "--correct", fire.list(FIRST_WRONG, DATES, step -> "cloud.tif"));
      assertThat(fire.standing("alerts")).isEmpty();
      assertThat(fire.standing("patches")).isEmpty();

      onePostIsOneChange(fire);
    }
  }

  private static void onePostIsOneChange(FalseFire fire) throws Exception {
    Api api = new Api(fire.service.url(), null);
    String event = "{\"pixel\": \"p\", \"time\": \"%s\", %s}\n";
    String values =
        IntStream.range(0, DATES)
            .mapToObj(
                i ->
                    event.formatted(
                        date(i),
                        "\"bands\": {\"red\": %s}".formatted(i < FIRST_WRONG ? 0.04 : 0.2)))
            .collect(Collectors.joining());
    assertThat(api.post("application/x-ndjson", values).statusCode()).isEqualTo(202);
    Traffic.awaitResults(fire.service.cluster());
    assertThat(fire.standing("alerts")).hasSize(1);
    Since since = new Since(fire);

    String withdrawals =
        IntStream.range(FIRST_WRONG, DATES)
            .mapToObj(i -> event.formatted(date(i), "\"withdrawn\": true"))
            .collect(Collectors.joining());
    assertThat(api.post("application/x-ndjson", withdrawals).statusCode()).isEqualTo(202);
    await().atMost(Duration.ofMinutes(1)).until(() -> fire.standing("alerts").isEmpty());

    assertThat(since.added("alerts", since.alerts())).hasSize(1);
    assertThat(Traffic.events(fire.service.cluster(), fire.topic("observations")))
        .filteredOn(record -> new String(record.value(), UTF_8).contains("withdrawn"))
        .extracting(record -> HeaderNames.text(record.headers(), HeaderNames.BATCH))
        .hasSize(3)
        .doesNotContainNull();
    // To a program that knows nothing of batches, a marker is the last event again.
    var records = Traffic.records(fire.service.cluster(), fire.topic("observations"));
    var marker = records.get(records.size() - 1);
    assertThat(marker.headers().lastHeader(HeaderNames.END_OF_BATCH)).isNotNull();
    assertThat(marker.value()).isEqualTo(records.get(records.size() - 2).value());
  }
}

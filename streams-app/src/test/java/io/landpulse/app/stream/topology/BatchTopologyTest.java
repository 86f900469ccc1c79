package io.landpulse.app.stream.topology;

import static io.landpulse.app.stream.topics.HeaderNames.header;
import static io.landpulse.app.stream.topology.Driver.TOPICS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.client.Findings;
import io.landpulse.app.stream.control.Finding;
import io.landpulse.app.stream.control.Share;
import io.landpulse.app.stream.metrics.Scrape;
import io.landpulse.app.stream.topics.HeaderNames;
import io.landpulse.app.testing.Blocks;
import io.landpulse.app.testing.Clearings;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.BlockFormat;
import io.landpulse.schemas.BlockKey;
import io.landpulse.spatial.geo.Crs;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Batches, withdrawals and failed replays, with a clock that is moved by hand. */
class BatchTopologyTest {
  private static final Settings SETTINGS =
      Settings.parse(Clearings.SETTINGS + "    blockSize: 4", "test");
  private static final List<Block> SCENES = Blocks.scenes(1, 4, 90);
  private static final List<Block> CLEARED = SCENES.subList(80, 90);

  @TempDir Path directory;
  private boolean broken;

  private Driver start() {
    return new Driver(
        SETTINGS,
        1,
        directory,
        MonitorTopology.store(MonitorTopology.STORE),
        pixel -> {
          if (broken) {
            throw new IllegalStateException("a bug");
          }
          return Crs.locate(pixel);
        });
  }

  private Driver startWithAClearing() {
    Driver driver = start();
    SCENES.forEach(scene -> send(driver, scene, "first"));
    driver.pass(Duration.ofSeconds(2));
    assertThat(driver.alerts()).isNotEmpty();
    assertThat(driver.read(TOPICS.patches())).isNotEmpty();
    return driver;
  }

  private static void send(Driver driver, Block block, String batch) {
    driver.send(TOPICS.blocks(), null, BlockFormat.write(block), header(HeaderNames.BATCH, batch));
  }

  private static void end(Driver driver, String topic, Share share) {
    driver.send(topic, null, null, new RecordHeader(HeaderNames.END_OF_BATCH, share.bytes()));
  }

  private static double metric(Driver driver, String name) {
    return new Scrape(driver.metrics.scrape()).sum("landpulse_" + name);
  }

  private static Findings answerToABarrier(Driver driver) {
    driver.control(HeaderNames.BARRIER, "b");
    return new Findings(
        driver.read(TOPICS.progress()).stream()
            .map(record -> Finding.read(record.value()))
            .filter(Objects::nonNull)
            .toList());
  }

  @Test
  void aDeadSendersCorrectionIsPublishedOnceItsBatchHasLapsed() {
    try (Driver driver = startWithAClearing()) {
      for (Block wrong : CLEARED) {
        send(driver, wrong.withdrawal(0), "fix");
        driver.pass(OpenBatches.SILENCE.minusSeconds(1));
      }
      // The marker behind the batch's pixels says nothing of its blocks.
      end(driver, TOPICS.observations(), new Share("fix", 0, 2));
      assertThat(answerToABarrier(driver).total(Finding.Kind.HELD)).isOne();
      assertThat(driver.alerts()).isEmpty();

      driver.pass(Duration.ofSeconds(1));
      assertThat(driver.alerts()).isNotEmpty().allMatch(alert -> alert.contains("\"retracted\""));
      assertThat(metric(driver, "withdrawals_total")).isEqualTo(160);
      assertThat(metric(driver, "observations_total")).isEqualTo(90 * 16);
    }
  }

  @Test
  void patchesWaitForAMissingShareOnlyUpToALimit() {
    try (Driver driver = startWithAClearing()) {
      CLEARED.forEach(wrong -> send(driver, wrong.withdrawal(0), "fix"));
      end(driver, TOPICS.blocks(), new Share("fix", 0, 2));
      assertThat(driver.alerts()).isNotEmpty();
      driver.send(
          TOPICS.gathered(),
          null,
          "b".getBytes(UTF_8),
          header(HeaderNames.CONTROL, HeaderNames.BARRIER));
      driver.pass(CorrectionHolds.LONGEST.minusSeconds(1));
      // A further correction does not prolong the wait.
      driver.send(
          TOPICS.gathered(),
          null,
          new Share("next", 0, 2).bytes(),
          header(HeaderNames.CONTROL, HeaderNames.HOLD));
      assertThat(driver.read(TOPICS.patches())).isEmpty();
      assertThat(driver.read(TOPICS.progress())).isEmpty();

      driver.pass(Duration.ofSeconds(1));
      assertThat(driver.read(TOPICS.patches())).isNotEmpty();
      assertThat(driver.read(TOPICS.progress())).hasSize(1);
    }
  }

  @Test
  void aBatchThatCorrectsNothingCostsAtMostOneRecordForEachShare() {
    try (Driver driver = startWithAClearing()) {
      driver.read(TOPICS.gathered());
      end(driver, TOPICS.blocks(), new Share("alone", 0, 1));
      assertThat(driver.read(TOPICS.gathered())).isEmpty();
      end(driver, TOPICS.blocks(), new Share("first", 0, 2));
      end(driver, TOPICS.observations(), new Share("first", 1, 2));
      assertThat(driver.read(TOPICS.gathered())).hasSize(2);
      assertThat(driver.read(TOPICS.progress())).isEmpty();
      assertThat(driver.read(TOPICS.deadLetters())).isEmpty();
    }
  }

  @Test
  void aWithdrawalPassesTheGridGateButFixesNoGridAndItsDeadLetterLeavesItsBatch() {
    try (Driver driver = start()) {
      send(driver, SCENES.get(0).withdrawal(0), "fix");
      assertThat(driver.read(TOPICS.notes())).isEmpty();

      Block larger =
          Block.of("forest", new BlockKey(Blocks.GRID, 8, 0, 0), SCENES.get(0).time(), Map.of());
      send(driver, larger.withdrawal(0), "fix");
      end(driver, TOPICS.blocks(), new Share("fix", 0, 1));
      assertThat(driver.read(TOPICS.deadLetters()))
          .singleElement()
          .satisfies(
              letter -> {
                assertThat(letter.value()).isEqualTo(BlockFormat.write(larger.withdrawal(0)));
                assertThat(HeaderNames.text(letter.headers(), HeaderNames.REASON))
                    .isEqualTo("wrong-grid");
                assertThat(HeaderNames.text(letter.headers(), HeaderNames.BATCH)).isNull();
              });
      assertThat(metric(driver, "failed_replays_total")).isZero();
      assertThat(metric(driver, "pending_replays")).isZero();
    }
  }

  @Test
  void aFailedReplayIsCountedNamedAndRetriedAfterPauses() {
    try (Driver driver = startWithAClearing()) {
      broken = true;
      CLEARED.forEach(wrong -> send(driver, wrong.withdrawal(0), "fix"));
      end(driver, TOPICS.blocks(), new Share("fix", 0, 1));
      Findings findings = answerToABarrier(driver);
      assertThatThrownBy(() -> findings.requireNoFailure("forest"))
          .hasMessageContaining("'" + SCENES.get(0).key() + "' in monitor forest");
      findings.requireNoFailure("another");
      assertThat(metric(driver, "failed_replays_total")).isEqualTo(2);

      for (int second = 0; second < 600; second++) {
        driver.pass(Duration.ofSeconds(1));
      }
      assertThat(metric(driver, "failed_replays_total")).isBetween(5.0, 20.0);
      assertThat(driver.alerts()).isEmpty();

      broken = false;
      driver.pass(Duration.ofMinutes(2));
      assertThat(driver.alerts()).isNotEmpty();
      assertThat(answerToABarrier(driver).all()).isEmpty();
    }
  }
}

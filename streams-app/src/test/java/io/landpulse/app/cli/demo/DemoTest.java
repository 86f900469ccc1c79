package io.landpulse.app.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.testing.Run;
import io.landpulse.app.testing.TestBroker;
import io.landpulse.model.engine.MemoryStore;
import io.landpulse.model.engine.Replay;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.AlertJson;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.spatial.geo.Crs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoTest {
  private final Landscape landscape = new Landscape(Demo.SEED);

  @Test
  @Tag("slow")
  void findsTheClearingThroughKafkaWithTheAlertsOfAReplay() throws InvalidEventException {
    Run run = Run.of("demo", "--exit", "--port", 0);

    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.out().lines()).containsExactlyInAnyOrderElementsOf(replayed());
    assertThat(run.err())
        .contains("Simulated truth")
        .as("the clearing's 24 pixels are one patch, though they lie in several blocks")
        .containsPattern("recommended +0.96 ha +first seen 2022-0[34]")
        .containsPattern("recommended +clearing +found 24 of 24 pixels")
        .contains("....######....", "# cover lost, + cover declining", "false alerts in 0 of");
  }

  @Test
  @Tag("slow")
  void theFeedRefusesAMonitorOfRealData(@TempDir Path folder) throws IOException {
    Path config = Files.writeString(folder.resolve("real.yaml"), "monitors: {forest: {}}");
    Run run = Run.of("demo", "feed", "--config", config, "--bootstrap", TestBroker.bootstrap());
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).hasLineCount(2).contains("has no monitor 'simulated'");
  }

  @Test
  void aValueDependsOnlyOnSeedPlaceAndDate() {
    LocalDate date = Landscape.START;
    List<Float> first = red(landscape, date);
    red(landscape, date.plusDays(5));
    assertThat(red(landscape, date)).isEqualTo(first);
    assertThat(red(new Landscape(2), date)).isNotEqualTo(first);
    assertThat(first)
        .as("some are clouded")
        .hasSizeBetween(1, Landscape.WIDTH * Landscape.HEIGHT - 1);
  }

  private static List<Float> red(Landscape landscape, LocalDate date) {
    List<Float> seen = new ArrayList<>();
    for (Block block : SimulatedScenes.pass(landscape, "m", date)) {
      for (float value : block.bands().get("red").values()) {
        seen.add(value);
      }
    }
    seen.removeIf(value -> value.isNaN());
    return seen;
  }

  @Test
  void anAlertBeforeTheOnsetOrInStableForestIsFalse() {
    Scorecard scorecard = new Scorecard(landscape, List.of("d"));
    scorecard.add(confirmed(SimulatedScenes.pixel(4, 3).id(), "2022-04-30"));
    scorecard.add(confirmed(SimulatedScenes.pixel(4, 3).id(), "2022-04-20"));
    scorecard.add(confirmed(SimulatedScenes.pixel(5, 3).id(), "2022-04-01"));
    scorecard.add(confirmed(SimulatedScenes.pixel(0, 3).id(), "2022-05-01"));
    assertThat(String.join("\n", scorecard.lines()))
        .contains(
            "   !...+!....",
            "found 1 of 24 pixels, half within 13 days of 2022-04-07; 1 alerted falsely before it",
            "drought   found 0 of",
            "false alerts in 1 of");
  }

  private List<String> replayed() throws InvalidEventException {
    Replay replay =
        new Replay(
            Settings.parse(Demo.SETTINGS, "demo").monitors(), new MemoryStore(), Crs::locate);
    for (LocalDate date : landscape.dates()) {
      for (Block block : SimulatedScenes.pass(landscape, "simulated", date)) {
        replay.add(block);
      }
    }
    return replay.cells().stream()
        .flatMap(cell -> replay.run(cell, false).alerts().stream())
        .map(AlertJson::line)
        .toList();
  }

  private static Alert confirmed(String pixel, String on) {
    LocalDate date = LocalDate.parse(on);
    return new Alert(
        "id",
        1,
        "m",
        "d",
        "kalman",
        pixel,
        Alert.Status.CONFIRMED,
        date,
        date,
        date,
        Alert.Direction.INCREASE,
        0.1,
        13,
        12,
        null,
        null);
  }
}

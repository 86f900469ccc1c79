package io.landpulse.app.demo;

import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.app.settings.Settings;
import io.landpulse.app.testing.Run;
import io.landpulse.model.engine.MemoryStore;
import io.landpulse.model.engine.Replay;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.AlertJson;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Observation;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;

class DemoTest {
  private final Landscape landscape = new Landscape(Demo.SEED);

  @Test
  void findsTheClearingThroughKafkaWithTheAlertsOfAReplay() throws InvalidEventException {
    Run run = Run.of("demo", "--exit", "--port", 0);

    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.out().lines()).containsExactlyInAnyOrderElementsOf(replayed());
    assertThat(run.err())
        .contains("Simulated truth")
        .containsPattern("kalman +clearing +found 24 of 24 pixels")
        .containsPattern("bfast +clearing +found 24 of 24 pixels");
  }

  @Test
  void aValueDependsOnlyOnSeedPlaceAndDate() {
    LocalDate date = Landscape.START;
    List<Observation> first = PixelFeed.pass(landscape, "m", date);
    PixelFeed.pass(landscape, "m", date.plusDays(5));
    assertThat(PixelFeed.pass(landscape, "m", date)).isEqualTo(first);
    assertThat(PixelFeed.pass(new Landscape(2), "m", date)).isNotEqualTo(first);
    assertThat(first)
        .as("some are clouded")
        .hasSizeBetween(1, Landscape.WIDTH * Landscape.HEIGHT - 1);
  }

  @Test
  void anAlertBeforeTheOnsetOrInStableForestIsFalse() {
    Scorecard scorecard = new Scorecard(landscape, List.of("d"));
    scorecard.add(confirmed("r3c4", "2022-04-30"));
    scorecard.add(confirmed("r3c4", "2022-04-20"));
    scorecard.add(confirmed("r3c5", "2022-04-01"));
    scorecard.add(confirmed("r3c0", "2022-05-01"));
    assertThat(String.join("\n", scorecard.lines()))
        .contains(
            "   !...#!....",
            "found 1 of 24 pixels, half within 13 days of 2022-04-07; 1 alerted falsely before it",
            "drought   found 0 of",
            "false alerts in 1 of");
  }

  private List<String> replayed() throws InvalidEventException {
    Replay replay = new Replay(Settings.parse(Demo.SETTINGS, "demo").monitors(), new MemoryStore());
    for (LocalDate date : landscape.dates()) {
      for (Observation observation : PixelFeed.pass(landscape, "simulated", date)) {
        replay.add(observation);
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

package io.landpulse.model.engine;

import static io.landpulse.model.testing.Composites.YEAR;
import static io.landpulse.model.testing.Composites.date;
import static io.landpulse.model.testing.Runs.monitor;
import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.model.testing.Composites;
import io.landpulse.model.testing.Plot;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Observation;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ForecastTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "bfast history=all",
        "ewma",
        "ccdc",
        "iqr",
        "seasonal-difference",
        "kalman bands=ndvi"
      })
  void theIntervalHoldsAboutNineteenInTwentyComingValues(String method)
      throws InvalidEventException {
    Monitor monitor =
        monitor("calendar=16-day refit=never monitorFrom=2004-01-01", "method=" + method);
    Random random = new Random(1);
    int inside = 0;
    int runs = 150;
    for (int run = 0; run < runs; run++) {
      List<Observation> series = Composites.of(6 * YEAR, slot -> 0.03 * random.nextGaussian());
      Replay replay = new Replay(List.of(monitor), new MemoryStore());
      for (Observation observation : series.subList(0, 5 * YEAR)) {
        replay.add(observation);
      }
      List<Forecast> forecasts = replay.run(replay.cells().get(0), false, 366).forecasts();
      assertThat(forecasts).hasSize(YEAR);
      for (int i = 0; i < YEAR; i++) {
        assertThat(forecasts.get(i).time()).isEqualTo(date(5 * YEAR + i));
        double value = series.get(5 * YEAR + i).bands().get("ndvi");
        inside += value > forecasts.get(i).low() && value < forecasts.get(i).high() ? 1 : 0;
      }
    }
    // The Kalman filter allows for a drift that these series do not have.
    assertThat((double) inside / (runs * YEAR))
        .isBetween(0.93, method.startsWith("kalman") ? 0.99 : 0.97);
  }

  @Test
  void aScenePixelHasTheStoryThatItsEventsWouldGive() throws InvalidEventException {
    Monitor monitor = monitor("", "method=bfast harmonics=1", "method=kalman bands=red");
    Replay blocks = new Replay(List.of(monitor), new MemoryStore());
    Replay pixels = new Replay(List.of(monitor), new MemoryStore());
    for (Block block : Plot.scenes(1, 400)) {
      blocks.add(block);
      for (Observation observation : Plot.pixels(block)) {
        pixels.add(observation);
      }
    }
    int mostFits = 0;
    for (int pixel = 0; pixel < Plot.KEY.pixels(); pixel++) {
      String id = Plot.KEY.pixel(pixel).id();
      PixelStory story = blocks.story("m", id, 30);
      assertThat(story)
          .usingRecursiveComparison()
          .ignoringFields("alerts.onGrid", "reports.x", "reports.y")
          .isEqualTo(pixels.story("m", id, 30));
      assertThat(story.observations()).containsOnlyKeys("ndvi", "red");
      assertThat(story.forecasts()).hasSize(60);
      assertThat(blocks.story("m", id + "0", 0)).isNull();
      mostFits = Math.max(mostFits, story.fits().size());
    }
    assertThat(mostFits).isGreaterThan(2);
  }
}

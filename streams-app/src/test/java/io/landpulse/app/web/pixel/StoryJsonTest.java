package io.landpulse.app.web.pixel;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.landpulse.model.engine.MemoryStore;
import io.landpulse.model.engine.Monitor;
import io.landpulse.model.engine.Replay;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Observation;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StoryJsonTest {
  @ParameterizedTest
  @CsvSource({"bfast, true", "ewma, true", "seasonal-difference, true", "recommended, false"})
  void tellsTheChartWhetherToDrawALimitBelowZero(String method, String signed)
      throws InvalidEventException {
    Map<String, ?> detectors = Map.of("d", Map.of("method", method));
    Monitor monitor = Monitor.of("m", Map.of("calendar", "16-day", "detectors", detectors));
    Replay replay = new Replay(List.of(monitor), new MemoryStore());
    replay.add(Observation.of("m", "a", LocalDate.of(2020, 1, 1), Map.of("ndvi", 0.8)));

    JsonNode story = StoryJson.of(monitor, "a", replay.story("m", "a", 0));

    assertThat(story.at("/detectors/0/signedStatistic")).hasToString(signed);
  }
}

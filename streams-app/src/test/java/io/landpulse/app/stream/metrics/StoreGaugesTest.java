package io.landpulse.app.stream.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.model.engine.Engine;
import io.landpulse.model.engine.MemoryStore;
import io.landpulse.model.engine.Monitor;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Observation;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class StoreGaugesTest {
  @Test
  void countsThePixelsThatAreTooNoisyAmongTheExcludedOnes() throws InvalidEventException {
    List<Monitor> monitors = List.of(Monitor.of("m", Map.of("monitorFrom", "2023-01-01")));
    Engine engine = new Engine(monitors, new MemoryStore());
    MeterRegistry registry = new SimpleMeterRegistry();
    StoreGauges gauges = new StoreGauges(new MeterFactory(registry), monitors);
    gauges.add("task", engine);
    Random random = new Random(1);
    for (int step = 0; step < 75; step++) {
      LocalDate day = LocalDate.of(2020, 1, 1).plusDays(16L * step);
      double noisy = 0.3 + 0.2 * random.nextGaussian();
      engine.accept(Observation.of("m", "noisy", day, Map.of("ndvi", noisy)), alert -> {});
      engine.accept(Observation.of("m", "calm", day, Map.of("ndvi", 0.8)), alert -> {});
    }

    assertThat(registry.get("landpulse.too.noisy.pixels").gauge().value()).isEqualTo(1);
    for (String state : List.of("excluded", "monitoring")) {
      assertThat(registry.get("landpulse.pixels").tag("state", state).gauge().value()).isEqualTo(1);
    }
  }
}

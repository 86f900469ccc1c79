import io.landpulse.model.engine.Engine;
import io.landpulse.model.engine.MemoryStore;
import io.landpulse.model.engine.Monitor;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Observation;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** With landpulse-model-state and no Kafka: watches a simulated pixel that is cleared in June. */
public class Watch {
  public static void main(String[] args) throws InvalidEventException {
    // The keys are those of a monitor in the settings file. This one has the recommended detector.
    Monitor forest = Monitor.of("forest", Map.of("monitorFrom", "2024-06-01"));
    Engine engine = new Engine(List.of(forest), new MemoryStore());

    Random noise = new Random(1);
    LocalDate cleared = LocalDate.of(2024, 6, 15);
    LocalDate end = LocalDate.of(2024, 9, 1);
    for (LocalDate day = LocalDate.of(2020, 1, 1); day.isBefore(end); day = day.plusDays(16)) {
      double ndvi = (day.isBefore(cleared) ? 0.8 : 0.3) + 0.02 * noise.nextGaussian();
      engine.accept(Observation.of("forest", "a", day, Map.of("ndvi", ndvi)), Watch::print);
    }
    // Observations that came out of order take effect here.
    engine.settle(Watch::print);
  }

  private static void print(Alert alert) {
    System.out.println(
        "%s %s: %s since %s"
            .formatted(alert.time(), alert.status().label(), alert.kind().words(), alert.firstSeen()));
  }
}

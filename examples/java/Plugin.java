import io.landpulse.model.engine.DetectorPlugin;
import io.landpulse.model.engine.Engine;
import io.landpulse.model.engine.MemoryStore;
import io.landpulse.model.engine.Monitor;
import io.landpulse.model.settings.Options;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Observation;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;

/** A method of your own: it alerts while NDVI lies well below the mean of its history. */
public class Plugin implements DetectorPlugin {
  @Override
  public String method() {
    return "below-mean";
  }

  @Override
  public PixelTest configure(Options settings) {
    return new BelowMean(settings.number("fall", 0.2, 0.01, 1, "The fall that confirms."));
  }

  private record BelowMean(double fall) implements PixelTest {
    @Override
    public List<String> bands() {
      return List.of("ndvi");
    }

    @Override
    public int stateSize() {
      return 1;
    }

    @Override
    public void fit(List<Sample> history, double[] state) {
      state[0] = history.stream().mapToDouble(s -> s.values().get(0)).average().orElseThrow();
    }

    @Override
    public Evidence observe(Sample sample, double[] state) {
      return new Evidence(state[0], Math.max(0, state[0] - sample.values().get(0)), fall);
    }
  }

  public static void main(String[] args) throws InvalidEventException {
    Map<String, ?> detectors = Map.of("mine", Map.of("method", "below-mean", "fall", 0.25));
    Monitor forest = Monitor.of("forest", Map.of("detectors", detectors), List.of(new Plugin()));
    Engine engine = new Engine(List.of(forest), new MemoryStore());

    // The simulated pixel is green for two years, and then dries out and recovers.
    List<Double> lastMonths = List.of(0.65, 0.4, 0.5, 0.8);
    for (int month = 0; month < 28; month++) {
      double ndvi = month < 24 ? 0.8 : lastMonths.get(month - 24);
      LocalDate day = LocalDate.of(2022, 1, 1).plusMonths(month);
      engine.accept(Observation.of("forest", "a", day, Map.of("ndvi", ndvi)), Plugin::print);
    }
  }

  private static void print(Alert alert) {
    System.out.println(alert.time() + " " + alert.status().label());
  }
}

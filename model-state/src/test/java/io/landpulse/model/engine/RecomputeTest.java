package io.landpulse.model.engine;

import static io.landpulse.model.testing.Runs.feed;
import static io.landpulse.model.testing.Runs.monitor;
import static io.landpulse.model.testing.Runs.standing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.landpulse.model.failure.Failure;
import io.landpulse.model.monitor.DetectorPlan;
import io.landpulse.model.settings.Option;
import io.landpulse.model.settings.Options;
import io.landpulse.model.settings.SettingException;
import io.landpulse.model.testing.Runs;
import io.landpulse.model.testing.Series;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.Observation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * State is recomputed exactly when a detector's revision or its settings in effect have changed.
 */
class RecomputeTest {
  private static final List<Observation> CLEARED =
      new Series(1, 16).add(90, 0.8, 0.02).add(10, 0.4, 0.02).list();

  private final MemoryStore store = new MemoryStore();

  static List<String> methods() {
    return Methods.names();
  }

  @ParameterizedTest
  @MethodSource("methods")
  void spellingOutAnyDefaultRecomputesNothing(String method) {
    Monitor plain = monitor("calendar=16-day", "method=" + method);
    feed(new Engine(List.of(plain), store), CLEARED);
    int spelt = 0;
    for (Option option : Methods.describe(method)) {
      if (option.fallback() == null) {
        continue;
      }
      Map<String, Object> detector = Map.of("method", method, option.key(), option.fallback());
      try {
        assertThat(recomputes(plain.withDetectors(Map.of("d0", detector))))
            .as(option.key())
            .isFalse();
        spelt++;
      } catch (SettingException refusedWithoutAnother) {
        assertThat(option.key()).isIn("lags", "alpha");
      }
    }
    assertThat(spelt).isGreaterThan(3);
  }

  @ParameterizedTest
  @MethodSource("methods")
  void everyDefaultIsInTheTableOfFirstDefaultsUnlessItIsWorkedOut(String method) {
    DetectorPlan plan = monitor("calendar=16-day", "method=" + method).plan.detectors.get(0);

    assertThat(plan.ownSettings().keySet())
        .isSubsetOf("method", "minObservations", "minHistoryDays", "threshold");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "valid=-1,2 refit=auto logYears=40 | method=kalman bands=NDVI direction=decrease | false",
        "calendar=daily | method=kalman bands=ndvi direction=decrease threshold=4.0 drift=15e-1 | false",
        "calendar=daily | method=kalman bands=ndvi direction=decrease threshold=4.5 | true",
        "valid=0,1 | method=kalman bands=ndvi direction=decrease | true",
        "refit=never | method=kalman bands=ndvi direction=decrease | true",
        "calendar=dekad | method=kalman bands=ndvi direction=decrease | true"
      })
  void onlyAChangeOfEffectRecomputes(String settings, String detector, boolean expected) {
    feed(
        new Engine(List.of(monitor("", "method=kalman bands=ndvi direction=decrease")), store),
        CLEARED);

    assertThat(recomputes(monitor(settings, detector))).isEqualTo(expected);
  }

  @Test
  void aNewDefaultOrRevisionRecomputesWhatReliedOnIt() {
    Map<String, ?> relying = Map.of("detectors", Map.of("d", Map.of("method", "below-mean")));
    Map<String, ?> explicit =
        Map.of("detectors", Map.of("d", Map.of("method", "below-mean", "fall", 0.2)));
    Engine first =
        new Engine(List.of(Monitor.of("m", relying, List.of(new BelowMean(1, 0.2)))), store);
    List<Alert> records = feed(first, CLEARED);
    assertThat(standing(records)).singleElement().matches(alert -> alert.confirmed() != null);

    assertThat(recomputes(Monitor.of("m", explicit, List.of(new BelowMean(1, 0.9))))).isFalse();
    assertThat(recomputes(Monitor.of("m", explicit, List.of(new BelowMean(2, 0.2))))).isTrue();
    Monitor stricter = Monitor.of("m", relying, List.of(new BelowMean(1, 0.9)));
    new Engine(List.of(stricter), store).settle(records::add);
    assertThat(standing(records)).isEmpty();
  }

  @Test
  void aPluginGivesTheSameAlertsInAnyOrder() {
    Monitor monitor =
        Monitor.of(
            "m",
            Map.of("detectors", Map.of("d", Map.of("method", "below-mean"))),
            List.of(new BelowMean(1, 0.2)));
    List<Observation> shuffled = new ArrayList<>(CLEARED);
    Collections.shuffle(shuffled, new Random(1));
    Engine engine = new Engine(List.of(monitor), store);
    List<Alert> records = feed(engine, shuffled);
    engine.settle(records::add);

    assertThat(standing(records))
        .hasSize(1)
        .isEqualTo(standing(Runs.replay(monitor, CLEARED).alerts()));
  }

  @Test
  void aSettingInANamedSectionTakesEffect() {
    Function<String, Map<String, String>> inEffect =
        fall -> {
          Options options = Options.of(Map.of("parts", Map.of("x", Map.of("fall", fall))));
          options
              .sections("parts", "")
              .values()
              .forEach(part -> part.number("fall", 0.2, 0, 1, ""));
          return options.inEffect();
        };

    assertThat(inEffect.apply("0.2"))
        .isEqualTo(inEffect.apply("0.20"))
        .isNotEqualTo(inEffect.apply("0.9"));
  }

  @Test
  void aPluginIsNamedWhenItGivesNoThreshold() {
    Monitor monitor =
        Monitor.of(
            "m",
            Map.of("detectors", Map.of("d", Map.of("method", "below-mean"))),
            List.of(new BelowMean(1, 0)));

    assertThatThrownBy(() -> Runs.replay(monitor, CLEARED))
        .isInstanceOf(Failure.class)
        .hasMessageContaining("plug-in of method below-mean")
        .hasMessageContaining("threshold is 0");
  }

  private boolean recomputes(Monitor monitor) {
    return new Engine(List.of(monitor), store).isRecomputing();
  }

  private record BelowMean(int revision, double defaultFall) implements DetectorPlugin {
    @Override
    public String method() {
      return "below-mean";
    }

    @Override
    public PixelTest configure(Options settings) {
      double fall = settings.number("fall", defaultFall, 0.01, 1, "The fall that confirms.");
      return new PixelTest() {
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
      };
    }
  }
}

package io.landpulse.model.bfast;

import static io.landpulse.model.testing.Composites.YEAR;
import static io.landpulse.model.testing.Composites.date;
import static io.landpulse.model.testing.Runs.confirmations;
import static io.landpulse.model.testing.Runs.feed;
import static io.landpulse.model.testing.Runs.monitor;
import static io.landpulse.model.testing.Runs.replay;
import static io.landpulse.model.testing.Runs.standing;
import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.model.engine.Engine;
import io.landpulse.model.engine.MemoryStore;
import io.landpulse.model.engine.Monitor;
import io.landpulse.model.testing.Composites;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.Observation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Simulated NDVI that follows the rain of two slots before. The seventh year is tested. */
class CovariatesTest {
  private static final String MONITOR = "calendar=16-day monitorFrom=2006-01-01 valid=0,1";
  private static final String PLAIN = "method=bfast harmonics=1 trend=false history=all";
  private static final String WITH_RAIN = PLAIN + " covariates=rainfall lags=0,2";
  private static final int RUNS = 40;

  @Test
  void aDryYearAlertsWithoutTheRainfallAndNotWithIt() {
    assertThat(alerting(PLAIN, true, false)).isEqualTo(RUNS);
    // The test's own false-alarm rate is 5%.
    assertThat(alerting(WITH_RAIN, true, false)).isLessThanOrEqualTo(RUNS / 20);
  }

  @Test
  void aClearingAlertsInBoth() {
    assertThat(alerting(PLAIN, false, true)).isEqualTo(RUNS);
    assertThat(alerting(WITH_RAIN, false, true)).isEqualTo(RUNS);
  }

  @Test
  void theRainMayComeInEventsOfItsOwnBeforeOrLongAfter() {
    Monitor monitor = monitor(MONITOR, WITH_RAIN);
    List<Observation> joined = series(1, true, true);
    List<Observation> green = new ArrayList<>();
    List<Observation> rain = new ArrayList<>();
    List<Observation> byTurns = new ArrayList<>();
    for (Observation o : joined) {
      green.add(Observation.of(null, "p", o.time(), Map.of("ndvi", o.bands().get("ndvi"))));
      rain.add(
          Observation.of(
              null, "p", o.time().plusDays(5), Map.of("rainfall", o.bands().get("rainfall"))));
      byTurns.addAll(List.of(rain.get(rain.size() - 1), green.get(green.size() - 1)));
    }
    green.addAll(rain);
    for (List<Observation> events : List.of(byTurns, green)) {
      Engine engine = new Engine(List.of(monitor), new MemoryStore());
      List<Alert> records = feed(engine, events);
      engine.settle(records::add);
      assertThat(standing(records))
          .hasSize(1)
          .isEqualTo(standing(replay(monitor, joined).alerts()));
    }
  }

  private static long alerting(String detector, boolean dry, boolean cleared) {
    return IntStream.range(0, RUNS)
        .filter(
            seed ->
                !confirmations(
                        replay(monitor(MONITOR, detector), series(seed, dry, cleared)).alerts())
                    .isEmpty())
        .count();
  }

  private static List<Observation> series(int seed, boolean dry, boolean cleared) {
    Random random = new Random(seed);
    double[] rain = new double[7 * YEAR];
    List<Observation> series = new ArrayList<>();
    for (int slot = 0; slot < rain.length; slot++) {
      boolean tested = slot >= 6 * YEAR;
      rain[slot] = random.nextDouble(20, 100) * (dry && tested ? 0.2 : 1);
      double ndvi =
          Composites.season(slot)
              + 0.002 * ((slot < 2 ? 60 : rain[slot - 2]) - 60)
              + 0.02 * random.nextGaussian()
              - (cleared && tested ? 0.25 : 0);
      series.add(
          Observation.of(null, "p", date(slot), Map.of("ndvi", ndvi, "rainfall", rain[slot])));
    }
    return series;
  }
}

package io.landpulse.model.recommended;

import static io.landpulse.model.testing.Runs.confirmations;
import static io.landpulse.model.testing.Runs.monitor;
import static io.landpulse.model.testing.Runs.replay;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.landpulse.model.engine.CellResult;
import io.landpulse.model.engine.Monitor;
import io.landpulse.model.series.Bands;
import io.landpulse.model.testing.Series;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.Observation;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The recommended detector on simulated pixels. */
class RecommendedTest {
  private static final Monitor DEFAULT = Monitor.of("m", Map.of());
  private static final List<String> SIX = List.of("blue", "green", "red", "nir", "swir1", "swir2");
  private static final int YEAR = 23;

  /** What the known bands show, in their order. */
  private enum Ground {
    FOREST(0.03, 0.05, 0.03, 0.08, 0.32, 0.14, 0.055, 0.8, 0.4, 0.7, -0.7, 0.55),
    BARE(0.06, 0.09, 0.12, 0.16, 0.2, 0.3, 0.2, 0.3, -0.1, 0.1, -0.4, 0.2),
    CLOUD(0.35, 0.35, 0.35, 0.38, 0.45, 0.35, 0.25, 0.1, 0.1, 0.3, -0.1, 0.1);

    @SuppressWarnings("ImmutableEnumChecker")
    private final double[] values;

    Ground(double... values) {
      this.values = values;
    }

    Observation seen(LocalDate date, List<String> bands, Random random) {
      Map<String, Double> seen = new HashMap<>();
      for (String band : bands) {
        double noise = Bands.isIndex(band) ? 0.03 : 0.004;
        seen.put(band, values[Bands.KNOWN.indexOf(band)] + noise * random.nextGaussian());
      }
      return Observation.of(null, "p", date, seen);
    }
  }

  private static LocalDate date(int step) {
    return Series.START.plusDays(16L * step);
  }

  private static List<Observation> series(
      int steps, IntFunction<List<String>> bands, IntFunction<Ground> ground) {
    Random random = new Random(5);
    return IntStream.range(0, steps)
        .mapToObj(i -> ground.apply(i).seen(date(i), bands.apply(i), random))
        .toList();
  }

  private static List<Alert> confirmed(Monitor monitor, List<Observation> observations) {
    return confirmations(replay(monitor, observations).alerts());
  }

  static Stream<String> knownBands() {
    return Bands.KNOWN.stream();
  }

  @ParameterizedTest
  @MethodSource("knownBands")
  void anyKnownBandAloneShowsAClearing(String band) {
    var cleared = series(80, i -> List.of(band), i -> i < 70 ? Ground.FOREST : Ground.BARE);
    assertThat(DEFAULT.lacking(Set.of(band))).isEmpty();
    assertThat(confirmed(DEFAULT, cleared))
        .singleElement()
        .satisfies(
            alert -> {
              assertThat(alert.bands()).isEqualTo(band);
              assertThat(alert.confirmed()).isBetween(date(72), date(75));
              double change =
                  Ground.BARE.values[Bands.KNOWN.indexOf(band)]
                      - Ground.FOREST.values[Bands.KNOWN.indexOf(band)];
              assertThat(alert.magnitude() / change).isBetween(0.7, 1.3);
              assertThat(alert.direction() == Alert.Direction.DECREASE).isEqualTo(change < 0);
            });
  }

  @Test
  void withBlueTwoObservationsConfirmAndACloudySpellDoesNot() {
    CellResult result =
        replay(
            DEFAULT,
            series(
                80,
                i -> SIX,
                i -> i >= 70 ? Ground.BARE : i >= 50 && i < 56 ? Ground.CLOUD : Ground.FOREST));
    assertThat(result.reports().get(0).bands()).isEqualTo("blue red nir swir1 swir2");
    Alert first = result.alerts().get(0);
    Alert second = result.alerts().get(1);
    assertThat(List.of(first.status(), first.time()))
        .containsExactly(Alert.Status.PROVISIONAL, date(70));
    assertThat(List.of(second.status(), second.time()))
        .containsExactly(Alert.Status.CONFIRMED, date(71));
    assertThat(second.confidence()).isGreaterThan(first.confidence()).isLessThan(1);
  }

  @ParameterizedTest
  @CsvSource({"clearing,1", "clearing,4", "fire,4", "drought,1"})
  void oneDipConfirmsNothingAndALastingDropDoes(String preset, double sensitivity) {
    Monitor monitor =
        monitor("", "method=recommended preset=" + preset + " sensitivity=" + sensitivity);
    double noise = sensitivity > 1 || preset.equals("drought") ? 0.005 : 0.02;
    for (double dip : new double[] {0.3, 0.55}) {
      var once = new Series(1, 16).add(3 * YEAR, 0.8, noise).add(1, dip, 0).add(20, 0.8, noise);
      assertThat(confirmed(monitor, once.list())).isEmpty();
    }
    var lasting = new Series(1, 16).add(3 * YEAR, 0.8, noise).add(10, 0.3, noise);
    assertThat(confirmed(monitor, lasting.list())).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({"16,ndvi", "8,ndvi", "5,ndvi", "16,swir1 swir2", "16,six", "5,six"})
  void unmaskedCloudSeldomConfirms(int days, String which) {
    List<String> bands = which.equals("six") ? SIX : List.of(which.split(" "));
    Monitor monitor = Monitor.of("m", Map.of("monitorFrom", "2003-01-01"));
    Random random = new Random(11);
    int pixels = days == 16 ? 1000 : 200;
    int years = 10;
    int alerts = 0;
    for (int pixel = 0; pixel < pixels; pixel++) {
      List<Observation> stable = new ArrayList<>();
      for (LocalDate day = Series.START; day.getYear() < 2003 + years; day = day.plusDays(days)) {
        stable.add(
            (random.nextDouble() < 0.05 ? Ground.CLOUD : Ground.FOREST).seen(day, bands, random));
      }
      alerts += confirmed(monitor, stable).size();
    }
    double percent = 100.0 * alerts / pixels / years;
    System.out.printf("%s every %d days: %.2f%% of pixels a year%n", which, days, percent);
    assertThat(percent).isLessThan(0.35);
  }

  @Test
  void bandsThatStopComingAreGivenUpForThoseThatCome() {
    var switched =
        series(
            8 * YEAR,
            i -> i < 5 * YEAR ? SIX : List.of("red", "nir"),
            i -> i < 7 * YEAR ? Ground.FOREST : Ground.BARE);
    Monitor monitor = Monitor.of("m", Map.of("monitorFrom", "2004-06-01"));
    assertThat(confirmed(monitor, switched)).extracting(Alert::bands).containsExactly("red ndvi");
  }

  @Test
  void aLongGapBeforeTheFirstFitCostsNoTime() {
    List<Observation> gapped =
        new ArrayList<>(
            series(
                7 * YEAR + 4,
                i -> List.of("ndvi"),
                i -> i < 7 * YEAR ? Ground.FOREST : Ground.BARE));
    gapped.subList(5 * YEAR, 7 * YEAR).clear();
    assertThat(confirmed(Monitor.of("m", Map.of("monitorFrom", "2006-01-01")), gapped)).hasSize(1);
  }

  @Test
  void aLastingRiseInBlueDoesNotBlindAPixel() {
    List<Observation> shifted = new ArrayList<>();
    for (Observation seen :
        series(7 * YEAR, i -> SIX, i -> i < 6 * YEAR ? Ground.FOREST : Ground.BARE)) {
      Map<String, Double> bands = new HashMap<>(seen.bands());
      bands.merge("blue", shifted.size() < 4 * YEAR ? 0 : 0.07, Double::sum);
      shifted.add(Observation.of(null, "p", seen.time(), bands));
    }
    assertThat(confirmed(Monitor.of("m", Map.of("monitorFrom", "2003-06-01")), shifted))
        .extracting(Alert::confirmed)
        .containsExactly(date(6 * YEAR + 1));
  }

  @Test
  void aShortHistoryGrowsUnlessRefitsAreOff() {
    var stable = series(12 * YEAR, i -> SIX, i -> Ground.FOREST);
    assertThat(replay(DEFAULT, stable).reports().get(0).historyCount())
        .isBetween(4 * YEAR, 8 * YEAR);
    Monitor never = Monitor.of("m", Map.of("refit", "never"));
    assertThat(replay(never, stable).reports().get(0).historyCount()).isLessThanOrEqualTo(YEAR);
  }

  @Test
  void sensitivityAndTheDroughtPresetFindSmallerLosses() {
    var slight = new Series(2, 16).add(6 * YEAR, 0.7, 0.02).add(12, 0.645, 0.005).list();
    String from = "monitorFrom=" + date(6 * YEAR);
    assertThat(confirmed(monitor(from, "method=recommended"), slight)).isEmpty();
    assertThat(confirmed(monitor(from, "method=recommended sensitivity=2"), slight)).hasSize(1);
    assertThat(confirmed(monitor(from, "method=recommended preset=drought"), slight))
        .singleElement()
        .satisfies(alert -> assertThat(alert.confidence()).isNull());
  }

  @Test
  void aBandOfUnknownMeaningIsRefused() {
    assertThatThrownBy(() -> monitor("", "method=recommended bands=ndvi,rain"))
        .hasMessageContaining("cannot tell what a loss does to 'rain'");
    assertThat(DEFAULT.lacking(Set.of("rain"))).isNotEmpty();
  }
}

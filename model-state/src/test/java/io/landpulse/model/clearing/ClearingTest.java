package io.landpulse.model.clearing;

import static io.landpulse.model.testing.Runs.confirmations;
import static io.landpulse.model.testing.Runs.monitor;
import static io.landpulse.model.testing.Runs.replay;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.landpulse.model.engine.CellResult;
import io.landpulse.model.engine.Engine;
import io.landpulse.model.engine.MemoryStore;
import io.landpulse.model.engine.Monitor;
import io.landpulse.model.engine.PixelReport;
import io.landpulse.model.engine.PixelState;
import io.landpulse.model.engine.TraceRow;
import io.landpulse.model.testing.Runs;
import io.landpulse.model.testing.Series;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.Alert.Kind;
import io.landpulse.schemas.Alert.Status;
import io.landpulse.schemas.Observation;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The life of the recommended detector's alerts, on simulated ground. */
class ClearingTest {
  private static final LocalDate FROM = LocalDate.of(2003, 1, 1);
  private static final LocalDate FELLED = LocalDate.of(2004, 6, 1);
  private static final Monitor DEFAULT = Monitor.of("m", Map.of("monitorFrom", FROM.toString()));

  private static final List<String> BANDS = List.of("blue", "red", "nir", "swir1", "swir2");
  private static final double[] FOREST = {0.025, 0.025, 0.3, 0.14, 0.055};
  private static final double[] DIEBACK = {0.028, 0.05, 0.26, 0.19, 0.09};
  private static final double[] BARE = {0.055, 0.11, 0.24, 0.3, 0.19};
  private static final double[] CLOUD = {0.3, 0.3, 0.42, 0.36, 0.26};
  private static final double[] HAZE = {0.08, 0.075, 0.32, 0.16, 0.075};
  private static final double[] SNOW = {0.7, 0.68, 0.62, 0.1, 0.07};
  private static final double[] SHADOW = {0.015, 0.012, 0.12, 0.06, 0.025};

  /** Every five days until a year, with some of the bands. */
  private static List<Observation> scenes(
      String bands, int untilYear, Function<LocalDate, double[]> ground) {
    Random random = new Random(3);
    List<Observation> all = new ArrayList<>();
    for (LocalDate day = Series.START; day.getYear() < untilYear; day = day.plusDays(5)) {
      Map<String, Double> values = new HashMap<>();
      double[] seen = ground.apply(day);
      for (String band : bands.split(" ", -1)) {
        values.put(band, seen[BANDS.indexOf(band)] + 0.003 * random.nextGaussian());
      }
      all.add(Observation.of(null, "p", day, values));
    }
    return all;
  }

  private static boolean within(LocalDate day, LocalDate from, int days) {
    return !day.isBefore(from) && day.isBefore(from.plusDays(days));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "blue red nir swir1 swir2",
        "red nir swir1 swir2",
        "blue red nir swir2",
        "red swir1",
        "blue red nir"
      })
  void bareGroundIsProvisionalAtOnceAndConfirmedByTheNextClearView(String bands) {
    List<Observation> series =
        scenes(
            bands,
            2006,
            day ->
                day.isBefore(FELLED) ? FOREST : within(day, FELLED.plusDays(5), 10) ? CLOUD : BARE);
    LocalDate first =
        series.stream()
            .map(Observation::time)
            .filter(day -> !day.isBefore(FELLED))
            .findFirst()
            .orElseThrow();

    assertThat(replay(DEFAULT, series).alerts())
        .extracting(Alert::status, Alert::kind, Alert::time, Alert::firstSeen)
        .containsExactly(
            tuple(Status.PROVISIONAL, Kind.LOSS, first, first),
            tuple(Status.CONFIRMED, Kind.LOSS, first.plusDays(15), first));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "blue red nir swir1 swir2",
        "red nir swir1 swir2",
        "blue red nir swir2",
        "blue red nir"
      })
  void weatherAndOneWrongObservationConfirmNothing(String bands) {
    for (double[] weather : List.of(CLOUD, HAZE, SNOW, SHADOW)) {
      assertThat(
              replay(
                      DEFAULT,
                      scenes(bands, 2006, day -> within(day, FELLED, 120) ? weather : FOREST))
                  .alerts())
          .isEmpty();
    }
    assertThat(
            replay(DEFAULT, scenes(bands, 2006, day -> within(day, FELLED, 5) ? BARE : FOREST))
                .alerts())
        .extracting(Alert::status)
        .containsExactly(Status.PROVISIONAL, Status.RETRACTED);
  }

  @Test
  void diebackAndThenFellingAreADeclineAndThenALoss() {
    CellResult result =
        replay(
            DEFAULT,
            scenes(
                "red nir swir1 swir2",
                2007,
                day ->
                    day.isBefore(FELLED.minusMonths(10))
                        ? FOREST
                        : day.isBefore(FELLED) ? DIEBACK : BARE));

    List<Alert> confirmed = confirmations(result.alerts());
    assertThat(confirmed).extracting(Alert::kind).containsExactly(Kind.DECLINE, Kind.LOSS);
    assertThat(confirmed).extracting(Alert::id).doesNotHaveDuplicates();
    assertThat(confirmed.get(1).confirmed()).isBetween(FELLED.plusDays(5), FELLED.plusDays(10));
    assertThat(result.reports().get(0))
        .extracting(PixelReport::state, PixelReport::kind)
        .containsExactly(PixelState.DISTURBED, Kind.LOSS);
  }

  @Test
  void lostGroundThatLooksGreenEachWinterNeitherRecoversNorAlertsAgain() {
    CellResult result =
        replay(
            DEFAULT,
            scenes(
                "red nir swir1 swir2",
                2012,
                day ->
                    day.isBefore(FELLED) || day.getMonthValue() >= 10 || day.getMonthValue() <= 3
                        ? FOREST
                        : BARE));

    assertThat(result.alerts())
        .extracting(Alert::status)
        .containsExactly(Status.PROVISIONAL, Status.CONFIRMED);
    assertThat(result.reports().get(0).state()).isEqualTo(PixelState.DISTURBED);
  }

  @Test
  void regrownGroundEndsItsLossAndCanBeLostAgain() {
    LocalDate again = LocalDate.of(2012, 3, 1);
    List<Alert> records =
        replay(
                DEFAULT,
                scenes(
                    "red nir swir1 swir2",
                    2013,
                    day -> within(day, FELLED, 900) || day.isAfter(again) ? BARE : FOREST))
            .alerts();

    assertThat(records)
        .extracting(Alert::status)
        .containsExactly(
            Status.PROVISIONAL,
            Status.CONFIRMED,
            Status.ENDED,
            Status.PROVISIONAL,
            Status.CONFIRMED);
    assertThat(records.get(2).time()).isBetween(FELLED.plusDays(945), FELLED.plusDays(900 + 365));
    assertThat(records.get(4).confirmed()).isBefore(again.plusDays(11));
  }

  /** NDVI of which 60% is under unmasked cloud, or under cloud and a winter of snow. */
  private static List<Observation> overcast(
      long seed, int stepDays, boolean snowy, boolean halved) {
    Random random = new Random(seed);
    List<Observation> all = new ArrayList<>();
    for (LocalDate day = Series.START; day.getYear() < 2006; day = day.plusDays(stepDays)) {
      double winter = Math.cos(2 * Math.PI * (day.getDayOfYear() - 15) / 365.25);
      double ndvi =
          (0.78 - 0.06 * winter) / (halved && !day.isBefore(FELLED) ? 2 : 1)
              + 0.03 * random.nextGaussian();
      if (snowy && winter > 0.5) {
        ndvi = 0.05 * random.nextGaussian();
      } else if (random.nextDouble() < (snowy ? 0.4 : 0.6)) {
        ndvi *= 0.8 * random.nextDouble();
      }
      all.add(Series.ndvi(day, ndvi));
    }
    return all;
  }

  @ParameterizedTest
  @CsvSource({"5,false", "5,true", "16,false", "16,true"})
  void aLossIsFoundUnderCloudAndSnowAndItsStableTwinStaysQuiet(int stepDays, boolean snowy) {
    List<Long> delays = new ArrayList<>();
    int alerted = 0;
    for (int seed = 0; seed < 100; seed++) {
      confirmations(replay(DEFAULT, overcast(seed, stepDays, snowy, true)).alerts()).stream()
          .filter(alert -> alert.kind() == Kind.LOSS && alert.confirmed().isAfter(FELLED))
          .limit(1)
          .forEach(alert -> delays.add(ChronoUnit.DAYS.between(FELLED, alert.confirmed())));
      alerted +=
          confirmations(replay(DEFAULT, overcast(seed, stepDays, snowy, false)).alerts()).isEmpty()
              ? 0
              : 1;
    }
    Collections.sort(delays);

    assertThat(delays).hasSizeGreaterThanOrEqualTo(93);
    assertThat(alerted).isLessThanOrEqualTo(5);
  }

  @Test
  void aNoisyPixelThatIsCalledMonitoringNearlyAlwaysShowsATotalLoss() {
    List<PixelState> afterLoss = new ArrayList<>();
    for (int seed = 0; seed < 300; seed++) {
      double noise = 0.1 + 0.05 * (seed % 5);
      Series series = new Series(seed, 8).add(200, 0.45, noise);
      if (stateAfter(series) == PixelState.MONITORING) {
        afterLoss.add(stateAfter(series.add(90, 0.1, noise)));
      }
    }
    assertThat(afterLoss).hasSizeBetween(60, 120);
    assertThat(afterLoss).filteredOn(state -> state != PixelState.DISTURBED).hasSizeLessThan(5);
  }

  private static PixelState stateAfter(Series series) {
    return replay(DEFAULT, series.list()).reports().get(0).state();
  }

  @Test
  void aPixelWhoseNoiseHidesATotalLossSaysSoAndIsCounted() {
    List<Observation> noisy = new Series(5, 8).add(200, 0.45, 0.2).list();
    PixelReport blind = replay(DEFAULT, noisy).reports().get(0);
    PixelReport sharp =
        replay(DEFAULT, new Series(4, 8).add(200, 0.8, 0.02).list()).reports().get(0);
    Engine engine = new Engine(List.of(DEFAULT), new MemoryStore());
    Runs.feed(engine, noisy);

    assertThat(blind.state()).isEqualTo(PixelState.EXCLUDED);
    assertThat(blind.reasonCode()).isEqualTo("too-noisy");
    assertThat(blind.reason()).contains("would hide even a total loss");
    assertThat(blind.leastLoss()).isGreaterThan(1);
    assertThat(sharp.leastLoss()).isBetween(0.1, 0.15);
    assertThat(engine.inventory("m").tooNoisyPixels("recommended")).isOne();
    assertThat(engine.inventory("m").pixels("recommended", PixelState.MONITORING)).isZero();
  }

  @Test
  void aHigherSensitivityConfirmsSoonerAndMoreOftenInError() {
    List<Long> delays = new ArrayList<>();
    List<Integer> falseAlerts = new ArrayList<>();
    for (String sensitivity : List.of("0.5", "1", "2.5")) {
      Monitor monitor =
          monitor("monitorFrom=" + FROM, "method=recommended sensitivity=" + sensitivity);
      Series cleared = new Series(1, 16).add(100, 0.8, 0.02);
      LocalDate onset = cleared.next();
      delays.add(
          ChronoUnit.DAYS.between(
              onset,
              confirmations(replay(monitor, cleared.add(20, 0.4, 0.02).list()).alerts())
                  .get(0)
                  .confirmed()));
      falseAlerts.add(
          IntStream.range(0, 60)
              .map(
                  seed ->
                      confirmations(
                              replay(monitor, new Series(seed, 16).add(200, 0.8, 0.05).list())
                                  .alerts())
                          .size())
              .sum());
    }
    assertThat(delays).containsExactly(80L, 32L, 16L);
    assertThat(falseAlerts).isSorted();
    assertThat(falseAlerts.get(2)).isGreaterThan(falseAlerts.get(1) + 10);
  }

  @Test
  void betterBandsAreTakenUpOnceTheyHaveAHistoryAndNoTimeIsBlind() {
    List<Observation> series = new ArrayList<>(scenes("red nir", 2003, day -> FOREST));
    scenes("blue red nir swir1 swir2", 2006, day -> FOREST).stream()
        .filter(seen -> seen.time().getYear() >= 2003)
        .forEach(series::add);

    CellResult result = replay(DEFAULT, series);

    assertThat(result.trace().stream().map(TraceRow::time).distinct())
        .hasSize((int) series.stream().filter(seen -> !seen.time().isBefore(FROM)).count());
    assertThat(result.reports().get(0).bands()).isEqualTo("blue red nir swir1 swir2");
  }

  @ParameterizedTest
  @MethodSource("io.landpulse.model.engine.Methods#names")
  void everyMethodGivesTheChangeSinceTheOnset(String method) {
    String settings = method.equals("kalman") ? " bands=ndvi direction=decrease" : "";
    Series series = new Series(6, 16).add(115, 0.8, 0.01);
    Monitor monitor =
        monitor("calendar=16-day monitorFrom=" + series.next(), "method=" + method + settings);

    List<Alert> records = replay(monitor, series.add(30, 0.3, 0.01).list()).alerts();

    assertThat(records)
        .isNotEmpty()
        .allSatisfy(alert -> assertThat(alert.change()).isBetween(-0.55, -0.45));
  }
}

package io.landpulse.model.engine;

import static io.landpulse.model.testing.Runs.confirmations;
import static io.landpulse.model.testing.Runs.feed;
import static io.landpulse.model.testing.Runs.monitor;
import static io.landpulse.model.testing.Runs.replay;
import static io.landpulse.model.testing.Runs.settings;
import static io.landpulse.model.testing.Runs.standing;
import static io.landpulse.schemas.Alert.Status.CONFIRMED;
import static io.landpulse.schemas.Alert.Status.ENDED;
import static io.landpulse.schemas.Alert.Status.PROVISIONAL;
import static io.landpulse.schemas.Alert.Status.RETRACTED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.landpulse.model.testing.Series;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.Observation;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LifecycleTest {
  private static final String KALMAN = "method=kalman bands=ndvi direction=decrease harmonics=1";
  private static final String BFAST = "method=bfast harmonics=1 trend=false history=all";
  private static final String FROM = "monitorFrom=2004-01-01";

  private final Series series = new Series(1, 16).add(92, 0.8, 0.02).add(8, 0.8, 0);
  private final LocalDate drop = series.next();

  @Test
  void aDropIsProvisionalThenConfirmedThenEndedUnderOneId() {
    List<Alert> records = run(FROM, KALMAN, series.add(6, 0.4, 0).add(6, 0.8, 0));
    assertThat(records)
        .extracting(Alert::revision, Alert::status, Alert::time, Alert::confirmed)
        .containsExactly(
            tuple(1, PROVISIONAL, after(1), null),
            tuple(2, CONFIRMED, after(3), after(3)),
            tuple(3, ENDED, after(9), after(3)));
    assertThat(records)
        .extracting(Alert::id, Alert::firstSeen)
        .containsOnly(tuple(records.get(0).id(), drop));
  }

  @Test
  void oneOutlierIsNothingAndTwoFade() {
    assertThat(run(FROM, KALMAN, series.add(1, 0.4, 0).add(9, 0.8, 0))).isEmpty();
    assertThat(run(FROM, KALMAN, series.add(2, 0.4, 0).add(9, 0.8, 0)))
        .extracting(Alert::status, Alert::time)
        .containsExactly(tuple(PROVISIONAL, after(11)), tuple(RETRACTED, after(13)));
  }

  @Test
  void aProvisionalAlertExpiresAtTheFirstObservationAfterItsTime() {
    List<Observation> all = series.add(2, 0.4, 0).list();
    all.add(Series.ndvi(after(1).plusDays(181), 0.4));
    assertThat(replay(monitor(FROM, KALMAN), all).alerts())
        .extracting(Alert::status)
        .containsExactly(PROVISIONAL, RETRACTED);
  }

  @Test
  void provisionalAlertsCanBeTurnedOffWithoutChangingTheRest() {
    series.add(2, 0.4, 0).add(9, 0.8, 0).add(6, 0.4, 0);
    Map<String, Object> off = settings(FROM);
    off.put("alerts", Map.of("provisional", false));
    List<Alert> records = replay(monitor(off, KALMAN), series.list()).alerts();
    assertThat(records).extracting(Alert::status).containsExactly(CONFIRMED);
    assertThat(standing(records)).isEqualTo(standing(run(FROM, KALMAN, series)));
  }

  @ParameterizedTest
  @ValueSource(strings = {KALMAN, BFAST})
  void aPixelThatRecoversIsWatchedAtOnceAndAlertsAgain(String detector) {
    LocalDate second = series.add(6, 0.4, 0).add(8, 0.8, 0).next();
    List<Alert> records = run(FROM, detector, series.add(6, 0.4, 0));
    assertThat(standing(records))
        .extracting(Alert::status, Alert::firstSeen)
        .containsExactlyInAnyOrder(tuple(ENDED, drop), tuple(CONFIRMED, second));
  }

  @ParameterizedTest
  @ValueSource(strings = {KALMAN, BFAST})
  void withoutRefitASecondDropOpensTheFirstAlertAgain(String detector) {
    List<Alert> records =
        run(FROM + " refit=never", detector, series.add(6, 0.4, 0).add(8, 0.8, 0).add(6, 0.4, 0));
    assertThat(records).extracting(Alert::status).containsSubsequence(CONFIRMED, ENDED, CONFIRMED);
    assertThat(standing(records)).singleElement().matches(a -> a.confirmed().isBefore(after(6)));
  }

  @Test
  void aDeeperLossStrengthensAKalmanAlertThoughItsSumStartsAgain() {
    List<Alert> records = run(FROM, KALMAN, series.add(4, 0.65, 0).add(4, 0.2, 0));

    assertThat(records)
        .extracting(Alert::status)
        .containsExactly(PROVISIONAL, CONFIRMED, CONFIRMED);
    assertThat(records.get(2).magnitude()).isLessThan(2 * records.get(1).magnitude());
    assertThat(records.get(2).confirmed()).isEqualTo(after(3));
  }

  @Test
  void aLastingLossStandsThroughItsRefitAndEndsWithRegrowth() {
    series.add(70, 0.4, 0.01);
    assertThat(standing(run(FROM, KALMAN, series)))
        .extracting(Alert::status)
        .containsExactly(CONFIRMED);
    assertThat(report(FROM, KALMAN).historyStart()).isEqualTo(after(3));
    assertThat(standing(run(FROM, KALMAN, series.add(5, 0.8, 0))))
        .extracting(Alert::status)
        .containsExactly(ENDED);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        KALMAN,
        BFAST + " direction=decrease",
        "method=ccdc harmonics=1 trend=false direction=decrease",
        "method=iqr harmonics=1 trend=false direction=decrease"
      })
  void regrowthIsFittedAnewSoThatASecondClearingAlerts(String detector) {
    LocalDate second = series.add(70, 0.4, 0.01).add(70, 0.8, 0.01).next();

    assertThat(standing(run(FROM, detector, series.add(8, 0.4, 0))))
        .extracting(Alert::status, alert -> !alert.confirmed().isBefore(second))
        .containsExactlyInAnyOrder(tuple(ENDED, false), tuple(CONFIRMED, true));
  }

  @ParameterizedTest
  @ValueSource(strings = {"method=bfast minHistoryDays=1000", "method=yearly-delta"})
  void aLogTooShortForAnyFitIsRefused(String detector) {
    assertThatThrownBy(() -> monitor("calendar=16-day logYears=2", detector))
        .hasMessageContaining("logYears")
        .hasMessageContaining("d0 could never alert");
    assertThat(replay(monitor("calendar=16-day logYears=4", detector), series.list()).trace())
        .isNotEmpty();
  }

  @Test
  void aCountThatNoLogCanHoldIsRefused() {
    assertThatThrownBy(() -> monitor("calendar=monthly", KALMAN + " minObservations=500"))
        .hasMessageContaining("500 observations");
  }

  @Test
  void atTheHorizonTheModelIsFittedOnWhatWasMonitored() {
    series.add(100, 0.8, 0);
    assertThat(report(FROM + " refit=never", BFAST + " horizon=2").historyStart())
        .isEqualTo(Series.START);
    PixelReport report = report(FROM, BFAST + " horizon=2");
    assertThat(report.historyStart()).isEqualTo(series.list().get(92).time());
    assertThat(report.historyCount()).isEqualTo(92);
  }

  @Test
  void withNoStartDateAPixelStartsAsSoonAsItHasEnough() {
    // The 24th observation is the first to lie 365 days after the first.
    assertThat(report("", KALMAN).historyCount()).isEqualTo(24);
  }

  @Test
  void aCorrectionRetractsAnAlertAndAnotherBringsItBack() {
    Engine engine = new Engine(List.of(monitor(FROM, KALMAN)), new MemoryStore());
    List<Alert> records = new ArrayList<>(feed(engine, series.add(20, 0.4, 0).list()));
    Alert confirmed = confirmations(records).get(0);
    for (int revision = 1; revision <= 2; revision++) {
      for (int i = 0; i < 20; i++) {
        records.addAll(
            feed(engine, List.of(Series.ndvi(after(i), revision == 1 ? 0.8 : 0.4, revision))));
      }
      engine.settle(records::add);
      assertThat(standing(records).stream().map(Alert::id))
          .containsExactlyElementsOf(revision == 1 ? List.of() : List.of(confirmed.id()));
    }
    assertThat(records)
        .extracting(Alert::status)
        .containsExactly(PROVISIONAL, CONFIRMED, RETRACTED, CONFIRMED);
  }

  private LocalDate after(int observations) {
    return drop.plusDays(16L * observations);
  }

  private PixelReport report(String settings, String detector) {
    return replay(monitor(settings, detector), series.list()).reports().get(0);
  }

  private static List<Alert> run(String settings, String detector, Series series) {
    return replay(monitor(settings, detector), series.list()).alerts();
  }
}

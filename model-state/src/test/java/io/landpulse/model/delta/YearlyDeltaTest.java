package io.landpulse.model.delta;

import static io.landpulse.model.testing.Composites.YEAR;
import static io.landpulse.model.testing.Composites.date;
import static io.landpulse.model.testing.Runs.monitor;
import static io.landpulse.model.testing.Runs.replay;
import static io.landpulse.model.testing.Runs.standing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.landpulse.model.engine.CellResult;
import io.landpulse.model.testing.Composites;
import io.landpulse.schemas.Alert;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class YearlyDeltaTest {
  private static final int DROP = 5 * YEAR + 7;

  /**
   * The first three years lie 0.02, 0.04 and 0.06 apart: a mean of 0.04 and a spread of 0.01633.
   */
  @ParameterizedTest
  @CsvSource({"yd, 0.3", "vd, 0.26", "vid, 9.87393"})
  void eachScorePeaksAtTheDrop(String score, double expected) {
    double[] offsets = {0.06, 0.02};
    CellResult result =
        run(
            "score=" + score,
            8 * YEAR,
            slot -> slot < 2 * YEAR ? offsets[slot / YEAR] : step(slot, DROP, -0.3));
    assertThat(result.reports().get(0).score()).isCloseTo(expected, within(1e-3));
    assertThat(result.reports().get(0).scoreTime()).isEqualTo(date(DROP));
    Alert alert = standing(result.alerts()).get(0);
    assertThat(standing(result.alerts())).hasSize(1);
    assertThat(alert.firstSeen()).isEqualTo(date(DROP));
    assertThat(alert.time()).isEqualTo(date(DROP + YEAR - 1));
    assertThat(alert.magnitude()).isCloseTo(-0.3, within(1e-5));
  }

  @Test
  void partOfAYearRaisesAProvisionalAlertAndNeverEntersTheReport() {
    CellResult result = run("score=yd", DROP + 5, slot -> step(slot, DROP, -0.3));
    assertThat(result.alerts())
        .extracting(Alert::status, Alert::time, Alert::firstSeen)
        .containsExactly(tuple(Alert.Status.PROVISIONAL, date(DROP + 3), date(DROP)));
    CellResult early = run("score=yd", 3 * YEAR + 9, slot -> step(slot, 3 * YEAR, -0.3));
    assertThat(early.alerts()).hasSize(1);
    assertThat(early.reports().get(0).score()).isNull();
  }

  @Test
  void twoChangesAreTwoAlertsAndARecoveryEndsOne() {
    CellResult result =
        run(
            "score=yd",
            13 * YEAR,
            slot ->
                step(slot, DROP, -0.3) + step(slot, 8 * YEAR, 0.3) + step(slot, 11 * YEAR, -0.2));
    assertThat(standing(result.alerts()))
        .extracting(Alert::firstSeen, Alert::status)
        .containsExactlyInAnyOrder(
            tuple(date(DROP), Alert.Status.ENDED), tuple(date(11 * YEAR), Alert.Status.CONFIRMED));
  }

  @Test
  void aMedianBaselineIsNotFooledByOneLushYear() {
    IntToDoubleFunction lush = slot -> slot / YEAR == 4 ? 0.2 : 0;
    assertThat(standing(run("score=yd", 8 * YEAR, lush).alerts())).hasSize(1);
    assertThat(run("score=yd baselineYears=3", 8 * YEAR, lush).alerts()).isEmpty();
  }

  @Test
  void aRollingWindowLearnsThatAPixelHasBecomeVariable() {
    IntToDoubleFunction swings = slot -> slot / YEAR >= 4 && slot / YEAR % 2 == 0 ? 0.1 : 0;
    assertThat(standing(run("score=vd", 14 * YEAR, swings).alerts())).hasSize(5);
    // Any three years with a swing lie 0.1, 0.1 and 0 apart, which leaves a third of the fall.
    assertThat(run("score=vd variability=rolling", 14 * YEAR, swings).reports().get(0).score())
        .isCloseTo(0.1 / 3, within(1e-4));
  }

  @Test
  void aGapDelaysScoresButLosesNone() {
    CellResult result =
        run(
            "score=yd",
            8 * YEAR,
            slot -> Math.abs(slot - DROP - YEAR) < 3 ? Double.NaN : step(slot, DROP, -0.3));
    assertThat(standing(result.alerts()))
        .singleElement()
        .matches(a -> a.firstSeen().equals(date(DROP)));
  }

  @Test
  void theDailyCalendarIsRefused() {
    assertThatThrownBy(() -> monitor("", "method=yearly-delta")).hasMessageContaining("calendar");
  }

  private static double step(int slot, int from, double size) {
    return slot >= from ? size : 0;
  }

  private static CellResult run(String settings, int slots, IntToDoubleFunction departure) {
    return replay(
        monitor("calendar=16-day monitorFrom=2003-01-01", "method=yearly-delta " + settings),
        Composites.of(slots, departure));
  }
}

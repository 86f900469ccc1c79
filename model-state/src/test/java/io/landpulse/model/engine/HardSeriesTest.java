package io.landpulse.model.engine;

import static io.landpulse.model.testing.Runs.confirmations;
import static io.landpulse.model.testing.Runs.monitor;
import static io.landpulse.model.testing.Runs.replay;
import static io.landpulse.model.testing.Series.ndvi;
import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.model.testing.Series;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Observation;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** Series that have broken similar tools. */
@ParameterizedClass
@ValueSource(
    strings = {
      "method=bfast",
      "method=bfast history=bai-perron process=cusum",
      "method=kalman bands=ndvi direction=decrease",
      "method=ewma",
      "method=ccdc robust=true",
      "method=iqr"
    })
class HardSeriesTest {
  private static final LocalDate LATER = LocalDate.of(2004, 1, 10);

  @Parameter String detector;

  @Test
  void theLeapDayAndTheFirstOfMarchAreTwoObservations() {
    LocalDate leap = LocalDate.of(2004, 2, 29);
    assertThat(monitored(ndvi(leap, 0.81), ndvi(leap.plusDays(1), 0.79)))
        .extracting(TraceRow::time)
        .containsExactly(leap, leap.plusDays(1));
  }

  @Test
  void aFlatHistoryIgnoresATinyStepAndAlertsOnADrop() {
    Series series = new Series(1, 16).add(60, 0.8, 0);
    LocalDate from = series.next();
    LocalDate drop = series.add(1, 0.8001, 0).next();
    CellResult result = run("monitorFrom=" + from, series.add(5, 0.3, 0).list());
    assertThat(result.alerts()).allMatch(alert -> !alert.firstSeen().isBefore(drop));
    assertThat(confirmations(result.alerts())).hasSize(1);
    assertThat(result.trace()).hasSize(6).allMatch(row -> row.statistic() != null);
  }

  @Test
  void anExactStraightLineIsAHistoryLikeAnyOther() {
    Series series = new Series(1, 16);
    for (int i = 0; i < 70; i++) {
      series.add(1, 0.7 + 0.0002 * i, 0);
    }
    LocalDate drop = series.next();
    CellResult result = run("monitorFrom=2002-09-01", series.add(5, 0.3, 0).list());
    assertThat(confirmations(result.alerts()))
        .singleElement()
        .matches(a -> !a.time().isBefore(drop));
    assertThat(result.reports().get(0).historyStart()).isEqualTo(Series.START);
    assertThat(result.reports().get(0).sigma()).isPositive();
  }

  @Test
  void oneObservationAYearGetsAReason() {
    PixelReport report = run("", new Series(2, 365).add(30, 0.8, 0.02).list()).reports().get(0);
    assertThat(report.state()).isEqualTo(PixelState.EXCLUDED);
    assertThat(report.reason()).contains("cannot tell the harmonics apart");
  }

  @Test
  void tooLittleHistorySaysWhatWasFoundAndWhatIsNeeded() {
    Series series = new Series(3, 16).add(2, 0.8, 0.02);
    String from = "monitorFrom=" + series.next();
    PixelReport few = run(from, series.add(3, 0.8, 0.02).list()).reports().get(0);
    assertThat(few.state()).isEqualTo(PixelState.COLLECTING);
    assertThat(few.reason()).matches("the history has 5 valid observations; needs [69]");
    assertThat(run(from, series.add(10, 0.8, 0.02).list()).reports().get(0).reason())
        .matches("the history spans 224 days; needs (730|365) .minHistoryDays.");
    assertThat(run(from, new Series(3, 16).add(90, Double.NaN, 0).list()).reports().get(0).reason())
        .contains("has 0 valid observations");
  }

  @Test
  void aLastingDropIsConfirmed() {
    Series series = new Series(4, 16).add(69, 0.8, 0.02);
    LocalDate drop = series.next();
    CellResult result = run("monitorFrom=" + drop, series.add(10, 0.3, 0).list());
    Alert alert = confirmations(result.alerts()).get(0);
    assertThat(alert.firstSeen()).isEqualTo(drop);
    assertThat(alert.direction()).isEqualTo(Alert.Direction.DECREASE);
    assertThat(alert.magnitude()).isBetween(-0.55, -0.45);
    assertThat(result.reports().get(0).state()).isEqualTo(PixelState.DISTURBED);
  }

  @Test
  void twoDropsAreTwoAlertsWithAVisibleStateBetween() {
    // No noise: BFAST's trend, fitted on two years, raises false alerts of its own on noise.
    List<Observation> all =
        new Series(9, 16).add(92, 0.85, 0).add(92, 0.6, 0).add(10, 0.25, 0).list();
    String from = "monitorFrom=2003-07-01";
    List<Alert> alerts = confirmations(run(from, all).alerts());
    assertThat(alerts).extracting(alert -> alert.confirmed().getYear()).containsExactly(2004, 2008);
    assertThat(alerts).extracting(Alert::id).doesNotHaveDuplicates();
    PixelReport between = run(from, all.subList(0, 110)).reports().get(0);
    assertThat(between.state()).isEqualTo(PixelState.DISTURBED);
    assertThat(between.reason()).startsWith("gathering history after the break");
    assertThat(run(from, all.subList(0, 180)).reports().get(0).state())
        .isEqualTo(PixelState.MONITORING);
  }

  @Test
  void anUnscaledValueIsMissingAndItsMessageNamesTheScale() throws InvalidEventException {
    assertThat(monitored(ndvi(LATER, 8000))).isEmpty();
    Receipt receipt =
        new Engine(List.of(monitor("", detector)), new MemoryStore())
            .accept(ndvi(LATER, 8000), alert -> {});
    assertThat(receipt.outOfRangeValues()).isEqualTo(1);
    assertThat(receipt.rangeWarning()).contains("ndvi 8000", "input.scale: 0.0001");
  }

  @Test
  void aDateSentAgainCountsOnceWithItsHighestRevision() {
    Observation[] sent = {ndvi(LATER, 0.8), ndvi(LATER, 0.8), ndvi(LATER, 0.78, 1)};
    assertThat(monitored(sent)).extracting(TraceRow::value).containsExactly(0.78f);
    assertThat(monitored(sent[2], sent[1], sent[0]))
        .extracting(TraceRow::value)
        .containsExactly(0.78f);
  }

  @Test
  void aValidValueBeatsAMissingOneAndZeroIsData() {
    Observation missing = ndvi(LATER, Double.NaN, 5);
    assertThat(monitored(missing, ndvi(LATER, 0.8)))
        .extracting(TraceRow::value)
        .containsExactly(0.8f);
    assertThat(monitored(ndvi(LATER, 0), missing)).extracting(TraceRow::value).containsExactly(0f);
  }

  private List<TraceRow> monitored(Observation... observations) {
    List<Observation> series = new ArrayList<>(new Series(5, 16).add(69, 0.8, 0.02).list());
    Collections.addAll(series, observations);
    return run("monitorFrom=2004-01-01", series).trace();
  }

  private CellResult run(String monitor, List<Observation> series) {
    return replay(monitor(monitor, detector), series);
  }
}

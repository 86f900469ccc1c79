package io.landpulse.model.regression;

import static io.landpulse.model.testing.Runs.confirmations;
import static io.landpulse.model.testing.Runs.monitor;
import static io.landpulse.model.testing.Runs.replay;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.landpulse.model.engine.CellResult;
import io.landpulse.model.testing.Series;
import io.landpulse.schemas.Observation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** A level alone is fitted to a history of 0.5 plus and minus 0.02, so each figure is known. */
class ControlChartsTest {
  private static final int N = 40;
  private static final double SIGMA = 0.02 * Math.sqrt(N / (N - 1.0));

  @Test
  void ewmaCarriesItsAverageOnFromTheHistory() {
    CellResult result = run("method=ewma lambda=0.5 sensitivity=3", -0.03, -0.03, -0.05);
    // Alternating residuals settle at a third of their size, with the sign of the last.
    double first = 0.5 * (-0.02 / 3) - 0.015;
    assertThat(result.trace().get(0).statistic()).isCloseTo(first, within(1e-6));
    assertThat(result.trace().get(1).statistic()).isCloseTo(first / 2 - 0.015, within(1e-6));
    assertThat(result.trace().get(0).threshold()).isCloseTo(3 * SIGMA / Math.sqrt(3), within(1e-6));
    assertThat(confirmedAt(result)).containsExactly(2);
  }

  @Test
  void ccdcNeedsThreeInARowOverThreeRmses() {
    double over = 3.01 * SIGMA;
    double under = 2.99 * SIGMA;
    assertThat(confirmedAt(run("method=ccdc", over, over, under, -over, over, over)))
        .containsExactly(5);
    assertThat(confirmedAt(run("method=ccdc direction=decrease", over, over, over))).isEmpty();
  }

  @Test
  void ccdcHoldsSeveralBandsAgainstChiSquare() {
    // Both bands move alike, and the 99% quantile with two degrees of freedom is 9.2103.
    double limit = Math.sqrt(9.2103 / 2) * SIGMA;
    String detector = "method=ccdc bands=ndvi,nbr consecutive=1";
    assertThat(confirmedAt(run(detector, 0.99 * limit, -1.01 * limit))).containsExactly(1);
    assertThatThrownBy(() -> run(detector + " sensitivity=2"))
        .hasMessageContaining("is for one band");
  }

  @Test
  void iqrFencesLieOneAndAHalfRangesOutsideTheQuartiles() {
    assertThat(confirmedAt(run("method=iqr", -0.081, -0.081, -0.079, 0.081, 0.081, 0.081)))
        .containsExactly(5);
  }

  @Test
  void aRobustFitIsNotBlindedByCloudsInTheHistory() {
    Series series = new Series(1, 16);
    for (int i = 0; i < 8; i++) {
      series.add(9, 0.8, 0.01).add(1, 0.1, 0);
    }
    String from = "monitorFrom=" + series.next();
    List<Observation> all = series.add(4, 0.65, 0).list();
    String ccdc = "method=ccdc harmonics=1 trend=false robust=";
    assertThat(replay(monitor(from, ccdc + false), all).alerts()).isEmpty();
    assertThat(confirmations(replay(monitor(from, ccdc + true), all).alerts())).hasSize(1);
  }

  private static CellResult run(String detector, double... residuals) {
    List<Observation> series = new ArrayList<>();
    for (int i = 0; i < N + residuals.length; i++) {
      double value = 0.5 + (i >= N ? residuals[i - N] : 0.02 - 0.04 * (i % 2));
      series.add(
          Observation.of(null, "p", Series.START.plusDays(i), Map.of("ndvi", value, "nbr", value)));
    }
    return replay(
        monitor(
            "monitorFrom=" + Series.START.plusDays(N),
            detector + " harmonics=0 trend=false minHistoryDays=0"),
        series);
  }

  private static List<Integer> confirmedAt(CellResult result) {
    return confirmations(result.alerts()).stream()
        .map(alert -> (int) (alert.time().toEpochDay() - Series.START.toEpochDay() - N))
        .toList();
  }
}

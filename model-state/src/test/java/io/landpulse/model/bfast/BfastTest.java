package io.landpulse.model.bfast;

import static io.landpulse.model.testing.Runs.monitor;
import static io.landpulse.model.testing.Runs.replay;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.landpulse.model.engine.PixelReport;
import io.landpulse.model.engine.PixelState;
import io.landpulse.model.engine.TraceRow;
import io.landpulse.model.settings.Options;
import io.landpulse.model.testing.Series;
import io.landpulse.schemas.Observation;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BfastTest {
  @ParameterizedTest
  @CsvSource({
    "mosum, 0.25, 30",
    "mosum, 0.25, 44",
    "mosum, 0.5, 70",
    "mosum, 1, 90",
    "cusum, 1, 70"
  })
  void theStreamedStatisticEqualsAPlainComputation(String process, double window, int n) {
    List<Observation> series =
        new Series(n, 16).season(0.1).add(3 * n, 0.6, 0.03).add(n, 0.5, 0.03).list();
    SimpleMatrix x = new SimpleMatrix(series.size(), 4);
    SimpleMatrix y = new SimpleMatrix(series.size(), 1);
    for (int i = 0; i < series.size(); i++) {
      LocalDate date = series.get(i).time();
      int leap = date.isLeapYear() && date.getMonthValue() > 2 ? 1 : 0;
      double t = date.getYear() - 2000 + (date.getDayOfYear() - 1 - leap) / 365.0;
      x.setRow(i, 0, 1, t, Math.cos(2 * Math.PI * t), Math.sin(2 * Math.PI * t));
      y.set(i, series.get(i).bands().get("ndvi"));
    }
    SimpleMatrix e = y.minus(x.mult(x.rows(0, n).solve(y.rows(0, n))));
    double sigma = e.rows(0, n).normF() / Math.sqrt(n - 4);

    List<TraceRow> trace =
        replay(
                monitor(
                    "refit=never monitorFrom=" + series.get(n).time(),
                    "method=bfast harmonics=1 history=all minHistoryDays=0 process=%s window=%s"
                        .formatted(process, window)),
                series)
            .trace();

    assertThat(trace).hasSize(3 * n);
    for (int k = n + 1; k <= series.size(); k++) {
      int first = process.equals("cusum") ? 0 : k - (int) (window * n);
      assertThat(trace.get(k - n - 1).statistic())
          .isCloseTo(e.rows(first, k).elementSum() / (sigma * Math.sqrt(n)), within(1e-4));
    }
  }

  @Test
  void boundariesHaveThePublishedConstants() {
    Boundary mosum = Boundary.read(Options.of(Map.of()));
    assertThat(mosum.critical()).isCloseTo(1.341825, within(1e-6));
    assertThat(mosum.at(200, 100)).isCloseTo(1.341825 * Math.sqrt(2), within(1e-5));
    assertThat(mosum.at(900, 100)).isCloseTo(1.341825 * Math.sqrt(2 * Math.log(9)), within(1e-5));
    assertThat(Boundary.read(Options.of(Map.of("process", "cusum"))).critical())
        .isCloseTo(2.795483, within(1e-6));
    assertThat(CriticalValues.of(0.25, 2, 0.0015))
        .isCloseTo((1.673977 + 1.604588) / 2, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({
    // The reverse CUSUM needs some observations from before the change to notice it.
    "roc, 2002-06-01, 2004-01-20",
    "bai-perron, 2004-01-01, 2004-01-20",
    "all, 2000-01-01, 2000-01-01",
    "2002-05-01, 2002-05-01, 2002-05-17"
  })
  void eachWayFindsItsStableHistory(String history, LocalDate earliest, LocalDate latest) {
    List<Observation> series =
        new Series(3, 16).season(0.1).add(92, 0.3, 0.02).add(120, 0.7, 0.02).list();
    String detector = "method=bfast harmonics=1 trend=false history=" + history;
    PixelReport report = report("monitorFrom=2009-01-01", detector, series);
    assertThat(report.historyStart()).isBetween(earliest, latest);
  }

  @Test
  void onlyTheWatchedDirectionAlerts() {
    List<Observation> rise = new Series(4, 16).add(70, 0.4, 0.02).add(9, 0.8, 0.02).list();
    String from = "monitorFrom=2003-01-01";
    assertThat(report(from, "method=bfast direction=decrease", rise).breakTime()).isNull();
    assertThat(report(from, "method=bfast direction=increase", rise).breakTime()).isNotNull();
  }

  @Test
  void theGatesLeaveAPixelOutAndSayWhy() {
    String from = "calendar=16-day refit=never monitorFrom=2004-01-01";
    PixelReport bare =
        report(from, "method=bfast minMedian=0.2", new Series(5, 16).add(120, 0.1, 0).list());
    assertThat(bare.state()).isEqualTo(PixelState.EXCLUDED);
    assertThat(bare.reason()).contains("0.100", "0.200", "minMedian");
    List<Observation> gappy = new Series(5, 32).add(60, 0.5, 0.01).list();
    assertThat(report(from, "method=bfast maxMissing=0.15", gappy).reason())
        .contains("0.150", "maxMissing");
    assertThat(report(from, "method=bfast maxMissing=0.6", gappy).state())
        .isEqualTo(PixelState.MONITORING);
  }

  @Test
  void aShortStableHistoryIsTriedAgainOnceItCanBeLongEnough() {
    Series series = new Series(6, 16).add(90, 0.3, 0.02).add(30, 0.8, 0.02);
    String detector = "method=bfast harmonics=1 trend=false history=bai-perron";
    assertThat(report("monitorFrom=2005-01-01", detector, series.list()).reasonCode())
        .isEqualTo("short-stable-history");
    assertThat(report("monitorFrom=2005-01-01", detector, series.add(30, 0.8, 0.02).list()).state())
        .isEqualTo(PixelState.MONITORING);
  }

  @Test
  void aWindowWithNoCriticalValueIsRefused() {
    assertThatThrownBy(() -> monitor("", "method=bfast window=0.3"))
        .hasMessageContaining("detectors.d0.window")
        .hasMessageContaining("0.25, 0.5 and 1");
  }

  private static PixelReport report(String monitor, String detector, List<Observation> series) {
    return replay(monitor(monitor, detector), series).reports().get(0);
  }
}

package io.landpulse.model.difference;

import static io.landpulse.model.testing.Composites.YEAR;
import static io.landpulse.model.testing.Composites.date;
import static io.landpulse.model.testing.Runs.monitor;
import static io.landpulse.model.testing.Runs.replay;
import static io.landpulse.schemas.Alert.Status.CONFIRMED;
import static io.landpulse.schemas.Alert.Status.ENDED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.landpulse.model.testing.Composites;
import io.landpulse.schemas.Alert;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SeasonalDifferenceTest {
  private static final int FLOOD = 3 * YEAR + 4;

  @Test
  void anomalousSlotsInARowAreOneAlertWithNoEchoAYearLater() {
    List<Alert> records = run(Map.of(FLOOD, -0.3, FLOOD + 1, Double.NaN, FLOOD + 2, -0.2));
    assertThat(records)
        .extracting(Alert::status, Alert::time, Alert::confirmed)
        .containsExactly(
            tuple(CONFIRMED, date(FLOOD), date(FLOOD)),
            tuple(CONFIRMED, date(FLOOD + 2), date(FLOOD)),
            tuple(ENDED, date(FLOOD + 3), date(FLOOD)));
    // The 46 differences of the history are plus and minus 0.02.
    assertThat(records.get(0).statistic())
        .isCloseTo(-0.3 / 0.02 / Math.sqrt(Math.PI / 2), within(1e-3));
    assertThat(records.get(0).threshold()).isCloseTo(3.2670, within(1e-3));
  }

  @Test
  void aSlotWithNoValueLastYearNeitherAlertsNorEnds() {
    List<Alert> records =
        run(Map.of(FLOOD + 1, Double.NaN, FLOOD + YEAR, -0.3, FLOOD + YEAR + 5, 0.3));
    assertThat(records)
        .extracting(Alert::time, Alert::direction)
        .containsExactly(
            tuple(date(FLOOD + YEAR), Alert.Direction.DECREASE),
            tuple(date(FLOOD + YEAR + 2), Alert.Direction.DECREASE),
            tuple(date(FLOOD + YEAR + 5), Alert.Direction.INCREASE),
            tuple(date(FLOOD + YEAR + 6), Alert.Direction.INCREASE));
  }

  private static List<Alert> run(Map<Integer, Double> departures) {
    return replay(
            monitor("calendar=16-day monitorFrom=2003-01-01", "method=seasonal-difference"),
            Composites.of(
                6 * YEAR, slot -> slot / YEAR == 1 ? 0.02 : departures.getOrDefault(slot, 0.0)))
        .alerts();
  }
}

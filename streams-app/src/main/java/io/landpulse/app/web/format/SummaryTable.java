package io.landpulse.app.web.format;

import io.landpulse.app.web.format.CsvLayout.Column;
import io.landpulse.schemas.Summary;
import java.util.List;

/** Summaries as CSV. */
public final class SummaryTable {
  public static final CsvLayout<Summary> LAYOUT =
      new CsvLayout<>(
          List.of(
              new Column<>("monitor", Summary::monitor),
              new Column<>("detector", Summary::detector),
              new Column<>("region", Summary::region),
              new Column<>("name", Summary::name),
              new Column<>("start", Summary::start),
              new Column<>("end", Summary::end),
              new Column<>("level", summary -> summary.level().label()),
              new Column<>("monitoredPixels", Summary::monitoredPixels),
              new Column<>("monitoredHectares", Summary::monitoredHectares),
              new Column<>("observedShare", summary -> (float) summary.observedShare()),
              new Column<>("alertPixels", Summary::alertPixels),
              new Column<>("alertHectares", Summary::alertHectares),
              new Column<>("alertShare", summary -> (float) summary.alertShare()),
              new Column<>("magnitude", Summary::magnitude)));

  private SummaryTable() {}
}

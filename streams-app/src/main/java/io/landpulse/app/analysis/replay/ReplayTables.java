package io.landpulse.app.analysis.replay;

import io.landpulse.app.web.format.CsvLayout;
import io.landpulse.app.web.format.CsvLayout.Column;
import io.landpulse.model.engine.Forecast;
import io.landpulse.model.engine.PixelReport;
import io.landpulse.model.engine.TraceRow;
import java.util.List;

/** The columns of the report, the trace and the forecast. */
final class ReplayTables {
  static final CsvLayout<PixelReport> REPORT =
      new CsvLayout<>(
          List.of(
              new Column<>("monitor", PixelReport::monitor),
              new Column<>("detector", PixelReport::detector),
              new Column<>("pixel", PixelReport::pixel),
              new Column<>("x", PixelReport::x),
              new Column<>("y", PixelReport::y),
              new Column<>("state", report -> report.state().label()),
              new Column<>("reason", PixelReport::reason),
              new Column<>("historyStart", PixelReport::historyStart),
              new Column<>("historyEnd", PixelReport::historyEnd),
              new Column<>("historyCount", PixelReport::historyCount),
              new Column<>("sigma", PixelReport::sigma),
              new Column<>("breakTime", PixelReport::breakTime),
              new Column<>("magnitude", PixelReport::magnitude),
              new Column<>("score", PixelReport::score),
              new Column<>("scoreTime", PixelReport::scoreTime),
              new Column<>("kind", report -> report.kind() == null ? null : report.kind().label()),
              new Column<>("leastLoss", PixelReport::leastLoss)));

  static final CsvLayout<TraceRow> TRACE =
      new CsvLayout<>(
          List.of(
              new Column<>("monitor", TraceRow::monitor),
              new Column<>("detector", TraceRow::detector),
              new Column<>("pixel", TraceRow::pixel),
              new Column<>("time", TraceRow::time),
              new Column<>("band", TraceRow::band),
              new Column<>("value", TraceRow::value),
              new Column<>("prediction", TraceRow::prediction),
              new Column<>("variance", TraceRow::variance),
              new Column<>("edited", TraceRow::edited),
              new Column<>("statistic", TraceRow::statistic),
              new Column<>("threshold", TraceRow::threshold)));

  static final CsvLayout<Forecast> FORECAST =
      new CsvLayout<>(
          List.of(
              new Column<>("monitor", Forecast::monitor),
              new Column<>("detector", Forecast::detector),
              new Column<>("pixel", Forecast::pixel),
              new Column<>("time", Forecast::time),
              new Column<>("band", Forecast::band),
              new Column<>("expected", row -> (float) row.expected()),
              new Column<>("low", row -> (float) row.low()),
              new Column<>("high", row -> (float) row.high())));

  private ReplayTables() {}
}

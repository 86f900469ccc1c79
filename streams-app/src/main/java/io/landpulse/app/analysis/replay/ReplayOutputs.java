package io.landpulse.app.analysis.replay;

import io.landpulse.app.analysis.export.Export;
import io.landpulse.app.analysis.output.OutputFile;
import io.landpulse.app.web.format.CsvLayout;
import io.landpulse.model.engine.CellKey;
import io.landpulse.model.engine.CellResult;
import io.landpulse.model.failure.OutputClosed;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.AlertJson;
import java.io.PrintWriter;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Sends each cell's results to stdout, the report, the trace, the export and the summary. */
final class ReplayOutputs implements AutoCloseable {
  /** A cell's results as text. Making it costs more than the detectors, so all cores do it. */
  record RenderedCell(
      CellKey key,
      CellResult result,
      String alerts,
      String report,
      String trace,
      String forecast) {}

  private final PrintWriter out;
  private final @Nullable OutputFile report;
  private final @Nullable OutputFile trace;
  private final @Nullable OutputFile forecast;
  private final @Nullable Export export;
  private final PixelTally pixels;
  private boolean outClosed;

  ReplayOutputs(
      PrintWriter out,
      @Nullable Path report,
      @Nullable Path trace,
      @Nullable Path forecast,
      @Nullable Export export,
      PixelTally pixels) {
    this.out = out;
    this.report = open(report, ReplayTables.REPORT);
    this.trace = open(trace, ReplayTables.TRACE);
    this.export = export;
    this.forecast = open(forecast, ReplayTables.FORECAST);
    this.pixels = pixels;
  }

  /** Turns a cell's results into text. Any thread may call it. */
  RenderedCell render(CellKey key, CellResult result) {
    StringBuilder alerts = new StringBuilder();
    for (Alert alert : result.alerts()) {
      alerts.append(AlertJson.line(alert)).append('\n');
    }
    return new RenderedCell(
        key,
        result,
        alerts.toString(),
        report == null ? "" : ReplayTables.REPORT.rows(result.reports()),
        ReplayTables.TRACE.rows(result.trace()),
        ReplayTables.FORECAST.rows(result.forecasts()));
  }

  void write(RenderedCell cell) {
    pixels.add(cell.result());
    if (report != null) {
      report.write(cell.report());
    }
    if (trace != null) {
      trace.write(cell.trace());
    }
    if (forecast != null) {
      forecast.write(cell.forecast());
    }
    if (export != null) {
      export.add(cell.key(), cell.result());
    }
    if (outClosed || cell.alerts().isEmpty()) {
      return;
    }
    try {
      out.print(cell.alerts());
      out.flush();
    } catch (OutputClosed e) {
      // "| head" must not cut a report short.
      if (report == null && trace == null && forecast == null && export == null) {
        throw e;
      }
      outClosed = true;
    }
  }

  @Override
  public void close() {
    // Closes each, even if another fails.
    try (report;
        trace;
        forecast) {
      outClosed = true;
    }
  }

  private static @Nullable OutputFile open(@Nullable Path path, CsvLayout<?> layout) {
    if (path == null) {
      return null;
    }
    OutputFile file = new OutputFile(path);
    file.write(layout.header());
    return file;
  }
}

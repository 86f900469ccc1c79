package io.landpulse.app.analysis.replay;

import io.landpulse.app.analysis.chart.PixelChart;
import io.landpulse.model.engine.CellResult;
import io.landpulse.model.engine.Monitor;
import io.landpulse.model.engine.PixelReport;
import io.landpulse.model.engine.PixelStory;
import io.landpulse.model.engine.Replay;
import io.landpulse.model.failure.Failure;
import java.io.PrintWriter;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Chooses one pixel of a replay, and draws its chart. */
public final class PixelPlot {
  private final @Nullable Path file;
  private final @Nullable String pixel;
  private @Nullable PixelReport first;

  /** With no file, nothing is drawn. With no pixel, the first with a confirmed alert is drawn. */
  public PixelPlot(@Nullable Path file, @Nullable String pixel) {
    this.file = file;
    this.pixel = pixel;
  }

  /** Looks for a pixel worth drawing, in case none was named. */
  void consider(CellResult result) {
    for (PixelReport report : result.reports()) {
      if (first == null || (first.breakTime() == null && report.breakTime() != null)) {
        first = report;
      }
    }
  }

  void draw(Replay replay, Monitor monitor, int forecastDays, PrintWriter err) {
    if (file == null) {
      return;
    }
    if (first == null) {
      throw Failure.badInput("--plot: the input has no pixel");
    }
    String id = pixel != null ? pixel : first.pixel();
    PixelStory story = replay.story(monitor.name(), id, forecastDays);
    if (story == null) {
      throw Failure.badInput(
          "--pixel: the input has no pixel '%s'; its ids are such as '%s'"
              .formatted(id, first.pixel()));
    }
    PixelChart.write(file, monitor, story);
    err.println("Drew pixel " + id + " in " + file);
  }
}

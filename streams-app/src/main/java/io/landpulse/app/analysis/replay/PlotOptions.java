package io.landpulse.app.analysis.replay;

import io.landpulse.app.analysis.chart.PixelChart;
import io.landpulse.app.analysis.output.OutputFile;
import io.landpulse.model.engine.CellResult;
import io.landpulse.model.engine.Monitor;
import io.landpulse.model.engine.PixelReport;
import io.landpulse.model.engine.PixelStory;
import io.landpulse.model.engine.Replay;
import io.landpulse.model.failure.Failure;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that chart one pixel. */
final class PlotOptions {
  @Option(
      names = "--plot",
      paramLabel = "FILE",
      description =
          "Draws one pixel as PNG: observations, history, prediction, statistic and alerts.")
  private @Nullable Path file;

  @Option(
      names = "--pixel",
      paramLabel = "ID",
      description = "The pixel to draw. Default: the first with a confirmed alert.")
  private @Nullable String pixel;

  private @Nullable PixelReport first;

  void check(List<Path> inUse) {
    if (file != null) {
      OutputFile.checkPicture("--plot", file, inUse);
      inUse.add(file);
    } else if (pixel != null) {
      throw Failure.badInput("--pixel chooses what --plot draws; add --plot FILE.png");
    }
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

package io.landpulse.app.cli.replay;

import io.landpulse.app.analysis.output.OutputFile;
import io.landpulse.app.analysis.replay.PixelPlot;
import io.landpulse.model.failure.Failure;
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

  void check(List<Path> inUse) {
    if (file != null) {
      OutputFile.checkPicture("--plot", file, inUse);
      inUse.add(file);
    } else if (pixel != null) {
      throw Failure.badInput("--pixel chooses what --plot draws; add --plot FILE.png");
    }
  }

  PixelPlot toPlot() {
    return new PixelPlot(file, pixel);
  }
}

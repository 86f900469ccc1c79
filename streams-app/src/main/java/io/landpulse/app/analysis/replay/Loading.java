package io.landpulse.app.analysis.replay;

import io.landpulse.app.cli.settings.MonitorSettings;
import io.landpulse.model.engine.ByteStore;
import io.landpulse.model.engine.Replay;
import io.landpulse.readers.input.Inputs;
import io.landpulse.readers.raster.Access;
import io.landpulse.readers.scene.SceneFeed;
import io.landpulse.readers.stac.StacFiles;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;

/** Reads inputs as {@code replay} does, for a command that needs all of them or none. */
public final class Loading {
  private Loading() {}

  /** Fills a store for any {@link Replay} of this monitor. */
  public static void into(
      ByteStore store, MonitorSettings settings, List<Path> paths, PrintWriter err)
      throws InterruptedException {
    Access access = StacFiles.access(settings.readers());
    try (Inputs input = Inputs.open(paths, settings.readers(), null, access);
        SceneFeed feed = new SceneFeed(settings.readers(), null, access, err)) {
      Intake intake = new Intake(settings, new Replay(List.of(settings.monitor()), store));
      intake.read(input, feed);
      intake.warnings().forEach(warning -> err.println("warning: " + warning));
      intake.requireNoneRefused();
      feed.requireNoneBroken();
    }
  }
}

package io.landpulse.readers.scene;

import static io.landpulse.readers.progress.Counts.count;
import static io.landpulse.readers.progress.Counts.row;

import io.landpulse.model.failure.Failure;
import io.landpulse.readers.progress.Progress;
import io.landpulse.readers.raster.RemoteAccess;
import io.landpulse.readers.settings.ReaderSettings;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.Grid;
import io.landpulse.spatial.geo.Area;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads the scenes of one command. It names and skips a broken one, prints each kind of warning
 * once, and adds up a summary.
 */
public final class ReportingSceneReader implements AutoCloseable {
  private static final int STEPS_A_SCENE = 1000;

  private final SceneReader reader;
  private final PrintWriter err;
  private final Map<String, Integer> warned = new LinkedHashMap<>();
  private final Map<String, Grid> grids = new HashMap<>();
  private @Nullable Progress bar;
  private long scenes;
  private long outside;
  private long broken;
  private long pixels;
  private long excluded;
  private long masked;
  private long missing;

  public ReportingSceneReader(
      ReaderSettings settings, @Nullable Area area, RemoteAccess access, PrintWriter err) {
    reader = new SceneReader(settings, area, access);
    this.err = err;
  }

  /** Reads scenes in the order given, with a progress bar named {@code stage}. */
  public void readAll(List<Scene> all, String stage, Consumer<Block> sink) {
    long total = (long) all.size() * STEPS_A_SCENE;
    try (Progress progress =
        new Progress(err, Progress.stderrIsTerminal(), stage, total, " scenes", STEPS_A_SCENE)) {
      bar = progress;
      for (int i = 0; i < all.size(); i++) {
        int done = i;
        read(all.get(i), sink, share -> progress.stepTo((long) ((done + share) * STEPS_A_SCENE)));
      }
    } finally {
      bar = null;
    }
  }

  /** Reads one scene. If it is broken, prints a warning and returns false. */
  public boolean read(Scene scene, Consumer<Block> sink) {
    return read(scene, sink, share -> {});
  }

  private boolean read(Scene scene, Consumer<Block> sink, DoubleConsumer progress) {
    long[] passed = {0};
    SceneSummary summary;
    try {
      summary = reader.read(scene, sink.andThen(block -> passed[0]++), progress);
    } catch (IOException e) {
      String rest = passed[0] == 0 ? "" : " (after " + count(passed[0], "good block") + ")";
      skip(scene.name() + rest + ": " + e.getMessage());
      return false;
    }
    scenes++;
    outside += summary.pixels() == 0 ? 1 : 0;
    pixels += summary.pixels();
    excluded += summary.excluded();
    masked += summary.masked();
    missing += summary.missing();
    summary.warnings().forEach(this::warn);
    Grid grid = summary.grid();
    Grid first = summary.pixels() == 0 ? grid : grids.computeIfAbsent(grid.crs(), crs -> grid);
    if (!first.equals(grid)) {
      warn(
          "grid",
          ("%s: its grid, %s, is not that of earlier scenes, %s, so its pixels start series of"
                  + " their own. Set resolution, or align the files with gdalwarp -tap.")
              .formatted(scene.name(), grid, first));
    }
    return true;
  }

  /** Counts a scene that cannot be read. The problem starts with its name. */
  public void skip(String problem) {
    broken++;
    say("warning: skipped " + problem);
  }

  /** Prints a warning, unless one on the same topic was printed before. */
  public void warn(String topic, String warning) {
    if (warned.merge(topic, 1, Integer::sum) == 1) {
      say("warning: " + warning);
    }
  }

  private void say(String text) {
    // Names and causes come from files, which must not be able to steer a terminal.
    String line = text.replaceAll("\\p{Cc}", " ");
    if (bar == null) {
      err.println(line);
    } else {
      bar.say(line);
    }
  }

  /** Lines that sum up all scenes, for the end of the command. */
  public List<String> summary() {
    List<String> lines = new ArrayList<>();
    lines.add("Read " + count(pixels, "pixel observation") + " from " + count(scenes, "scene"));
    Map<String, Long> rows = new LinkedHashMap<>();
    rows.put("with a value", pixels - excluded - masked - missing);
    rows.put("not observed: masked by the quality band", masked);
    rows.put("not observed: no data", missing);
    rows.put("left out by input.landCover", excluded);
    rows.forEach(
        (label, count) -> {
          if (count > 0) {
            lines.add(row(count, label));
          }
        });
    if (outside > 0) {
      lines.add(
          outside == scenes
              ? "warning: no scene touches the area; its coordinates are longitude, then latitude"
              : "Outside the area: " + count(outside, "scene"));
    }
    if (excluded > 0 && excluded == pixels) {
      lines.add("warning: input.landCover keeps no pixel; check its classes and where it lies");
    }
    warned.forEach(
        (topic, count) -> {
          if (count > 1) {
            lines.add("The warning on the %s holds for %s".formatted(topic, count(count, "scene")));
          }
        });
    return lines;
  }

  /** Fails if any scene was skipped. Call it once the results of the others are through. */
  public void requireNoneBroken() {
    if (broken > 0) {
      throw Failure.badInput(
          "skipped %s of %s, as named above%s"
              .formatted(
                  count(broken),
                  count(broken + scenes, "scene"),
                  scenes == 0 ? "." : "; the others were read."));
    }
  }

  @Override
  public void close() {
    reader.close();
  }
}

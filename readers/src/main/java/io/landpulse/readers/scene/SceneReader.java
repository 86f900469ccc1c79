package io.landpulse.readers.scene;

import io.landpulse.model.series.FutureDates;
import io.landpulse.readers.raster.RemoteAccess;
import io.landpulse.readers.settings.ReaderSettings;
import io.landpulse.readers.settings.SceneSettings;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.Limits;
import io.landpulse.spatial.geo.Area;
import java.io.IOException;
import java.net.URI;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Turns scenes into blocks, a window at a time, so the heap does not grow with a scene. One thread
 * at a time uses a reader.
 */
public final class SceneReader implements AutoCloseable {
  /** A file with more bands than any one date has is a stack. */
  static final int STACK_BANDS = 16;

  private final ReaderSettings settings;
  private final OpenRasters files;
  private final @Nullable LandCover cover;
  private final FootprintFinder footprints;

  /** Fails if the settings name a land cover that cannot be read. */
  public SceneReader(ReaderSettings settings, @Nullable Area area, RemoteAccess access) {
    this.settings = settings;
    files = new OpenRasters(access);
    SceneSettings.LandCoverSettings given = settings.scenes().landCover();
    cover = given == null ? null : new LandCover(given, access);
    footprints = new FootprintFinder(settings.scenes().blockSize(), area, cover);
  }

  /**
   * Passes a scene's blocks to the sink, on the calling thread.
   *
   * @throws IOException if the scene is broken, with words that follow its name. Any blocks passed
   *     on until then are right.
   */
  public SceneSummary read(Scene scene, Consumer<Block> sink) throws IOException {
    return read(scene, sink, share -> {});
  }

  SceneSummary read(Scene scene, Consumer<Block> sink, DoubleConsumer progress) throws IOException {
    LocalDate time = scene.time();
    if (FutureDates.isTooFarAhead(time, LocalDate.now(ZoneOffset.UTC))) {
      throw new IOException("its date, " + time + ", is in the future");
    }
    SelectedBands selected = SelectedBands.of(scene, settings);
    if (selected.bands().size() > Limits.BANDS) {
      throw new IOException("the detectors use over " + Limits.BANDS + " of its bands");
    }
    List<URI> stacks = List.of();
    try {
      OpenScene open = new OpenScene(scene, selected, settings, files);
      PixelWindow part = footprints.clip(open);
      open.checkSize(part);
      if (cover != null) {
        cover.checkSize(open.grid, part);
      }
      List<PixelWindow> windows = open.windows(part);
      String wrongOffset =
          settings.scenes().offset() != null
              ? null
              : OffsetCheck.survey(open, scene.offsetIsDoubtful(), windows, footprints);
      BlockMaker blocks = new BlockMaker(settings.monitor(), scene, open, wrongOffset);
      for (int i = 0; i < windows.size(); i++) {
        blocks.cut(windows.get(i), footprints.in(open, windows.get(i))).forEach(sink);
        progress.accept((i + 1.0) / windows.size());
      }
      stacks = open.filesWithOver(STACK_BANDS);
      return blocks.summary();
    } finally {
      files.keepOnly(stacks);
    }
  }

  @Override
  public void close() {
    files.close();
    if (cover != null) {
      cover.close();
    }
  }
}

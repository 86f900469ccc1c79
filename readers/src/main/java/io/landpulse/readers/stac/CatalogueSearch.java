package io.landpulse.readers.stac;

import io.landpulse.readers.fetch.Fetcher;
import io.landpulse.readers.fetch.Hrefs;
import io.landpulse.readers.scene.BlockSink;
import io.landpulse.readers.scene.ReportingSceneReader;
import io.landpulse.readers.scene.Scene;
import io.landpulse.readers.settings.ReaderSettings;
import io.landpulse.readers.settings.SceneSettings;
import io.landpulse.readers.table.TableSettings;
import io.landpulse.spatial.geo.Area;
import java.io.PrintWriter;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Takes the scenes that match a query from a catalogue: all of them, or those not yet sent. */
public final class CatalogueSearch {
  private final ReaderSettings settings;
  private final CatalogueQuery query;
  private final CataloguePoller.SceneSink sink;
  private final PrintWriter err;

  public CatalogueSearch(
      ReaderSettings settings,
      CatalogueQuery query,
      ReportingSceneReader scenes,
      BlockSink blocks,
      PrintWriter err) {
    this.settings = settings;
    this.query = query;
    sink = new SceneCutter(scenes, blocks);
    this.err = err;
  }

  /** Gives every matching scene to the sink, once. */
  public void readAll() {
    feed(null).once();
  }

  /**
   * Gives the sink each matching scene that its destination has not had yet.
   *
   * @param destination identifies where the blocks go, and changes when that place is wiped
   */
  public void readNew(String destination, Area area, FollowSettings follow) {
    String name = checkpointName(destination, settings, query, area);
    try (Checkpoint checkpoint =
        Checkpoint.open(follow.checkpoints().resolve(name), follow.resend())) {
      CataloguePoller feed = feed(checkpoint);
      if (follow.pause() == null) {
        feed.once();
      } else {
        feed.follow(follow.pause());
      }
    }
  }

  private CataloguePoller feed(@Nullable Checkpoint checkpoint) {
    SceneResolver resolver = new SceneResolver(settings);
    CatalogueLister catalogue =
        new CatalogueLister(
            new DocumentReader(Fetcher.DEFAULT), resolver, query, CatalogueLister.MOST_AT_ONCE);
    return new CataloguePoller(catalogue, resolver, query, checkpoint, sink, err);
  }

  /**
   * Names the checkpoint after all that shapes a scene's blocks, beyond the scene itself. Dates and
   * cloud cover only choose among scenes, so a longer period sends just what it adds.
   */
  static String checkpointName(
      String destination, ReaderSettings settings, CatalogueQuery query, Area area) {
    SceneSettings scenes = settings.scenes();
    SceneSettings.LandCoverSettings cover = scenes.landCover();
    TableSettings.Mask mask = settings.table().mask();
    String fingerprint =
        Fingerprint.of(
            Arrays.asList(
                destination,
                settings.monitor().name(),
                Hrefs.withoutQuery(query.catalogue()).replaceFirst("/$", ""),
                query.collection(),
                area.canonical(),
                scenes.resolution(),
                scenes.blockSize(),
                scenes.scale(),
                scenes.offset(),
                settings.table().nodata(),
                mask == null ? null : mask.band() + mask.keep(),
                cover == null ? null : Hrefs.withoutQuery(cover.file()) + cover.keep()));
    return settings.monitor().name().replaceAll("[^\\w.-]", "_") + "-" + fingerprint + ".txt";
  }

  /** Cuts each scene that the catalogue lists into blocks, and waits until they are stored. */
  private record SceneCutter(ReportingSceneReader scenes, BlockSink blocks)
      implements CataloguePoller.SceneSink {
    @Override
    public boolean take(Scene scene) {
      boolean whole = scenes.read(scene, blocks::accept);
      blocks.flush();
      return whole;
    }

    @Override
    public void endPoll() {
      blocks.endPoll();
    }

    @Override
    public void broken(String problem) {
      scenes.skip(problem);
    }

    @Override
    public void warn(String warning) {
      scenes.warn(warning, warning);
    }
  }
}

package io.landpulse.readers.stac;

import io.landpulse.model.failure.Failure;
import io.landpulse.readers.fetch.DisplayText;
import io.landpulse.readers.fetch.Fetcher;
import io.landpulse.readers.fetch.Hrefs;
import io.landpulse.readers.raster.RemoteAccess;
import io.landpulse.readers.scene.Scene;
import io.landpulse.readers.settings.ReaderSettings;
import io.landpulse.spatial.geo.Area;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** STAC items, item collections and static catalogues as input, from files or URLs. */
public final class StacFiles {
  /**
   * What a document and its links hold.
   *
   * @param scenes oldest first
   * @param broken "name: reason" for each item or link that gave no scene
   */
  public record Contents(List<Scene> scenes, List<String> broken, List<String> warnings) {}

  private StacFiles() {}

  /**
   * Whether a file's content is STAC. A pipe never counts as STAC, since looking at it would use it
   * up.
   */
  public static boolean isStac(Path file) {
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (InputStream in = DocumentReader.open(file)) {
      return StacJson.looksLikeStac(in);
    } catch (IOException e) {
      return false;
    }
  }

  /**
   * Reads a STAC file, without the items that lie off the area. Throws a {@link Failure} if the
   * file itself cannot be read.
   */
  public static Contents read(Path file, ReaderSettings settings, @Nullable Area area) {
    return read(file.toAbsolutePath().toUri(), settings, area);
  }

  /** Reads STAC from a file, http or https URI, in the same way. */
  public static Contents read(URI root, ReaderSettings settings, @Nullable Area area) {
    if (!Hrefs.isWeb(root) && !"file".equals(root.getScheme())) {
      throw Failure.badInput(DisplayText.quote(Hrefs.withoutQuery(root)) + " is not a URL");
    }
    SceneResolver resolver = new SceneResolver(settings);
    SceneListing listing = new SceneListing(resolver, LocalDate.MIN, LocalDate.MAX);
    Area.Bounds box = area == null ? null : area.bounds();
    try {
      new StaticCatalogueWalker(
              new DocumentReader(Fetcher.DEFAULT),
              item -> {
                if (box == null || item.touches(box)) {
                  listing.add(item);
                }
              },
              listing::fault)
          .from(root);
    } catch (UnusableCatalogueException e) {
      throw Failure.badInput(DisplayText.reason(e));
    } catch (IOException e) {
      throw Hrefs.isWeb(root)
          ? Failure.of(DisplayText.reason(e), e)
          : Failure.badInput(DisplayText.reason(e));
    }
    List<String> warnings = new ArrayList<>(resolver.warnings());
    if (listing.scenes().isEmpty() && listing.broken().isEmpty()) {
      warnings.add(Hrefs.display(root) + " has no item" + (box == null ? "" : " in the area"));
    }
    return new Contents(listing.scenes(), listing.broken(), warnings);
  }

  /**
   * How to reach the assets of items. Those of Planetary Computer are signed, unless the settings
   * turn that off.
   */
  public static RemoteAccess access(ReaderSettings settings) {
    URI tokens = settings.stac().tokenUrl();
    return tokens == null
        ? RemoteAccess.DEFAULT
        : new RemoteAccess(
            Fetcher.DEFAULT,
            new PlanetaryComputerSigner(Fetcher.DEFAULT, tokens, InstantSource.system()));
  }
}

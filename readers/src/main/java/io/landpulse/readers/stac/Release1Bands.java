package io.landpulse.readers.stac;

import io.landpulse.model.engine.NamedDetector;
import io.landpulse.model.series.Bands;
import io.landpulse.readers.scene.Scene;
import io.landpulse.readers.settings.ReaderSettings;
import io.landpulse.readers.table.TableSettings;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Release 1 read fewer bands for the recommended detector, so its checkpoints know a scene by
 * another fingerprint. The detector goes on with those bands until the further ones have a history,
 * so an upgrade is no reason to download an archive again.
 */
final class Release1Bands {
  private static final List<List<String>> REFLECTANCES =
      List.of(
          List.of("blue", "red", "swir1", "swir2"),
          List.of("swir1", "swir2"),
          List.of("swir1"),
          List.of("swir2"));

  private Release1Bands() {}

  /** The scene with only the bands that release 1 read under the same settings. */
  static Scene of(Scene scene, ReaderSettings settings) {
    Set<String> held = scene.bands().keySet();
    Set<String> wanted = new HashSet<>(settings.scenes().kept());
    for (NamedDetector detector : settings.scenes().detectors()) {
      List<String> today = detector.bandsAmong(band -> Bands.canGive(held, band));
      wanted.addAll(detector.chooses() ? choiceAmong(today) : today);
    }
    TableSettings.Mask mask = settings.table().mask();
    if (mask != null) {
      wanted.add(mask.band());
    }
    Map<String, Scene.Asset> bands = new TreeMap<>(scene.bands());
    bands
        .keySet()
        .retainAll(
            wanted.stream()
                .flatMap(
                    band -> (held.contains(band) ? List.of(band) : Bands.sources(band)).stream())
                .toList());
    return new Scene(
        scene.name(),
        scene.time(),
        scene.revision(),
        bands,
        scene.quality(),
        scene.crs(),
        scene.offsetIsDoubtful());
  }

  /** Release 1 took an index alone, or the first of a few fixed sets of reflectances. */
  private static List<String> choiceAmong(List<String> today) {
    List<String> indices = today.stream().filter(Bands::isIndex).toList();
    return indices.isEmpty()
        ? REFLECTANCES.stream().filter(today::containsAll).findFirst().orElse(today)
        : indices;
  }
}

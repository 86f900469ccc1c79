package io.landpulse.readers.scene;

import io.landpulse.model.engine.Monitor;
import io.landpulse.model.series.Bands;
import io.landpulse.readers.settings.ReaderSettings;
import io.landpulse.readers.table.TableSettings.Mask;
import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The parts of a scene that a monitor reads. */
record SelectedBands(Map<String, Scene.Asset> bands, @Nullable MaskAsset mask) {

  /** A quality band, and how to read it. */
  record MaskAsset(Scene.Asset asset, Mask rule) {}

  static SelectedBands of(Scene scene, ReaderSettings settings) throws IOException {
    Map<String, Scene.Asset> bands = new TreeMap<>();
    Predicate<String> available = band -> Bands.canGive(scene.bands().keySet(), band);
    for (String wanted : settings.scenes().bandsAmong(available)) {
      if (available.test(wanted)) {
        List<String> needed =
            scene.bands().containsKey(wanted) ? List.of(wanted) : Bands.sources(wanted);
        needed.forEach(name -> bands.put(name, scene.bands().get(name)));
      }
    }
    if (bands.isEmpty()) {
      throw new IOException(
          "it has %s, but the detectors need %s"
              .formatted(listed(scene.bands().keySet()), needs(settings.monitor())));
    }
    return new SelectedBands(bands, mask(scene, settings.table().mask()));
  }

  private static @Nullable MaskAsset mask(Scene scene, @Nullable Mask users) throws IOException {
    if (users != null) {
      Scene.Asset asset = scene.bands().get(users.band());
      if (asset == null) {
        throw new IOException("it lacks the band '%s' of input.mask".formatted(users.band()));
      }
      return new MaskAsset(asset, users);
    }
    Scene.Quality quality = scene.quality();
    if (quality == null) {
      return null;
    }
    List<Double> keep = quality.keep().stream().map(Integer::doubleValue).toList();
    return new MaskAsset(quality.asset(), new Mask("quality", keep, quality.rejectBits()));
  }

  static Set<String> watched(Monitor monitor) {
    Set<String> watched = new LinkedHashSet<>();
    monitor.detectors().forEach(detector -> watched.addAll(detector.bands()));
    return watched;
  }

  /** Lists the bands that the detectors need, as in "ndvi (or nir and red)". */
  static String needs(Monitor monitor) {
    return String.join(
        ", ",
        watched(monitor).stream()
            .map(
                b ->
                    Bands.isIndex(b)
                        ? b + " (or " + String.join(" and ", Bands.sources(b)) + ")"
                        : b)
            .toList());
  }

  static String listed(Set<String> bands) {
    List<String> first = new TreeSet<>(bands).stream().limit(20).toList();
    return first.isEmpty() ? "no band" : String.join(", ", first).replaceAll("\\p{Cc}", "?");
  }
}

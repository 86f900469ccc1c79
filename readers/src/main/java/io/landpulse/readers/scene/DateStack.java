package io.landpulse.readers.scene;

import io.landpulse.model.failure.Failure;
import io.landpulse.readers.raster.Raster;
import io.landpulse.readers.raster.Rasters;
import io.landpulse.readers.raster.RemoteAccess;
import io.landpulse.readers.settings.ReaderSettings;
import io.landpulse.readers.table.LayerDates;
import java.io.IOException;
import java.net.URI;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A raster whose bands are dates. To keep the two apart, those bands are called layers here. */
public final class DateStack {
  private final String name;
  private final URI location;
  private final ReaderSettings settings;
  private final BandNames bandNames;

  private record Layer(int index, String description, LocalDate time, @Nullable String band) {}

  public DateStack(String name, URI location, ReaderSettings settings) {
    this.name = name;
    this.location = location;
    this.settings = settings;
    bandNames = new BandNames(settings);
  }

  public List<Scene> scenes(RemoteAccess access, Consumer<String> broken) {
    List<Layer> layers = layers(access);
    boolean named = layers.stream().anyMatch(layer -> layer.band != null);
    String given = settings.scenes().band();
    Set<String> bands = new HashSet<>();
    layers.stream().map(Layer::band).filter(Objects::nonNull).forEach(bands::add);
    String sole = !named || (given != null && bands.size() == 1) ? soleBand(layers) : null;
    bandNames.check(name, sole == null ? bands : Set.of(sole));
    boolean masked = sole == null && bandNames.maskAmong(bands) != null;

    // Two passes on one date give each band twice. The first layers of all bands make one scene,
    // and the second layers another.
    Map<LocalDate, List<Map<String, Scene.Asset>>> dates = new LinkedHashMap<>();
    for (Layer layer : layers) {
      String band = sole == null ? layer.band : sole;
      if (band != null && bandNames.isUsed(band)) {
        var passes = dates.computeIfAbsent(layer.time, time -> new ArrayList<>());
        if (passes.stream().allMatch(pass -> pass.containsKey(band))) {
          passes.add(new TreeMap<>());
        }
        passes.stream()
            .filter(pass -> !pass.containsKey(band))
            .findFirst()
            .orElseThrow()
            .put(band, new Scene.Asset(location, layer.index, null, null, List.of()));
      }
    }
    List<Scene> scenes = new ArrayList<>();
    dates.forEach(
        (time, passes) -> {
          String title = "the scene of %s (%s)".formatted(time, name);
          for (Map<String, Scene.Asset> pass : passes) {
            try {
              scenes.add(bandNames.scene(title, time, 0, pass, masked));
            } catch (IOException e) {
              broken.accept(title + ": " + e.getMessage());
            }
          }
        });
    return scenes;
  }

  private List<Layer> layers(RemoteAccess access) {
    List<Raster.Band> bands;
    try (Raster raster = Rasters.open(location, access)) {
      bands = raster.info().bands();
    } catch (IOException e) {
      throw Failure.badInput(String.valueOf(e.getMessage()));
    }
    List<String> names = new ArrayList<>(bandNames.known());
    names.addAll(settings.table().columns().values());
    names.sort(Comparator.comparingInt(String::length).reversed());
    List<Layer> layers = new ArrayList<>();
    for (int i = 0; i < bands.size(); i++) {
      String description = Objects.requireNonNullElse(bands.get(i).description(), "").strip();
      LocalDate time = LayerDates.find(description);
      if (time == null) {
        throw Failure.badInput(
                "%s: band %d has %s, but a stack needs a date there, such as 2020-01-31"
                    .formatted(
                        name,
                        i + 1,
                        description.isEmpty()
                            ? "no description"
                            : "the description " + quote(description)))
            .and("Or name it in a list of scenes, with the columns time,band,file,layer.");
      }
      layers.add(new Layer(i, description, time, bandIn(description, names)));
    }
    return layers;
  }

  /** The band that a description ends or starts with, as 2001_01_17_NDVI does. */
  private @Nullable String bandIn(String description, List<String> names) {
    String words = words(description);
    for (String band : names) {
      if (words.endsWith(words(band)) || words.startsWith(words(band))) {
        return bandNames.ourName(band);
      }
    }
    return null;
  }

  private static String words(String text) {
    return "_" + text.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}]+", "_") + "_";
  }

  private String soleBand(List<Layer> layers) {
    Map<LocalDate, Layer> first = new HashMap<>();
    for (Layer layer : layers) {
      Layer other = first.putIfAbsent(layer.time, layer);
      if (other != null && !ending(other).equals(ending(layer))) {
        throw Failure.badInput(
            "%s: %s and %s look like two bands of one date; name them in input.columns, as in {red: B4, nir: B8}"
                .formatted(name, quote(other.description), quote(layer.description)));
      }
    }
    String given = settings.scenes().band();
    Set<String> watched = new LinkedHashSet<>();
    settings.monitor().detectors().forEach(detector -> watched.addAll(detector.plainBands()));
    if (given == null && watched.size() > 1) {
      throw Failure.badInput(
          "%s: the detectors watch %s; say in input.band which of them the stack holds"
              .formatted(name, SelectedBands.listed(watched)));
    }
    return given == null ? watched.iterator().next() : given;
  }

  /**
   * The last word of a layer's description. It is empty if that is a number, as in R's
   * X2001.01.17.1, or a time or a tile.
   */
  private static String ending(Layer layer) {
    String words = words(layer.description);
    String last = words.substring(words.lastIndexOf('_', words.length() - 2) + 1);
    return last.matches("(\\d.*|t\\d\\d[a-z]{3})_") ? "" : last;
  }

  private static String quote(String text) {
    return "'" + text.substring(0, Math.min(60, text.length())).replaceAll("\\p{Cc}", "?") + "'";
  }
}

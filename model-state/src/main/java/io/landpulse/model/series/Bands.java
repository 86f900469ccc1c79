package io.landpulse.model.series;

import io.landpulse.model.settings.Options;
import io.landpulse.schemas.Limits;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The known bands, and the indices that are computed from them. */
public final class Bands {
  /** The log stores a known band as its place in this list, so only ever append to it. */
  public static final List<String> KNOWN =
      List.of(
          "blue",
          "green",
          "red",
          "rededge1",
          "nir",
          "swir1",
          "swir2",
          "ndvi",
          "ndmi",
          "nbr",
          "ndwi",
          "evi");

  private static final Map<String, List<String>> SOURCES =
      Map.of(
          "ndvi", List.of("nir", "red"),
          "ndmi", List.of("nir", "swir1"),
          "nbr", List.of("nir", "swir2"),
          "ndwi", List.of("green", "nir"),
          "evi", List.of("nir", "red", "blue"));

  private static final String LAG = "LAG";

  private Bands() {}

  public static boolean isIndex(String band) {
    return SOURCES.containsKey(band);
  }

  /** The bands that an index is computed from; empty for any other band. */
  public static List<String> sources(String band) {
    return SOURCES.getOrDefault(band, List.of());
  }

  /** A name for a band's value so many steps earlier. Real names have no capitals. */
  public static String lagged(String band, int steps) {
    return steps == 0 ? band : LAG + steps + " " + band;
  }

  /** The steps of a {@link #lagged} name, and 0 for any other. */
  public static int lagOf(String name) {
    return name.startsWith(LAG) ? Integer.parseInt(name, LAG.length(), name.indexOf(' '), 10) : 0;
  }

  /** The real band behind any name. */
  public static String unlagged(String name) {
    return name.startsWith(LAG) ? name.substring(name.indexOf(' ') + 1) : name;
  }

  /** Some known bands as a bit for each, by their place in {@link #KNOWN}. */
  public static int bits(List<String> known) {
    int bits = 0;
    for (String band : known) {
      bits |= 1 << KNOWN.indexOf(band);
    }
    return bits;
  }

  /** The known bands behind such bits, in their order. */
  public static List<String> ofBits(int bits) {
    return IntStream.range(0, KNOWN.size())
        .filter(b -> (bits & (1 << b)) != 0)
        .mapToObj(KNOWN::get)
        .toList();
  }

  /** The same as text, such as "red swir1"; null for none. */
  public static @Nullable String names(int bits) {
    return bits == 0 ? null : String.join(" ", ofBits(bits));
  }

  /** Whether input with some bands can supply or compute a band. */
  public static boolean canGive(Set<String> given, String band) {
    return given.contains(band) || (isIndex(band) && given.containsAll(sources(band)));
  }

  /** Reads the setting {@code band}. */
  public static String readWatched(Options options) {
    String given = options.text("band", "ndvi", "The band or index to watch.");
    return options.takesEffect("band", name(options, "band", given));
  }

  /** Reads a setting that names several different bands. */
  public static List<String> read(Options options, String key, List<String> fallback, String help) {
    List<String> bands =
        options.texts(key, fallback, help).stream().map(b -> name(options, key, b)).toList();
    if (bands.isEmpty() && !fallback.isEmpty()) {
      throw options.refuse(key, "needs at least one band");
    }
    if (bands.size() > Limits.BANDS || bands.stream().distinct().count() < bands.size()) {
      throw options.refuse(key, "needs at most " + Limits.BANDS + " bands, each named once");
    }
    return options.takesEffect(key, bands);
  }

  private static String name(Options options, String key, String band) {
    if (band.isBlank() || band.length() > Limits.NAME_LENGTH) {
      throw options.refuse(key, "a band's name has 1 to " + Limits.NAME_LENGTH + " characters");
    }
    return band.strip().toLowerCase(Locale.ROOT);
  }

  /** Computes an index from the values of its {@link #sources}, with NaN where it is undefined. */
  static float[] compute(float[][] sources) {
    float[] a = sources[0];
    float[] b = sources[1];
    float[] index = new float[a.length];
    for (int i = 0; i < index.length; i++) {
      double difference = (double) a[i] - b[i];
      double value =
          sources.length == 2
              ? difference / ((double) a[i] + b[i])
              : 2.5 * difference / (a[i] + 6.0 * b[i] - 7.5 * sources[2][i] + 1);
      index[i] = Math.abs(value) <= 1 ? (float) value : Float.NaN;
    }
    return index;
  }
}

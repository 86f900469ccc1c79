package io.landpulse.readers.scene;

import io.landpulse.readers.scene.BandCut.Figures;
import java.io.IOException;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds out whether a declared offset was already removed from a scene's numbers. Taking it off
 * again would lower every band, and look like a disturbance of the whole scene.
 */
final class Offsets {
  private static final double SENTINEL_2 = -0.1;
  private static final double MANY_FAR_NEGATIVE = 0.05;
  private static final double MANY_NEGATIVE = 0.25;
  private static final int LEAST_WINDOWS = 4;
  private static final long ENOUGH_VALUES = 100_000;

  private Offsets() {}

  /**
   * Samples windows all over a scene, in an order that depends on nothing else.
   *
   * @return the evidence against the offset, in words; null if it stands
   */
  static @Nullable String survey(
      OpenScene scene, boolean doubtful, List<Window> windows, Footprints footprints)
      throws IOException {
    // Only Sentinel-2 is known to come both ways. Landsat's offset is part of its scaling.
    List<SceneBand> suspects =
        scene.bands.stream()
            .filter(b -> b.shifted() && (doubtful || Math.abs(b.offset() - SENTINEL_2) < 1e-6))
            .toList();
    Map<String, Figures> seen = new HashMap<>();
    long stride = stride(windows.size());
    int used = 0;
    long values = 0;
    for (int i = 0; i < windows.size() && !suspects.isEmpty(); i++) {
      Window window = windows.get((int) (i * stride % windows.size()));
      List<Footprint> blocks = footprints.in(scene, window);
      Window clear = Footprints.aroundClear(blocks, window);
      if (clear != null) {
        for (BandCut cut : Together.map(suspects, band -> new BandCut(band, clear, blocks))) {
          seen.computeIfAbsent(cut.band.name(), name -> new Figures()).add(cut.figures);
          values += cut.figures.values;
        }
        if (++used >= LEAST_WINDOWS && values >= ENOUGH_VALUES * suspects.size()) {
          break;
        }
      }
    }
    for (SceneBand band : suspects) {
      Figures figures = seen.getOrDefault(band.name(), new Figures());
      // Over water, a right offset leaves many values a little below zero.
      if (figures.farNegative > MANY_FAR_NEGATIVE * figures.values
          || (doubtful && figures.negative > MANY_NEGATIVE * figures.values)) {
        return evidence(band, figures);
      }
    }
    return null;
  }

  /** Whether enough values were negative to be worth a warning. */
  static boolean areMany(Figures figures) {
    return figures.negative > MANY_FAR_NEGATIVE * figures.values;
  }

  static String evidence(SceneBand band, Figures figures) {
    return String.format(
        Locale.ROOT,
        "with the offset %s, %.0f%% of the clear %s values are negative",
        (float) band.offset(),
        100.0 * figures.negative / figures.values,
        band.name());
  }

  /** A step that visits every window once, and spreads the first few. */
  private static long stride(int count) {
    long stride = Math.max(1, Math.round(0.382 * count));
    while (!BigInteger.valueOf(stride).gcd(BigInteger.valueOf(count)).equals(BigInteger.ONE)
        && count > 0) {
      stride++;
    }
    return stride;
  }
}

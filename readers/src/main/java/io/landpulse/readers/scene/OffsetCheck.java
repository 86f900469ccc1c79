package io.landpulse.readers.scene;

import io.landpulse.readers.product.SensorProduct;
import io.landpulse.readers.scene.BandPlanes.ValueCounts;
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
final class OffsetCheck {
  private static final double SENTINEL_2_OFFSET = SensorProduct.SENTINEL_2.encoding().offset();
  private static final double MANY_FAR_NEGATIVE = 0.05;
  private static final double MANY_NEGATIVE = 0.25;
  private static final int LEAST_WINDOWS = 4;
  private static final long ENOUGH_VALUES = 100_000;

  private OffsetCheck() {}

  /**
   * Samples windows all over a scene, in an order that depends on nothing else.
   *
   * @return the evidence against the offset, in words; null if it stands
   */
  static @Nullable String survey(
      OpenScene scene, boolean doubtful, List<PixelWindow> windows, FootprintFinder footprints)
      throws IOException {
    // Only Sentinel-2 is known to come both ways. Landsat's offset is part of its scaling.
    List<SceneBand> suspects =
        scene.bands.stream()
            .filter(
                b -> b.shifted() && (doubtful || Math.abs(b.offset() - SENTINEL_2_OFFSET) < 1e-6))
            .toList();
    Map<String, ValueCounts> seen = new HashMap<>();
    long stride = stride(windows.size());
    int used = 0;
    long values = 0;
    for (int i = 0; i < windows.size() && !suspects.isEmpty(); i++) {
      PixelWindow window = windows.get((int) (i * stride % windows.size()));
      List<BlockFootprint> blocks = footprints.in(scene, window);
      PixelWindow clear = FootprintFinder.aroundClear(blocks, window);
      if (clear != null) {
        for (BandPlanes cut :
            ParallelReads.map(suspects, band -> new BandPlanes(band, clear, blocks))) {
          seen.computeIfAbsent(cut.band.name(), name -> new ValueCounts()).add(cut.counts);
          values += cut.counts.values;
        }
        if (++used >= LEAST_WINDOWS && values >= ENOUGH_VALUES * suspects.size()) {
          break;
        }
      }
    }
    for (SceneBand band : suspects) {
      ValueCounts counts = seen.getOrDefault(band.name(), new ValueCounts());
      // Over water, a right offset leaves many values a little below zero.
      if (counts.farNegative > MANY_FAR_NEGATIVE * counts.values
          || (doubtful && counts.negative > MANY_NEGATIVE * counts.values)) {
        return evidence(band, counts);
      }
    }
    return null;
  }

  /** Whether enough values were negative to be worth a warning. */
  static boolean areMany(ValueCounts counts) {
    return counts.negative > MANY_FAR_NEGATIVE * counts.values;
  }

  static String evidence(SceneBand band, ValueCounts counts) {
    return String.format(
        Locale.ROOT,
        "with the offset %s, %.0f%% of the clear %s values are negative",
        (float) band.offset(),
        100.0 * counts.negative / counts.values,
        band.name());
  }

  /**
   * A step through the windows that visits each of them once, and spreads the first few over the
   * scene.
   */
  private static long stride(int count) {
    long stride = Math.max(1, Math.round(0.382 * count));
    while (!BigInteger.valueOf(stride).gcd(BigInteger.valueOf(count)).equals(BigInteger.ONE)
        && count > 0) {
      stride++;
    }
    return stride;
  }
}

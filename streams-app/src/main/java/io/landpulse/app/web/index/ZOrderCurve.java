package io.landpulse.app.web.index;

import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.Envelope;

/** The Z-order curve over longitude and latitude. A cell of level L is 360 / 2^L degrees square. */
final class ZOrderCurve {
  static final int DEEPEST = 28;

  private static final int CELLS_ACROSS = 8;

  private ZOrderCurve() {}

  static double cellDegrees(int level) {
    return 360.0 / (1 << level);
  }

  /** The place along the curve of the cell of a level that holds a point. */
  static long cell(double lon, double lat, int level) {
    return weave(step(lon + 180, level), step(lat + 90, level));
  }

  static double centreLon(long cell, int level) {
    return (unweave(cell) + 0.5) * cellDegrees(level) - 180;
  }

  static double centreLat(long cell, int level) {
    return (unweave(cell >>> 1) + 0.5) * cellDegrees(level) - 90;
  }

  /** A few stretches of the cells of a level, first included and last not, that cover a box. */
  static List<long[]> cover(Envelope box, int level) {
    int coarse = level;
    while (coarse > 0
        && Math.max(box.getWidth(), box.getHeight()) > (CELLS_ACROSS - 1) * cellDegrees(coarse)) {
      coarse--;
    }
    List<long[]> stretches = new ArrayList<>();
    int shift = 2 * (level - coarse);
    for (int x = step(box.getMinX() + 180, coarse); x <= step(box.getMaxX() + 180, coarse); x++) {
      for (int y = step(box.getMinY() + 90, coarse); y <= step(box.getMaxY() + 90, coarse); y++) {
        stretches.add(new long[] {weave(x, y) << shift, (weave(x, y) + 1) << shift});
      }
    }
    return stretches;
  }

  private static int step(double degrees, int level) {
    return (int) Math.max(0, Math.min((1 << level) - 1, degrees / cellDegrees(level)));
  }

  private static long weave(int x, int y) {
    return spread(x) | (spread(y) << 1);
  }

  /** Moves each bit to twice its place. */
  private static long spread(int bits) {
    long x = bits;
    x = (x | (x << 16)) & 0x0000FFFF0000FFFFL;
    x = (x | (x << 8)) & 0x00FF00FF00FF00FFL;
    x = (x | (x << 4)) & 0x0F0F0F0F0F0F0F0FL;
    x = (x | (x << 2)) & 0x3333333333333333L;
    return (x | (x << 1)) & 0x5555555555555555L;
  }

  private static int unweave(long woven) {
    int x = 0;
    for (int bit = 0; bit < DEEPEST; bit++) {
      x |= (int) ((woven >> (2 * bit)) & 1) << bit;
    }
    return x;
  }
}

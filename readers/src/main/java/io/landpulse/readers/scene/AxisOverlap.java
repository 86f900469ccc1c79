package io.landpulse.readers.scene;

/** Along one axis, the pixels of a file that lie under each pixel of a window. */
final class AxisOverlap {
  /** An overlap under this share of a pixel comes from rounding the grid. */
  private static final double SLIVER = 0.02;

  private final double[] from;
  private final double[] to;
  private final int[] first;
  private final int[] end;

  /**
   * Works out the overlaps. All distances are in the file's pixels.
   *
   * @param start where the window begins
   * @param step the size of a pixel of the window
   * @param length the size of the file
   * @param overlap whether all that a pixel touches counts, even where the file is not finer
   */
  AxisOverlap(double start, double step, int count, int length, boolean overlap) {
    from = new double[count];
    to = new double[count];
    first = new int[count];
    end = new int[count];
    double sliver = SLIVER * Math.min(1, step);
    for (int i = 0; i < count; i++) {
      if (overlap || step > 1 + SLIVER) {
        from[i] = snap(start + i * step, sliver);
        to[i] = snap(start + (i + 1) * step, sliver);
      } else {
        from[i] = Math.floor(snap(start + (i + 0.5) * step, sliver));
        // A centre on the file's far edge still belongs to it.
        from[i] = from[i] == length && start + i * step < length ? length - 1 : from[i];
        to[i] = from[i] + 1;
      }
      first[i] = (int) Math.max(0, Math.min(length, Math.floor(from[i])));
      end[i] = (int) Math.max(0, Math.min(length, Math.ceil(to[i])));
    }
  }

  /** The first grid pixel whose centre is not before an edge, which is given in grid pixels. */
  static long firstCentreFrom(double edge) {
    return (long) Math.ceil(snap(edge - 0.5, 1e-3));
  }

  private static double snap(double position, double within) {
    double whole = Math.rint(position);
    return Math.abs(position - whole) < within ? whole : position;
  }

  int first(int pixel) {
    return first[pixel];
  }

  /**
   * The file's pixel after the last one under a pixel of the window. It equals {@link #first} where
   * that pixel lies off the file.
   */
  int end(int pixel) {
    return end[pixel];
  }

  /** How much of a pixel of the file lies under a pixel of the window. */
  double weight(int pixel, int filePixel) {
    return Math.min(to[pixel], filePixel + 1) - Math.max(from[pixel], filePixel);
  }

  /** Whether each pixel of the window is simply the next pixel of the file. */
  boolean isOneToOne() {
    for (int i = 0; i < first.length; i++) {
      if (first[i] != first[0] + i || end[i] != first[i] + 1) {
        return false;
      }
    }
    return true;
  }
}

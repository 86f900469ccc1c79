package io.landpulse.model.regression;

/** Order statistics by selection, in place and without allocation. */
public final class Median {
  private static final double NEAR = 0.1;

  private Median() {}

  /** The median of the first {@code n} values, which it reorders. */
  public static double of(double[] values, int n) {
    return quantile(values, n, 0.5);
  }

  /** A quantile of the first {@code n} values, linear between neighbours. It reorders them. */
  public static double quantile(double[] values, int n, double share) {
    return at(values, n, share * (n - 1));
  }

  /**
   * The median of the absolute values. The guess changes only the speed: if it is good, the few
   * values near it are all that must be ordered.
   */
  public static double ofSizes(double[] values, int n, double guess, double[] scratch) {
    double low = guess * (1 - NEAR);
    double high = guess * (1 + NEAR);
    int below = 0;
    int near = 0;
    for (int i = 0; i < n && guess > 0; i++) {
      double size = Math.abs(values[i]);
      scratch[near] = size;
      below += size < low ? 1 : 0;
      near += size >= low && size < high ? 1 : 0;
    }
    double place = (n - 1) / 2.0 - below;
    if (place >= 0 && place <= near - 1) {
      return at(scratch, near, place);
    }
    for (int i = 0; i < n; i++) {
      scratch[i] = Math.abs(values[i]);
    }
    return of(scratch, n);
  }

  private static double at(double[] values, int n, double place) {
    int k = (int) place;
    select(values, n, k);
    if (place == k) {
      return values[k];
    }
    double next = values[k + 1];
    for (int i = k + 2; i < n; i++) {
      next = Math.min(next, values[i]);
    }
    return values[k] + (place - k) * (next - values[k]);
  }

  private static void select(double[] values, int n, int k) {
    int low = 0;
    int high = n - 1;
    while (low < high) {
      double pivot = values[k];
      int i = low;
      int j = high;
      while (i <= j) {
        while (values[i] < pivot) {
          i++;
        }
        while (pivot < values[j]) {
          j--;
        }
        if (i <= j) {
          double swapped = values[i];
          values[i++] = values[j];
          values[j--] = swapped;
        }
      }
      low = j < k ? i : low;
      high = k < i ? j : high;
    }
  }
}

package io.landpulse.model.regression;

/** Order statistics by selection, in place and without allocation. */
public final class Median {
  private Median() {}

  /** The median of the first {@code n} values, which it reorders. */
  public static double of(double[] values, int n) {
    return quantile(values, n, 0.5);
  }

  /** A quantile of the first {@code n} values, linear between neighbours. It reorders them. */
  public static double quantile(double[] values, int n, double share) {
    double place = share * (n - 1);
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

package io.landpulse.model.delta;

import io.landpulse.model.regression.Median;
import io.landpulse.model.series.PixelSeries;
import java.util.Arrays;

/** One pixel's recent values by slot, NaN where missing, and the sums that the scores take. */
final class RecentSlots {
  private final int perYear;
  private final double[] values;
  private final double[] scratch;
  private int first;

  /** The mean distance between years, after {@link #compareYears}. */
  double meanDistance;

  /** The population standard deviation of those distances. */
  double spread;

  RecentSlots(int perYear, int years) {
    this.perYear = perYear;
    values = new double[perYear * years];
    scratch = new double[years * years];
  }

  /** The first slot that is held when the last is {@code last}. */
  int firstFor(int last) {
    return last - values.length + 1;
  }

  void load(PixelSeries samples, int last) {
    first = firstFor(last);
    Arrays.fill(values, Double.NaN);
    for (int i = samples.size() - 1; i >= 0 && samples.time(i) >= first; i--) {
      if (samples.time(i) <= last) {
        values[samples.time(i) - first] = samples.values(0)[i];
      }
    }
  }

  double at(int slot) {
    return slot < first || slot - first >= values.length ? Double.NaN : values[slot - first];
  }

  /** The median of a slot's values in the years before it. */
  double usual(int slot, int years) {
    int n = 0;
    for (int year = 1; year <= years; year++) {
      scratch[n] = at(slot - year * perYear);
      n += Double.isNaN(scratch[n]) ? 0 : 1;
    }
    return n == 0 ? Double.NaN : Median.of(scratch, n);
  }

  /** YD: the mean of the baseline year less the mean of the year from a slot on. */
  double fall(int from, int baselineYears) {
    double before = 0;
    double after = 0;
    int counted = 0;
    int countedAfter = 0;
    for (int slot = from; slot < from + perYear; slot++) {
      double usual = usual(slot, baselineYears);
      if (!Double.isNaN(usual)) {
        before += usual;
        counted++;
      }
      if (!Double.isNaN(at(slot))) {
        after += at(slot);
        countedAfter++;
      }
    }
    return before / counted - after / countedAfter;
  }

  /** Compares each pair of the years before a slot. False if no two have a slot in common. */
  boolean compareYears(int before, int years) {
    int pairs = 0;
    double sum = 0;
    for (int one = 1; one < years; one++) {
      for (int other = one + 1; other <= years; other++) {
        scratch[pairs] = distance(before - one * perYear, before - other * perYear);
        if (!Double.isNaN(scratch[pairs])) {
          sum += scratch[pairs++];
        }
      }
    }
    meanDistance = sum / pairs;
    double squares = 0;
    for (int i = 0; i < pairs; i++) {
      squares += (scratch[i] - meanDistance) * (scratch[i] - meanDistance);
    }
    spread = Math.sqrt(squares / pairs);
    return pairs > 0;
  }

  private double distance(int one, int other) {
    double sum = 0;
    int shared = 0;
    for (int i = 0; i < perYear; i++) {
      double difference = Math.abs(at(one + i) - at(other + i));
      if (!Double.isNaN(difference)) {
        sum += difference;
        shared++;
      }
    }
    return sum / shared;
  }
}

package io.landpulse.model.lifecycle;

import io.landpulse.model.codec.StateColumns;
import io.landpulse.model.detector.Detector;
import io.landpulse.model.detector.FitRefusal;
import io.landpulse.model.series.Bands;
import io.landpulse.model.series.Frame;
import io.landpulse.model.series.PixelSeries;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;

/** Which of a detector's {@link Detector#choices sets of bands} each pixel is watched with. */
final class BandChoices {
  /** Bands that have not come for so long are given up for others that do come. */
  private static final int GONE_DAYS = 365;

  final List<List<String>> all;
  private final Detector detector;
  // A detector with one set stores neither.
  private final byte[] chosen;
  private final int[] lastSeen;
  private final float[][][] planes;

  BandChoices(Detector detector, StateColumns columns) {
    this.detector = detector;
    all = detector.choices();
    chosen = isFixed() ? new byte[columns.pixels()] : columns.bytes(1);
    lastSeen = isFixed() ? new int[0] : columns.ints(1);
    planes = new float[all.size()][][];
  }

  boolean isFixed() {
    return all.size() == 1;
  }

  /** The set of the pixel's model. */
  int of(int pixel) {
    return chosen[pixel];
  }

  /** The pixel's bands as {@link Bands#bits}, or none where there was nothing to choose. */
  int bits(int pixel) {
    return isFixed() ? 0 : Bands.bits(all.get(chosen[pixel]));
  }

  void choose(int pixel, int choice, int lastDay) {
    if (!isFixed()) {
      chosen[pixel] = (byte) choice;
      lastSeen[pixel] = lastDay;
    }
  }

  /** To be called before the pixels of a frame are asked about. */
  void beginFrame() {
    Arrays.fill(planes, null);
  }

  /** Whether a frame has the bands of the pixel's model, which is noted. */
  boolean sees(Frame frame, int pixel) {
    boolean seen = has(frame, chosen[pixel], pixel);
    lastSeen[pixel] = seen ? frame.day() : lastSeen[pixel];
    return seen;
  }

  boolean isGone(int pixel, int day) {
    return day - lastSeen[pixel] > GONE_DAYS;
  }

  boolean hasAny(Frame frame, int pixel) {
    for (int choice = 0; choice < planes.length; choice++) {
      if (has(frame, choice, pixel)) {
        return true;
      }
    }
    return false;
  }

  boolean has(Frame frame, int choice, int pixel) {
    if (planes[choice] == null) {
      planes[choice] = frame.bands(all.get(choice));
    }
    return Frame.complete(planes[choice], pixel);
  }

  /**
   * The first set that still comes and has enough history; failing that, the fullest.
   *
   * @param today whether a set has come on this day, which is not yet in the past
   */
  int best(HistoryReader past, int pixel, int since, int day, boolean refit, IntPredicate today) {
    int fullest = 0;
    int most = 0;
    for (int choice = 0; choice < all.size(); choice++) {
      PixelSeries samples = past.of(choice, pixel, since);
      int size = samples.size();
      if (size == 0 || (day - samples.day(size - 1) > GONE_DAYS && !today.test(choice))) {
        continue;
      }
      if (FitRefusal.ofHistory(samples, detector.needs(), refit) == null) {
        return choice;
      }
      fullest = size > most ? choice : fullest;
      most = Math.max(most, size);
    }
    return fullest;
  }
}

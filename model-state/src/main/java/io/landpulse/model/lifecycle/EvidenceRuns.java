package io.landpulse.model.lifecycle;

import io.landpulse.model.codec.StateColumns;
import io.landpulse.model.detector.Signal;
import io.landpulse.model.series.Branchless;

/** Each pixel's unbroken run of evidence, which dates an alert's onset and gives its size. */
final class EvidenceRuns {
  private final int[] onset;
  private final int[] length;
  private final float[] sum;

  EvidenceRuns(StateColumns columns) {
    onset = columns.ints(1);
    length = columns.ints(1);
    sum = columns.floats(1);
  }

  /** Takes in an observation. Returns 1 if it is the first of a run or in none, and otherwise 0. */
  int follow(int pixel, int signal, float residual, int day) {
    int before = length[pixel];
    // All ones if the run goes on: BUILDING, no RESTART, and something to go on from.
    int goesOn = -(signal & ~(signal >> 1) & (1 - Branchless.zero(before)));
    onset[pixel] = day + ((onset[pixel] - day) & goesOn);
    length[pixel] = (before & goesOn) + (signal & Signal.BUILDING);
    sum[pixel] = Float.intBitsToFloat(Float.floatToRawIntBits(sum[pixel]) & goesOn) + residual;
    return goesOn + 1;
  }

  int onset(int pixel) {
    return onset[pixel];
  }

  void backdate(int pixel, int day) {
    onset[pixel] = Math.min(onset[pixel], day);
  }

  /** The mean residual. */
  float mean(int pixel) {
    return sum[pixel] / Math.max(1, length[pixel]);
  }

  void forget(int pixel) {
    length[pixel] = 0;
  }
}

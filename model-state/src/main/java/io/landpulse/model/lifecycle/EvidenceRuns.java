package io.landpulse.model.lifecycle;

import io.landpulse.model.codec.StateColumns;
import io.landpulse.model.detector.Verdict;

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

  /** Takes in an observation, and says whether it continues a run. */
  boolean follow(int pixel, Verdict verdict, int day) {
    boolean continues = verdict.building && !verdict.startsRun && length[pixel] > 0;
    if (continues) {
      length[pixel]++;
      sum[pixel] += verdict.residual;
    } else {
      onset[pixel] = day;
      length[pixel] = verdict.building ? 1 : 0;
      // Adding to zero turns a residual of -0 into 0.
      sum[pixel] = 0 + verdict.residual;
    }
    return continues;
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

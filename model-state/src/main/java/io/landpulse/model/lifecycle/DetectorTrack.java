package io.landpulse.model.lifecycle;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;
import io.landpulse.model.detector.Detector;
import io.landpulse.model.detector.FitPeriod;
import io.landpulse.model.detector.ForecastSink;
import io.landpulse.model.detector.ModelDetector;
import io.landpulse.model.detector.StepResults;
import io.landpulse.model.series.Frame;
import io.landpulse.model.series.History;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;

/**
 * One detector over the pixels of one cell: it fits them, judges their observations and keeps their
 * alerts. One thread loads a track with one cell after another.
 */
public interface DetectorTrack {
  /** A detector whose alerts live by rules of their own, and which so makes its own track. */
  interface Maker extends Detector {
    DetectorTrack newTrack(MonitorRules rules, StepResults results);
  }

  static DetectorTrack of(Detector detector, MonitorRules rules, StepResults results) {
    return detector instanceof Maker maker
        ? maker.newTrack(rules, results)
        : new ModelTrack((ModelDetector) detector, rules, results);
  }

  /** Takes in the next date. {@code history} must hold every earlier one, and this one. */
  void step(Frame frame, History history, AlertState.Sink out);

  /** The oldest day of the log that later steps may read, apart from fits. */
  int oldestDayNeeded();

  /** The day from which a pixel has been monitored, or the greatest int if it has not. */
  int monitoredFrom(int pixel);

  /** The fits that were begun since the track was loaded or cleared. */
  int fitsTried();

  /** The bands that a pixel with a model is watched with. */
  List<String> bands(int pixel);

  /** What the last step found. */
  StepResults results();

  /** The boundary at a pixel's last step. */
  double threshold(int pixel);

  /** How disturbed the pixel looked at its last step, for ranking; NaN if that cannot be said. */
  double score(int pixel);

  /** The day that the last score is about, given that of the last step. */
  int scoreDay(int pixel, int day);

  /** The history of the present model of a pixel that the last step listed. */
  FitPeriod fitPeriod(int pixel);

  /** Says what each pixel that has a model is expected to show on some coming days. */
  void forecast(History history, int[] days, IntPredicate wanted, IntFunction<ForecastSink> out);

  /** Gives each alert that can still change, as it stands. */
  void restate(AlertState.Sink out);

  /** Where each pixel stands after the observations up to a day. */
  PixelStanding[] standings(History history, int day);

  /**
   * Counts the pixels by state, and reads no history for it.
   *
   * @param absent the pixels that no scene has covered, which are not counted
   * @param masked those that a land-cover mask leaves out
   */
  StateCounts count(BitSet absent, BitSet masked);

  /** About how many bytes of state a pixel with no alert has. */
  int bytesPerPixel();

  /** Forgets everything, as for a new cell. */
  void clear();

  void save(ByteWriter out);

  void load(ByteReader in);
}

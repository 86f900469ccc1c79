package io.landpulse.app.stream.topology;

import java.time.Duration;

/**
 * When to replay the pixels that had late observations. A sweep replays each of them whole, so one
 * sweep for every scene of a newest-first backfill would be quadratic. It waits for a lull instead,
 * and for a longer one each time that late data follows a sweep.
 *
 * <p>Both the lull and the whole wait have a cap, since a pixel that awaits a replay gives no
 * alert. A slow backfill outlasts any fixed cap, so the caps rise with what the last sweep cost.
 * Times are in milliseconds.
 */
final class SweepSchedule {
  private static final long SHORTEST_QUIET = Duration.ofSeconds(1).toMillis();
  private static final long LONGEST_QUIET = Duration.ofMinutes(2).toMillis();
  private static final long CALM = Duration.ofMinutes(5).toMillis();
  private static final long LONGEST_WAIT = Duration.ofMinutes(10).toMillis();

  private static final long GREATEST_ALLOWANCE = Duration.ofHours(6).toMillis();
  // The caps may grow to this many times the last sweep's work. Sweeps then take about a
  // hundredth of the time for which late data keeps coming.
  private static final int ALLOWANCE_FACTOR = 100;

  private final long longestWait;
  private final int allowanceFactor;
  private long allowance;
  private long quiet = SHORTEST_QUIET;
  private boolean waiting;
  private boolean swept;
  private boolean sweepingLateData;
  private long firstLate;
  private long lastLate;

  SweepSchedule() {
    this(LONGEST_WAIT, ALLOWANCE_FACTOR);
  }

  private SweepSchedule(long longestWait, int allowanceFactor) {
    this.allowanceFactor = allowanceFactor;
    this.longestWait = longestWait;
  }

  /** A schedule for results that people wait for. It gathers work for only half a second. */
  static SweepSchedule prompt() {
    return new SweepSchedule(500, 0);
  }

  void late(long now) {
    if (!waiting) {
      waiting = true;
      firstLate = now;
      long pause = now - lastLate;
      if (swept && pause < Math.max(CALM, allowance)) {
        long doubled = Math.min(2 * quiet, LONGEST_QUIET);
        quiet = Math.max(doubled, Math.min(2 * pause, allowance));
      } else {
        quiet = SHORTEST_QUIET;
        allowance = 0;
      }
    }
    lastLate = now;
  }

  /** Whether late data has come since the last sweep began. */
  boolean waiting() {
    return waiting;
  }

  boolean due(long now) {
    return waiting
        && (now - lastLate >= quiet || now - firstLate >= Math.max(longestWait, allowance));
  }

  /**
   * Raises the caps to suit the time that a whole sweep worked for. A sweep with no late data
   * leaves them alone.
   */
  void sweepTook(long millis) {
    if (sweepingLateData) {
      allowance = Math.min(allowanceFactor * millis, GREATEST_ALLOWANCE);
    }
  }

  void sweepBegan() {
    swept |= waiting;
    sweepingLateData = waiting;
    waiting = false;
  }
}

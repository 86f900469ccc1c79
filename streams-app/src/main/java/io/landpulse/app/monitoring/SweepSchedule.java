package io.landpulse.app.monitoring;

import java.time.Duration;

/**
 * When to replay the pixels that had late observations. A sweep replays each of them whole, so one
 * sweep for every scene of a newest-first backfill would be quadratic. It waits for a lull instead,
 * and for a longer one each time that late data follows a sweep. Times are in milliseconds.
 */
final class SweepSchedule {
  private static final long SHORTEST_QUIET = Duration.ofSeconds(1).toMillis();
  private static final long LONGEST_QUIET = Duration.ofMinutes(2).toMillis();
  private static final long CALM = Duration.ofMinutes(5).toMillis();
  private static final long LONGEST_WAIT = Duration.ofMinutes(10).toMillis();

  private final long longestWait;
  private long quiet = SHORTEST_QUIET;
  private boolean waiting;
  private boolean swept;
  private long firstLate;
  private long lastLate;

  SweepSchedule() {
    this(LONGEST_WAIT);
  }

  private SweepSchedule(long longestWait) {
    this.longestWait = longestWait;
  }

  /** For work that people wait for, which is gathered for only half a second. */
  static SweepSchedule prompt() {
    return new SweepSchedule(500);
  }

  void late(long now) {
    if (!waiting) {
      waiting = true;
      firstLate = now;
      boolean followsSweep = swept && now - lastLate < CALM;
      quiet = followsSweep ? Math.min(2 * quiet, LONGEST_QUIET) : SHORTEST_QUIET;
    }
    lastLate = now;
  }

  /** Whether late data has come since the last sweep began. */
  boolean waiting() {
    return waiting;
  }

  boolean due(long now) {
    return waiting && (now - lastLate >= quiet || now - firstLate >= longestWait);
  }

  void sweepBegan() {
    swept |= waiting;
    waiting = false;
  }
}

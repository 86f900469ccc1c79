package io.landpulse.app.cli.ingest;

import java.time.Instant;

/**
 * The revisions under which {@code ingest --correct} sends its input: the time of the run in
 * microseconds since 1970. That is above the revision of any catalogue's scene, which stays under
 * 10^14, and JSON readers hold it exactly until the year 2255.
 *
 * @param first the lowest revision of the run
 */
record Correction(long first) {
  private static final long MICROS_A_MILLI = 1000;

  static Correction at(Instant now) {
    return new Correction(now.toEpochMilli() * MICROS_A_MILLI);
  }

  /** The highest revision that is withdrawn to make room. */
  long replacesUpTo() {
    return first - 1;
  }

  /** The revision for an event. Small revisions that the input itself gives keep their order. */
  long revisionFor(long own) {
    return first + Math.min(own, MICROS_A_MILLI - 1);
  }
}

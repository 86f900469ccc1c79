package io.landpulse.readers.input;

import io.landpulse.readers.progress.Counts;

/** What a command says of input that disagrees with other input. */
public final class Conflicts {
  private Conflicts() {}

  public static String describe(long count) {
    return Counts.count(count, "conflict")
        + ": a pixel and date came with different values under one revision, and the greener"
        + " counts. To replace a value, give it a higher revision, or send it with 'ingest --correct'.";
  }
}

package io.landpulse.readers.progress;

import java.util.Locale;

/** Counts as the summary spells them. */
public final class Counts {
  private Counts() {}

  public static String count(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  public static String count(long count, String noun) {
    return count(count) + " " + noun + (count == 1 ? "" : "s");
  }

  /** A line of a list, with the counts aligned. */
  public static String row(long count, String label) {
    return String.format(Locale.ROOT, "%,11d %s", count, label);
  }
}

package io.landpulse.app.replay;

import java.util.Locale;

/** Counts as the summary spells them. */
final class Counts {
  private Counts() {}

  static String count(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  static String count(long count, String noun) {
    return count(count) + " " + noun + (count == 1 ? "" : "s");
  }

  /** A line of a list, with the counts aligned. */
  static String row(long count, String label) {
    return String.format(Locale.ROOT, "%,11d %s", count, label);
  }
}

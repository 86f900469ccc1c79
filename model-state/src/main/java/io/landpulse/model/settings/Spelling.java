package io.landpulse.model.settings;

import java.util.Collection;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Hints for mistyped names. */
public final class Spelling {
  private Spelling() {}

  /** Returns "did you mean 'x'?" where one name is close, and otherwise lists the names. */
  public static String hint(String given, Collection<String> names) {
    String best = nearest(given, names, Math.max(2, given.length() / 3));
    return best != null ? "did you mean '" + best + "'?" : "use one of " + String.join(", ", names);
  }

  /** The closest name, whatever its case, or null if it takes more edits than these. */
  public static @Nullable String nearest(String given, Collection<String> names, int edits) {
    String best = null;
    int least = edits + 1;
    for (String name : names) {
      int distance = distance(given.toLowerCase(Locale.ROOT), name.toLowerCase(Locale.ROOT));
      if (distance < least) {
        least = distance;
        best = name;
      }
    }
    return best;
  }

  private static int distance(String a, String b) {
    int[] row = new int[b.length() + 1];
    for (int j = 0; j < row.length; j++) {
      row[j] = j;
    }
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j < row.length; j++) {
        int replace = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }
}

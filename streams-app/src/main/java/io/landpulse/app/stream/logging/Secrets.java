package io.landpulse.app.stream.logging;

import java.util.Comparator;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;

/**
 * Strikes known secrets from what libraries write. landpulse's own messages never hold one, and are
 * left alone: a gap in a known sentence would give away a password that is a common word.
 */
public final class Secrets {
  // A shorter secret is not hidden, since it would match all over the text.
  private static final int SHORTEST = 4;
  // Longest first, since one secret may contain another.
  private static final Set<String> KNOWN =
      new ConcurrentSkipListSet<>(
          Comparator.comparingInt(String::length)
              .reversed()
              .thenComparing(Comparator.naturalOrder()));

  private Secrets() {}

  public static void add(String secret) {
    if (secret.strip().length() >= SHORTEST) {
      KNOWN.add(secret.strip());
    }
  }

  public static String hide(String text) {
    String safe = text;
    for (String secret : KNOWN) {
      safe = safe.replace(secret, "[hidden]");
    }
    return safe;
  }
}

package io.landpulse.app.stream.logging;

import org.jspecify.annotations.Nullable;

/** Turns Kafka's nested exceptions into one line. */
public final class Errors {
  private static final int DEEPEST = 32;

  private Errors() {}

  /** Whether the error, or any cause of it, is of this kind. */
  public static boolean causedBy(Throwable error, Class<? extends Throwable> kind) {
    return find(error, kind) != null;
  }

  public static <T extends Throwable> @Nullable T find(Throwable error, Class<T> kind) {
    Throwable cause = error;
    for (int depth = 0; cause != null && depth < DEEPEST; depth++) {
      if (kind.isInstance(cause)) {
        return kind.cast(cause);
      }
      cause = cause.getCause();
    }
    return null;
  }

  /** The record that was being processed when the error struck, or null. */
  public static @Nullable String recordPlace(Throwable error) {
    Throwable cause = error;
    for (int depth = 0; cause != null && depth < DEEPEST; depth++) {
      for (Throwable attached : cause.getSuppressed()) {
        if (attached instanceof RecordPlace) {
          return attached.getMessage();
        }
      }
      cause = cause.getCause();
    }
    return null;
  }

  /** The first line of the innermost cause, which is the one that says what went wrong. */
  public static String describe(Throwable error) {
    Throwable root = error;
    for (int depth = 0; root.getCause() != null && depth < DEEPEST; depth++) {
      root = root.getCause();
    }
    String message = root.getMessage();
    String kind = root.getClass().getSimpleName();
    return message == null ? kind : Secrets.hide(message).lines().findFirst().orElse(kind);
  }
}

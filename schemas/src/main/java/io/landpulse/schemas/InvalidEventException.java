package io.landpulse.schemas;

import java.util.Locale;

/** An event that cannot be used. The service sends it to the dead-letter topic. */
public final class InvalidEventException extends Exception {
  private static final long serialVersionUID = 1L;

  /** The kind of fault: a closed set, so that it can label a metric. */
  public enum Reason {
    TOMBSTONE,
    MALFORMED,
    INVALID_FIELD,
    TOO_LARGE,
    UNKNOWN_MONITOR,
    FUTURE_DATE,
    TOO_OLD,
    INTERNAL_ERROR,
    WRONG_GRID;

    /** The spelling in headers and metrics, such as {@code unknown-monitor}. */
    public String label() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  private final Reason reason;

  /** The message names the field and the fault, in one plain line. */
  public InvalidEventException(Reason reason, String message) {
    // No stack trace: a flood of bad events must stay cheap.
    super(message, null, false, false);
    this.reason = reason;
  }

  public Reason reason() {
    return reason;
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }
}

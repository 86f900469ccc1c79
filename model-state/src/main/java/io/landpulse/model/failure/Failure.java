package io.landpulse.model.failure;

import org.jspecify.annotations.Nullable;

/** An expected error. A command prints its message, with no stack trace, and exits. */
public final class Failure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int exitStatus;

  private Failure(int exitStatus, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.exitStatus = exitStatus;
  }

  /** Bad usage, settings or input: exit status 2. */
  public static Failure badInput(String message) {
    return new Failure(2, message, null);
  }

  /** Anything else that users can act on, such as a broker that is down: exit status 1. */
  public static Failure of(String message, @Nullable Throwable cause) {
    return new Failure(1, message, cause);
  }

  /** The same failure with a second line, such as what was and was not sent. */
  public Failure and(String line) {
    return new Failure(exitStatus, getMessage() + "\n" + line, getCause());
  }

  public int exitStatus() {
    return exitStatus;
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }
}

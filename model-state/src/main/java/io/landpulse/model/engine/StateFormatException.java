package io.landpulse.model.engine;

import org.jspecify.annotations.Nullable;

/** Stored state that this release cannot read. Going on would lose it, so the service stops. */
public final class StateFormatException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public StateFormatException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}

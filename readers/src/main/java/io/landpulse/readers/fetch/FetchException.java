package io.landpulse.readers.fetch;

import java.io.IOException;

/** A request that failed for good. The message starts with the address, less its query. */
public final class FetchException extends IOException {
  private static final long serialVersionUID = 1L;

  private final int status;
  private final boolean temporary;

  FetchException(String message, int status, boolean temporary) {
    super(message);
    this.status = status;
    this.temporary = temporary;
  }

  /** The HTTP status, or 0 where there was none. */
  public int status() {
    return status;
  }

  /** Whether the same request may work later: the server was busy, or out of reach. */
  public boolean isTemporary() {
    return temporary;
  }
}

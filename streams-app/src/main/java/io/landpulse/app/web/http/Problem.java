package io.landpulse.app.web.http;

/** A request that cannot be served. The answer has this status, and the message as JSON. */
public final class Problem extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int status;

  public Problem(int status, String message) {
    super(message, null, false, false);
    this.status = status;
  }

  public static Problem badRequest(String message) {
    return new Problem(400, message);
  }

  public static Problem notFound(String message) {
    return new Problem(404, message);
  }

  /** Worth trying again in a moment. */
  public static Problem unavailable(String message) {
    return new Problem(503, message);
  }

  int status() {
    return status;
  }
}

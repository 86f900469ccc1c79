package io.landpulse.app.web.http;

/** A request that cannot be served. The answer has this status, and the message as JSON. */
public final class HttpProblem extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int status;

  public HttpProblem(int status, String message) {
    super(message, null, false, false);
    this.status = status;
  }

  public static HttpProblem badRequest(String message) {
    return new HttpProblem(400, message);
  }

  public static HttpProblem notFound(String message) {
    return new HttpProblem(404, message);
  }

  /** A 503, which tells the client to try again in a moment. */
  public static HttpProblem unavailable(String message) {
    return new HttpProblem(503, message);
  }

  int status() {
    return status;
  }
}

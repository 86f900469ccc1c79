package io.landpulse.model.failure;

/**
 * The reader of stdout has left, as {@code head} does. Any write to a command's output may throw
 * this. The command then ends quietly, with status 0.
 */
public final class OutputClosed extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public OutputClosed() {
    super("stdout is closed", null, false, false);
  }
}

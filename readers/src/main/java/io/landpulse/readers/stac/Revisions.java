package io.landpulse.readers.stac;

/**
 * Numbers the versions of a scene. Revisions are stored with observations, so their order must
 * never change.
 */
final class Revisions {
  private static final long SECONDS = 10_000_000_000L;

  private Revisions() {}

  /** Orders by the product's version, then by when it was made, in seconds since 1970. */
  static long of(int version, long made) {
    return version * SECONDS + Math.max(0, Math.min(SECONDS - 1, made));
  }
}

package io.landpulse.app.stream.recovery;

/** What a deleted changelog is made again from. */
public enum RecoverySource {
  /** The instances' local copies. Nothing is processed again, and no result changes. */
  STATE,
  /** The input topics. All state and results are dropped, and computed anew. */
  INPUT
}

package io.landpulse.model.engine;

import java.util.Locale;

/** What a detector is doing with a pixel. Stored counts are in this order. */
public enum PixelState {
  /** Gathering history for its first model. */
  COLLECTING,
  MONITORING,
  /** Under a confirmed alert, and neither recovered nor fitted anew. */
  DISTURBED,
  /** Left out by a gate, or because its dates allow no model. */
  EXCLUDED;

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}

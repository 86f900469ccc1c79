package io.landpulse.model.engine;

import java.util.Locale;

/** What a detector is doing with a pixel. Stored counts are in this order. */
public enum PixelState {
  /** Gathering history for its first model. */
  COLLECTING,
  MONITORING,
  /** Under a confirmed alert, and neither recovered nor fitted anew. */
  DISTURBED,
  /** Left out by a gate, because its dates allow no model, or because its noise hides any loss. */
  EXCLUDED;

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}

package io.landpulse.spatial.work;

import java.util.Locale;
import java.util.function.Supplier;

/** Decides what becomes of a step of work that throws. */
@FunctionalInterface
public interface Guard {
  /** Lets every exception through, which suits a run whose state is thrown away afterwards. */
  Guard NONE =
      (step, piece) -> {
        step.run();
        return true;
      };

  /** The features whose work can be set aside. */
  enum Feature {
    PATCHES,
    REGIONS;

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** What a step works on, in words for a person. */
  record Piece(Feature feature, String monitor, String place) {}

  /** Runs a step. False if it failed, in which case nothing that it wrote or sent is kept. */
  boolean attempt(Runnable step, Supplier<Piece> piece);
}

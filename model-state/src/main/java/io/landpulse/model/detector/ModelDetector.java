package io.landpulse.model.detector;

import io.landpulse.model.codec.StateColumns;
import io.landpulse.schemas.Alert;
import org.jspecify.annotations.Nullable;

/**
 * A method that judges each observation with a {@link Model}, and leaves its alerts to the common
 * rules.
 */
public interface ModelDetector extends Detector {
  default AfterAlert afterAlert() {
    return AfterAlert.REFIT;
  }

  /** What its alerts are about, where the method can tell. */
  default Alert.@Nullable Kind kind() {
    return null;
  }

  /** A model for the pixels of one cell, which keeps all its state in {@code columns}. */
  Model newModel(StateColumns columns, FitPeriods fits);
}

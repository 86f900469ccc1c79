package io.landpulse.model.detector;

/** What follows a confirmed alert. */
public enum AfterAlert {
  /** The model is broken until the pixel recovers or is fitted anew. */
  REFIT,
  /** The model goes on, and the alert ends when its criterion is no longer met. */
  ENDS_WITH_RUN,
  /** The model goes on and can alert again once the run is over. The alert ends on recovery. */
  OUTLASTS_RUN
}

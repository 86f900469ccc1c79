package io.landpulse.model.detector;

/** What one observation means to a method, as bits. The alert lifecycle acts on these alone. */
public final class Signal {
  /** Evidence is gathering. An unbroken run of these dates the onset. */
  public static final int BUILDING = 1;

  /** The run of evidence starts anew with this observation. */
  public static final int RESTART = 2;

  /** This observation itself departs from the model, the same way as the run. */
  public static final int ANOMALOUS = 4;

  /** The evidence is enough for a provisional alert. */
  public static final int SUSPECT = 8;

  /** The method's own criterion is met. */
  public static final int CRITERION = 16;

  /** The model is past the horizon for which its test holds. */
  public static final int EXPIRED = 32;

  /** The departure is a decrease. */
  public static final int DOWN = 64;

  /** An alert whose run goes on has new figures to tell. */
  public static final int NEWS = 128;

  /** The method can say nothing of this observation. */
  public static final int NO_VERDICT = 256;

  /** The pixel is calm, and its model would gain from a fit to the history as it now is. */
  public static final int RENEW = 512;

  private Signal() {}
}

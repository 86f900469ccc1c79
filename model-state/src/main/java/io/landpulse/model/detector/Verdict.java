package io.landpulse.model.detector;

/**
 * What one observation of one pixel means to a method. The rules of an alert's life act on this
 * alone. It is reused from step to step, and starts each step as that of an ordinary observation.
 */
public final class Verdict {
  /** The method can say nothing of this observation, as when it looks like cloud. */
  public boolean abstains;

  /** Evidence of a change is gathering. An unbroken run of such observations dates the onset. */
  public boolean building;

  /** The run of evidence starts anew with this observation. */
  public boolean startsRun;

  /** This observation itself departs from the model, the same way as the run. */
  public boolean anomalous;

  /** The evidence is enough for a provisional alert. */
  public boolean suspect;

  /** The method's own criterion for an alert is met. */
  public boolean meetsCriterion;

  /** The departure is a decrease. */
  public boolean down;

  /** An alert whose run goes on has new figures to tell. */
  public boolean hasNews;

  /** The model is past the horizon for which its test holds. */
  public boolean modelExpired;

  /** The pixel is calm, and its model would gain from a fit to the history as it now is. */
  public boolean wantsRefit;

  /** Observed minus expected, in the band's units. */
  public float residual;

  /** The test statistic. */
  public float statistic;

  void reset() {
    abstains = false;
    building = false;
    startsRun = false;
    anomalous = false;
    suspect = false;
    meetsCriterion = false;
    down = false;
    hasNews = false;
    modelExpired = false;
    wantsRefit = false;
    residual = 0;
    statistic = 0;
  }

  /** Whether the criterion is met by a run that began before this observation. */
  public boolean continuesRun() {
    return meetsCriterion && !startsRun;
  }

  /** Whether the criterion is met, and this observation is itself a part of the reason. */
  public boolean crosses() {
    return meetsCriterion && anomalous;
  }

  /** Whether evidence is gathering for a change against that of an alert. */
  public boolean opposes(boolean alertIsDecrease) {
    return building && down != alertIsDecrease;
  }
}

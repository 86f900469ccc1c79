package io.landpulse.model.clearing;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;
import io.landpulse.model.lifecycle.MonitorRules;
import io.landpulse.schemas.Alert.Kind;

/**
 * Watches disturbed ground for the return of its vegetation. Bare ground can look like forest in
 * one season, as in winter shadow or under a crop. So it must look normal at the time of year at
 * which the change showed most: near that day for a decline, and across its anniversary for a loss,
 * since no cover grows back within a season.
 *
 * <pre>
 * f32 depth, i32 deepest day, varint normal observations, i32 their first day,
 * u8 whether they include the telling season, f32 the weight of low ones since the last normal one
 * </pre>
 */
final class Regrowth {
  private static final int TELLING_SEASON_DAYS = 45;
  // An observation is normal within this many sigmas. It is also normal within Sighting.DRIFT
  // sigmas, if it has made up half of the deepest loss.
  private static final double SURELY_NORMAL = 0.5;

  private float depth;
  private int deepestDay;
  private int normalCount;
  private int normalSince;
  private boolean sawTellingSeason;
  private float doubt;

  /** Starts at a loss of some depth on a day. */
  Regrowth(double depth, int day) {
    this.depth = (float) depth;
    deepestDay = day;
  }

  /**
   * Takes in an observation, and says whether the vegetation is now back.
   *
   * @param heldLoss the lesser of this loss and the one before, so that one cloud sets no depth
   */
  boolean follow(Sighting seen, double heldLoss, Kind kind, MonitorRules rules) {
    if (heldLoss > depth) {
      depth = (float) heldLoss;
      deepestDay = seen.day;
    }
    double sigma = seen.baseline.sigma();
    if (seen.loss >= Math.max(SURELY_NORMAL * sigma, Math.min(depth / 2, Sighting.DRIFT * sigma))) {
      // Where cloud is common, it takes several low values to show that the ground is still bare.
      doubt += (float) seen.baseline.weightAgainstCloud(seen.day);
      normalCount = doubt >= 0.9 ? 0 : normalCount;
      return false;
    }
    doubt = 0;
    if (normalCount++ == 0) {
      normalSince = seen.day;
      sawTellingSeason = false;
    }
    int days = seen.day - normalSince;
    boolean spansAnniversary = yearsSinceDeepest(seen.day) > yearsSinceDeepest(normalSince);
    boolean isNearDeepest = SeasonalTerms.seasonsApart(seen.day, deepestDay) <= TELLING_SEASON_DAYS;
    sawTellingSeason |= spansAnniversary || (kind == Kind.DECLINE && isNearDeepest);
    return sawTellingSeason
        && normalCount >= rules.recoveryObservations()
        && days >= rules.recoveryDays();
  }

  private int yearsSinceDeepest(int day) {
    return (int) ((day - deepestDay) / 365.25);
  }

  /** The first day of the normal observations that ended the alert. */
  int normalSince() {
    return normalSince;
  }

  void write(ByteWriter out) {
    out.f32(depth)
        .i32(deepestDay)
        .varint(normalCount)
        .i32(normalSince)
        .u8(sawTellingSeason ? 1 : 0)
        .f32(doubt);
  }

  static Regrowth read(ByteReader in) {
    Regrowth regrowth = new Regrowth(in.f32(), in.i32());
    regrowth.normalCount = (int) in.varint();
    regrowth.normalSince = in.i32();
    regrowth.sawTellingSeason = in.u8() == 1;
    regrowth.doubt = in.f32();
    return regrowth;
  }
}

package io.landpulse.spatial.region;

import java.util.List;

/** One unit as one detector sees it, which has a summary for each period. */
public record UnitKey(String monitor, String detector, String unit) {
  /** The unit that a key starts with. */
  static UnitKey of(byte[] key) {
    List<String> names = RegionKeys.textsOf(key, 3);
    return new UnitKey(names.get(0), names.get(1), names.get(2));
  }

  byte[] key(char kind) {
    return RegionKeys.key(kind, monitor, detector, unit);
  }

  /** The start of the keys of its totals, for periods of which a year has so many. */
  byte[] totalsKey(int perYear) {
    return RegionKeys.key('a', monitor, detector, unit, "" + perYear);
  }

  /** A key that sorts after all the unit's dated keys of a kind, and before the next unit's. */
  byte[] beyond(char kind) {
    return RegionKeys.dated(key(kind), RegionKeys.NEVER);
  }
}

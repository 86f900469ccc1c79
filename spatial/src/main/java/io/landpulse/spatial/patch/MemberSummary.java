package io.landpulse.spatial.patch;

import java.util.Comparator;

/** The dates and magnitude of some members. The order of adding them does not matter. */
final class MemberSummary {
  // Sums of whole numbers do not depend on their order, as sums of floats do.
  private static final double MAGNITUDE_UNIT = 1e-7;

  /** The first member to be confirmed, the northernmost and then the westernmost among equals. */
  record Seed(int confirmed, int row, int column, boolean down) {
    static final Comparator<Seed> ORDER =
        Comparator.comparingInt(Seed::confirmed)
            .thenComparingInt(Seed::row)
            .thenComparingInt(Seed::column)
            .thenComparing(Seed::down);
  }

  Seed seed = new Seed(Integer.MAX_VALUE, 0, 0, false);
  int members;
  int firstSeen = Integer.MAX_VALUE;
  int lastConfirmed = Integer.MIN_VALUE;
  int time = Integer.MIN_VALUE;
  private double magnitudeUnits;

  void add(PatchMember member, PatchTile tile) {
    int index = member.index();
    meet(
        new Seed(member.confirmed(), tile.pixelRow(index), tile.pixelColumn(index), member.down()));
    members++;
    firstSeen = Math.min(firstSeen, member.firstSeen());
    lastConfirmed = Math.max(lastConfirmed, member.confirmed());
    time = Math.max(time, member.time());
    magnitudeUnits += Math.rint(member.magnitude() / MAGNITUDE_UNIT);
  }

  double magnitude() {
    return Math.rint(magnitudeUnits / members) / Math.rint(1 / MAGNITUDE_UNIT);
  }

  private void meet(Seed other) {
    seed = Seed.ORDER.compare(other, seed) < 0 ? other : seed;
  }
}

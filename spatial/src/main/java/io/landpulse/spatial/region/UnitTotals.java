package io.landpulse.spatial.region;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;
import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;

/**
 * What one cell adds to the summaries, or a change in that.
 *
 * <pre>
 * varint count; for each: text detector, text unit, u8 periods a year, i32 first day, PixelSums
 * </pre>
 */
final class UnitTotals {
  /**
   * A period is its first day and how many there are in a year, since dekads and months start
   * alike.
   */
  record Slot(String detector, String unit, int perYear, int start) {}

  private static final Comparator<Slot> ORDER =
      Comparator.comparing(Slot::detector)
          .thenComparing(Slot::unit)
          .thenComparingInt(Slot::perYear)
          .thenComparingInt(Slot::start);

  final Map<Slot, PixelSums> slots = new TreeMap<>(ORDER);

  PixelSums at(Slot slot) {
    return slots.computeIfAbsent(slot, unused -> new PixelSums());
  }

  /** Adds or takes away another. What it has for periods before a day counts for that day's. */
  void add(UnitTotals other, int sign, int notBefore) {
    other.slots.forEach(
        (s, totals) ->
            at(new Slot(s.detector(), s.unit(), s.perYear(), Math.max(s.start(), notBefore)))
                .add(totals, sign));
  }

  boolean isZero() {
    slots.values().removeIf(PixelSums::isZero);
    return slots.isEmpty();
  }

  void write(ByteWriter out) {
    slots.values().removeIf(PixelSums::isZero);
    out.varint(slots.size());
    slots.forEach(
        (s, totals) ->
            totals.write(out.text(s.detector()).text(s.unit()).u8(s.perYear()).i32(s.start())));
  }

  static UnitTotals read(ByteReader in) {
    UnitTotals tally = new UnitTotals();
    for (int count = in.count(); count > 0; count--) {
      tally.slots.put(new Slot(in.text(), in.text(), in.u8(), in.i32()), PixelSums.read(in));
    }
    return tally;
  }
}

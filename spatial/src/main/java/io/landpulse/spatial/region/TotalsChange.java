package io.landpulse.spatial.region;

import io.landpulse.model.engine.StateFormatException;
import io.landpulse.schemas.InvalidEventException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A change in what a cell adds, on its way to the task that holds its monitor's totals.
 *
 * <pre>
 * u8 version 1, text monitor, i32 the cell's newest day, UnitTotals
 * </pre>
 */
record TotalsChange(String monitor, int newestDay, UnitTotals tally) {
  // With the longest names, this keeps a record under 500 kB.
  private static final int SLOTS_A_RECORD = 500;

  /** At least one record. */
  List<byte[]> records() {
    List<Map.Entry<UnitTotals.Slot, PixelSums>> all = new ArrayList<>(tally.slots.entrySet());
    List<byte[]> records = new ArrayList<>();
    for (int from = 0; from == 0 || from < all.size(); from += SLOTS_A_RECORD) {
      UnitTotals part = new UnitTotals();
      all.subList(from, Math.min(all.size(), from + SLOTS_A_RECORD))
          .forEach(entry -> part.slots.put(entry.getKey(), entry.getValue()));
      records.add(RegionKeys.FORMAT.encode(out -> part.write(out.text(monitor).i32(newestDay))));
    }
    return records;
  }

  static TotalsChange read(byte[] bytes) throws InvalidEventException {
    try {
      return RegionKeys.FORMAT.decode(
          bytes,
          in -> new TotalsChange(in.text(), in.i32(), UnitTotals.read(in)),
          () -> "change of totals",
          StateFormatException::new);
    } catch (StateFormatException e) {
      throw new InvalidEventException(
          InvalidEventException.Reason.MALFORMED, "it is no change of totals");
    }
  }
}

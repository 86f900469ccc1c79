package io.landpulse.spatial.region;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;
import io.landpulse.model.engine.StateFormatException;
import io.landpulse.model.store.RecordFormat;
import io.landpulse.schemas.InvalidEventException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A change in what a cell adds, on its way to the task that holds its monitor's totals.
 *
 * <pre>
 * u8 version 2, text monitor, u8 counted before, i32 from, i32 to, UnitTotals
 * u8 version 1, text monitor, i32 the cell's newest day, UnitTotals
 * </pre>
 */
record TotalsChange(String monitor, Progress progress, UnitTotals tally) {
  private static final RecordFormat FORMAT = new RecordFormat(1, 2);

  // With the longest names, this keeps a record under 500 kB.
  private static final int SLOTS_A_RECORD = 500;

  /**
   * The period that a cell had reached and the one that it has now, each as its first day or {@link
   * RegionKeys#EVER}. Release 1 did not count cells by those, and gave the day of the newest event.
   */
  record Progress(int from, boolean countedBefore, int to, boolean countedNow) {
    static final Progress NONE = new Progress(RegionKeys.EVER, true, RegionKeys.EVER, true);

    static Progress read(ByteReader in) {
      if (in.version() == 1) {
        return new Progress(RegionKeys.EVER, false, in.i32(), false);
      }
      boolean countedBefore = in.u8() == 1;
      return new Progress(in.i32(), countedBefore, in.i32(), true);
    }

    ByteWriter write(ByteWriter out) {
      return out.u8(countedBefore ? 1 : 0).i32(from).i32(to);
    }
  }

  /** At least one record. */
  List<byte[]> records() {
    List<Map.Entry<UnitTotals.Slot, PixelSums>> all = new ArrayList<>(tally.slots.entrySet());
    List<byte[]> records = new ArrayList<>();
    for (int from = 0; from == 0 || from < all.size(); from += SLOTS_A_RECORD) {
      UnitTotals part = new UnitTotals();
      all.subList(from, Math.min(all.size(), from + SLOTS_A_RECORD))
          .forEach(entry -> part.slots.put(entry.getKey(), entry.getValue()));
      // The cell moves once, when all its totals have arrived.
      Progress own = from + SLOTS_A_RECORD >= all.size() ? progress : Progress.NONE;
      records.add(FORMAT.encode(out -> part.write(own.write(out.text(monitor)))));
    }
    return records;
  }

  static TotalsChange read(byte[] bytes) throws InvalidEventException {
    try {
      return FORMAT.decode(
          bytes,
          in -> new TotalsChange(in.text(), Progress.read(in), UnitTotals.read(in)),
          () -> "change of totals",
          StateFormatException::new);
    } catch (StateFormatException e) {
      throw new InvalidEventException(
          InvalidEventException.Reason.MALFORMED, "it is no change of totals");
    }
  }
}

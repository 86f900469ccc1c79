package io.landpulse.model.stepping;

import io.landpulse.model.cell.CellKeys;
import io.landpulse.model.cell.CellStore;
import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.store.RecordFormat;
import io.landpulse.model.store.StateStore;
import io.landpulse.model.store.VersionedRecords;
import java.util.List;

/**
 * The walk over every cell that follows a change of settings. Its place is stored with the settings
 * it is for, so a further change, even one back, starts it again.
 *
 * <pre>
 * 'F': u8 version 1, i64 fingerprint of all monitors, bytes (the last head visited; empty if done)
 * </pre>
 */
public final class RecomputeWalk {
  private static final byte[] KEY = {CellKeys.SETTINGS};
  private static final byte[] HEADS = {CellKeys.HEAD};
  private static final byte[] DONE = {};

  @SuppressWarnings("ArrayRecordComponent")
  private record Progress(long fingerprint, byte[] place) {
    static Progress read(ByteReader in) {
      Progress progress = new Progress(in.i64(), in.bytes());
      if (progress.place.length > 0 && progress.place[0] != CellKeys.HEAD) {
        throw new IllegalArgumentException("the place is not the key of a head");
      }
      return progress;
    }
  }

  private final CellStore cells;
  private final VersionedRecords records;
  private boolean announced;

  public RecomputeWalk(CellStore cells) {
    this.cells = cells;
    records = new VersionedRecords(cells.store, new RecordFormat(1, 1), "record of the settings");
  }

  public boolean isUnfinished() {
    return place().length > 0;
  }

  /** Records these settings in the store. It must come before any cell is written under them. */
  void announceSettings() {
    if (!announced) {
      moveTo(place());
      cells.aliases.keep();
      announced = true;
    }
  }

  /** The next heads to visit. With none left, the walk is done. */
  public List<byte[]> next(int most) {
    byte[] place = place();
    if (place.length == 0) {
      return List.of();
    }
    List<byte[]> heads = cells.store.keys(HEADS, StateStore.next(place), most);
    if (heads.isEmpty()) {
      moveTo(DONE);
    }
    return heads;
  }

  public void moveTo(byte[] head) {
    records.put(KEY, out -> out.i64(cells.monitors.fingerprint).bytes(head));
  }

  private byte[] place() {
    Progress stored = records.get(KEY, Progress::read);
    if (stored != null
        && cells.aliases.current(stored.fingerprint()) == cells.monitors.fingerprint) {
      return stored.place();
    }
    return records.firstKey(HEADS, HEADS) == null ? DONE : HEADS;
  }
}

package io.landpulse.model.stepping;

import io.landpulse.model.cell.CellKeys;
import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.Hashes;
import io.landpulse.model.store.RecordFormat;
import io.landpulse.model.store.StateStore;
import io.landpulse.model.store.VersionedRecords;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The unfinished {@link Chore chores} of a store.
 *
 * <pre>
 * 'J' u8 kind, i64 hash of monitor and id: u8 version 1, u8 kind, text monitor, text id, i32 day, bytes place
 * </pre>
 */
final class ChoreList {
  private static final byte[] ALL = {CellKeys.CHORE};

  private final VersionedRecords records;

  ChoreList(StateStore store) {
    records = new VersionedRecords(store, new RecordFormat(1, 1), "record of unfinished work");
  }

  List<Chore> all() {
    return records.keys(ALL).stream().map(key -> records.require(key, ChoreList::read)).toList();
  }

  @Nullable Chore find(Chore.Kind kind, String monitor, String id) {
    return records.get(key(kind, monitor, id), ChoreList::read);
  }

  void put(Chore chore) {
    records.put(
        key(chore.kind(), chore.monitor(), chore.id()),
        out ->
            out.u8(chore.kind().code)
                .text(chore.monitor())
                .text(chore.id())
                .i32(chore.day())
                .bytes(chore.place()));
  }

  void remove(Chore chore) {
    records.delete(key(chore.kind(), chore.monitor(), chore.id()));
  }

  private static Chore read(ByteReader in) {
    return new Chore(Chore.Kind.of(in.u8()), in.text(), in.text(), in.i32(), in.bytes());
  }

  private static byte[] key(Chore.Kind kind, String monitor, String id) {
    return ByteBuffer.allocate(2 + Long.BYTES)
        .put(ALL)
        .put(kind.code)
        .putLong(Hashes.fingerprint(monitor, id))
        .array();
  }
}

package io.landpulse.app.web.index;

import io.landpulse.model.series.Calendar;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.WriteBatch;
import org.rocksdb.WriteOptions;

/** The changes that some records make to the index, gathered for one atomic write. */
final class IndexBatch {
  @SuppressWarnings("ArrayRecordComponent")
  private record Write(byte[] key, byte @Nullable [] value) {}

  private record Count(int level, int group, long cell, int dekad) {}

  private final List<Write> writes = new ArrayList<>();
  private final Map<Count, Long> finest = new HashMap<>();

  /** A null value deletes. The last write to a key wins. */
  void put(byte[] key, byte @Nullable [] value) {
    writes.add(new Write(key, value));
  }

  /** Files an alert under its pixel, unless it is there already. */
  void refile(@Nullable IndexEntry before, @Nullable IndexEntry now) {
    byte[] old = pixelKey(before);
    byte[] key = pixelKey(now);
    if (old != null && !Arrays.equals(old, key)) {
      put(old, null);
    }
    if (key != null && !Arrays.equals(old, key)) {
      put(key, new byte[0]);
    }
  }

  private static byte @Nullable [] pixelKey(@Nullable IndexEntry item) {
    return item == null || item.kind() != ResultCollection.ALERTS || item.subject() == null
        ? null
        : IndexKeys.pixel(item.subject(), item.id());
  }

  void add(IndexEntry item, int group) {
    byte[] datesAndBox = IndexKeys.datesAndBox(item);
    IndexKeys.lookupKeys(item, group).forEach(lead -> put(lead, datesAndBox));
    count(item, group, 1);
  }

  void remove(IndexEntry item, int group) {
    IndexKeys.lookupKeys(item, group).forEach(lead -> put(lead, null));
    count(item, group, -1);
  }

  private void count(IndexEntry item, int group, long change) {
    if (item.kind() == ResultCollection.ALERTS && !item.box().isNull()) {
      int level = IndexKeys.COUNT_LEVELS.get(IndexKeys.COUNT_LEVELS.size() - 1);
      long cell = ZOrderCurve.cell(item.box().getMinX(), item.box().getMinY(), level);
      int dekad = Calendar.DEKAD.stepStart(item.firstDay());
      finest.merge(new Count(level, group, cell, dekad), change, Long::sum);
    }
  }

  /**
   * Writes all changes or none. If a crash loses the write, it loses the offsets too, so the
   * records are read again.
   */
  void writeTo(RocksDB db) throws RocksDBException {
    Map<Count, Long> counts = finest;
    for (int i = IndexKeys.COUNT_LEVELS.size() - 1; i >= 0; i--) {
      counts = summed(counts, IndexKeys.COUNT_LEVELS.get(i));
      counts.forEach(
          (at, change) ->
              put(
                  IndexKeys.count(at.level(), at.group(), at.cell(), at.dekad()),
                  IndexKeys.number(change)));
    }
    // RocksDB takes keys in order much faster.
    writes.sort((one, other) -> Arrays.compareUnsigned(one.key(), other.key()));
    try (WriteBatch batch = new WriteBatch();
        WriteOptions unlogged = new WriteOptions().setDisableWAL(true)) {
      for (Write write : writes) {
        if (write.value() == null) {
          batch.delete(write.key());
        } else if (write.key()[0] == IndexKeys.COUNT) {
          batch.merge(write.key(), write.value());
        } else {
          batch.put(write.key(), write.value());
        }
      }
      db.write(unlogged, batch);
    }
  }

  private static Map<Count, Long> summed(Map<Count, Long> finer, int level) {
    Map<Count, Long> sums = new HashMap<>();
    finer.forEach(
        (at, change) -> {
          long cell = at.cell() >>> (2 * (at.level() - level));
          sums.merge(new Count(level, at.group(), cell, at.dekad()), change, Long::sum);
        });
    sums.values().removeIf(change -> change == 0);
    return sums;
  }
}

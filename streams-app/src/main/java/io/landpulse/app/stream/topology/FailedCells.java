package io.landpulse.app.stream.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.app.stream.control.Finding;
import io.landpulse.model.engine.ByteStore;
import io.landpulse.model.engine.CellKey;
import io.landpulse.model.engine.CheckedStore;
import io.landpulse.model.store.RecordFormat;
import io.landpulse.model.store.VersionedRecords;
import java.util.List;

/**
 * The first few cells of each monitor that failed in the latest sweep. They are stored, because a
 * sweep can pass to another instance before it answers its barriers.
 *
 * <pre>
 * failed/MONITOR/CELL   version, text monitor, text cell
 * </pre>
 */
final class FailedCells {
  /** How many failures of one monitor a task names to a waiting command. */
  static final int NAMED = 3;

  private static final String PREFIX = "failed/";

  private final VersionedRecords records;

  FailedCells(ByteStore store) {
    records =
        new VersionedRecords(new CheckedStore(store), new RecordFormat(1, 1), "failed replay");
  }

  void add(CellKey cell) {
    String ofMonitor = PREFIX + cell.monitor() + "/";
    if (keys(ofMonitor).size() < NAMED) {
      records.put(
          (ofMonitor + cell.id()).getBytes(UTF_8), out -> out.text(cell.monitor()).text(cell.id()));
    }
  }

  void clear() {
    keys(PREFIX).forEach(records::delete);
  }

  List<Finding> findings() {
    return keys(PREFIX).stream()
        .map(key -> records.require(key, in -> finding(in.text(), in.text())))
        .toList();
  }

  private static Finding finding(String monitor, String cell) {
    return Finding.told(
        Finding.Kind.FAILED, monitor, "the replay of '%s' in monitor %s".formatted(cell, monitor));
  }

  private List<byte[]> keys(String prefix) {
    return records.keys(prefix.getBytes(UTF_8));
  }
}

package io.landpulse.app.stream.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.app.stream.control.Share;
import io.landpulse.app.stream.topics.HeaderNames;
import io.landpulse.model.engine.ByteStore;
import io.landpulse.model.engine.CheckedStore;
import io.landpulse.model.store.RecordFormat;
import io.landpulse.model.store.VersionedRecords;
import java.time.Duration;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Keeps a task of patches and summaries from publishing while it has only some of the alerts of a
 * correction. Half a retracted fire would fall apart into new patches, each with a notice.
 *
 * <p>A detection task that has cells to replay for its {@link Share} of a batch sends {@code hold}
 * to all these tasks before the alerts, and {@code replayed} after them. One that has none sends
 * only {@code unchanged}, to one of them. If that one has been told to hold, it passes those shares
 * on as replayed. So a batch that corrects nothing costs one record for each share.
 *
 * <pre>
 * hold/BATCH   version, u8 1 if it holds, i64 time of the last report,
 *              bytes (a bit for each finished share), bytes (a bit for each unchanged one)
 * </pre>
 */
final class CorrectionHolds {
  /** Results wait no longer than this, for one correction or for many that overlap. */
  static final Duration LONGEST = Duration.ofMinutes(10);

  private static final Duration FORGOTTEN_AFTER = Duration.ofDays(1);
  private static final String PREFIX = "hold/";

  private static final class Reports {
    boolean holds;
    long last;
    BitSet finished = new BitSet();
    BitSet unchanged = new BitSet();
  }

  private final VersionedRecords records;
  private final ControlRecords control;
  private final Map<String, Reports> byBatch = new HashMap<>();
  private long heldSince;

  CorrectionHolds(ByteStore store, ControlRecords control) {
    this.control = control;
    records =
        new VersionedRecords(
            new CheckedStore(store), new RecordFormat(1, 1), "progress of a correction");
    heldSince = control.now();
    for (byte[] key : records.keys(key(""))) {
      Reports reports = new Reports();
      byBatch.put(
          new String(key, UTF_8).substring(PREFIX.length()),
          records.require(
              key,
              in -> {
                reports.holds = in.u8() == 1;
                // No report could come while the task was down, so the wait starts again.
                reports.last = Math.max(in.i64(), heldSince);
                reports.finished = BitSet.valueOf(in.bytes());
                reports.unchanged = BitSet.valueOf(in.bytes());
                return reports;
              }));
    }
  }

  boolean isHeld(long now) {
    return now - heldSince < LONGEST.toMillis() && hasRecentHold(now);
  }

  private boolean hasRecentHold(long now) {
    return byBatch.values().stream()
        .anyMatch(reports -> reports.holds && now - reports.last < LONGEST.toMillis());
  }

  /** Takes a control record of the kind {@code hold}, {@code replayed} or {@code unchanged}. */
  void report(String kind, Share share) {
    long now = control.now();
    if (!hasRecentHold(now)) {
      heldSince = now;
    }
    forgetAbandoned(now);
    Reports reports = byBatch.computeIfAbsent(share.batch(), first -> new Reports());
    reports.last = now;
    reports.holds |= kind.equals(HeaderNames.HOLD);
    if (!kind.equals(HeaderNames.HOLD)) {
      reports.finished.set(share.index());
    }
    if (kind.equals(HeaderNames.UNCHANGED)) {
      reports.unchanged.set(share.index());
    }
    if (reports.finished.cardinality() < share.count()) {
      save(share.batch(), reports);
      return;
    }
    forget(share.batch());
    if (reports.holds) {
      reports.unchanged.stream()
          .mapToObj(index -> new Share(share.batch(), index, share.count()))
          .forEach(unchanged -> control.toOtherGatheringTasks(HeaderNames.REPLAYED, unchanged));
    }
  }

  /**
   * A sender that died between two of its markers leaves a batch that never gets all its reports.
   */
  private void forgetAbandoned(long now) {
    List<String> abandoned =
        byBatch.entrySet().stream()
            .filter(entry -> now - entry.getValue().last > FORGOTTEN_AFTER.toMillis())
            .map(Map.Entry::getKey)
            .toList();
    abandoned.forEach(this::forget);
  }

  private void forget(String batch) {
    byBatch.remove(batch);
    records.delete(key(batch));
  }

  private void save(String batch, Reports reports) {
    records.put(
        key(batch),
        out ->
            out.u8(reports.holds ? 1 : 0)
                .i64(reports.last)
                .bytes(reports.finished.toByteArray())
                .bytes(reports.unchanged.toByteArray()));
  }

  private static byte[] key(String batch) {
    return (PREFIX + batch).getBytes(UTF_8);
  }
}

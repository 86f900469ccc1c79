package io.landpulse.app.stream.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.app.stream.control.Share;
import io.landpulse.model.engine.ByteStore;
import io.landpulse.model.engine.CheckedStore;
import io.landpulse.model.engine.Receipt;
import io.landpulse.model.store.RecordFormat;
import io.landpulse.model.store.VersionedRecords;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The senders' batches that have corrected something in one task, or met a conflict, and have not
 * ended yet. Any other batch costs nothing. A task reads pixels and blocks in no common order, so a
 * batch has a name for each.
 *
 * <pre>
 * batch/NAME   version, u8 1 if it holds cells back, varint conflicts
 * </pre>
 *
 * <p>Times are not stored. They count from the task's start, so no batch lapses while its records
 * only wait for a service that is down.
 */
final class OpenBatches {
  /** A sender that is silent for so long is taken for dead. */
  static final Duration SILENCE = Duration.ofMinutes(10);

  // A live sender may hold a cell for as long as a backfill may put off a sweep.
  private static final Duration LONGEST_HOLD = Duration.ofHours(6);
  private static final Duration FORGOTTEN_AFTER = Duration.ofDays(1);
  private static final int MOST = 1000;
  private static final String PREFIX = "batch/";

  /** What a batch has done in this task. */
  static final class Effects {
    boolean holds;
    long conflicts;
    private long heldSince;
    private long lastHeard;

    private long lapsesAt() {
      return holds
          ? Math.min(lastHeard + SILENCE.toMillis(), heldSince + LONGEST_HOLD.toMillis())
          : Sweeper.NEVER;
    }
  }

  private final VersionedRecords records;
  private final Map<String, Effects> byName = new HashMap<>();

  OpenBatches(ByteStore store, long now) {
    records = new VersionedRecords(new CheckedStore(store), new RecordFormat(1, 1), "open batch");
    for (byte[] key : records.keys(key(""))) {
      Effects batch = new Effects();
      batch.heldSince = now;
      batch.lastHeard = now;
      byName.put(
          new String(key, UTF_8).substring(PREFIX.length()),
          records.require(
              key,
              in -> {
                batch.holds = in.u8() == 1;
                batch.conflicts = in.varint();
                return batch;
              }));
    }
  }

  /** The name of a record's batch; null if it has no valid id, or if too many batches are open. */
  @Nullable String nameOf(@Nullable String id, boolean ofBlocks) {
    if (id == null || !Share.ID.matcher(id).matches()) {
      return null;
    }
    String name = name(id, ofBlocks);
    return byName.size() < MOST || byName.containsKey(name) ? name : null;
  }

  private static String name(String id, boolean ofBlocks) {
    return id + (ofBlocks ? "/blocks" : "/pixels");
  }

  void note(String name, Receipt receipt, long now) {
    boolean matters = receipt.held() || receipt.conflicts() > 0;
    Effects batch =
        matters ? byName.computeIfAbsent(name, first -> new Effects()) : byName.get(name);
    if (batch == null) {
      return;
    }
    batch.lastHeard = now;
    boolean beginsToHold = receipt.held() && !batch.holds;
    if (beginsToHold) {
      batch.holds = true;
      batch.heldSince = now;
    }
    batch.conflicts += receipt.conflicts();
    if (beginsToHold || receipt.conflicts() > 0) {
      save(name, batch);
    }
  }

  /** Ends a batch, which frees its cells, and returns what it did. */
  Effects end(String id, boolean ofBlocks) {
    Effects batch = byName.remove(name(id, ofBlocks));
    if (batch == null) {
      return new Effects();
    }
    records.delete(key(name(id, ofBlocks)));
    return batch;
  }

  boolean holds(String name) {
    Effects batch = byName.get(name);
    return batch != null && batch.holds;
  }

  /** The number of batches that hold cells back. */
  long holding() {
    return byName.values().stream().filter(batch -> batch.holds).count();
  }

  long nextLapse() {
    return byName.values().stream().mapToLong(Effects::lapsesAt).min().orElse(Sweeper.NEVER);
  }

  /** Frees the cells of the batches whose time is up. True if there were any. */
  boolean lapse(long now) {
    boolean any = false;
    for (Map.Entry<String, Effects> entry : List.copyOf(byName.entrySet())) {
      Effects batch = entry.getValue();
      if (now >= batch.lapsesAt()) {
        // Its count of conflicts stays, in case the sender was only slow.
        batch.holds = false;
        save(entry.getKey(), batch);
        any = true;
      }
      if (now - batch.lastHeard > FORGOTTEN_AFTER.toMillis()) {
        records.delete(key(entry.getKey()));
        byName.remove(entry.getKey());
      }
    }
    return any;
  }

  private void save(String name, Effects batch) {
    records.put(key(name), out -> out.u8(batch.holds ? 1 : 0).varint(batch.conflicts));
  }

  private static byte[] key(String name) {
    return (PREFIX + name).getBytes(UTF_8);
  }
}

package io.landpulse.model.cell;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.monitor.MonitorPlans;
import io.landpulse.model.store.RecordFormat;
import io.landpulse.model.store.StateStore;
import io.landpulse.model.store.VersionedRecords;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Reads a stored fingerprint of release 1 as the one that today's code gives to the same settings.
 * Those of release 1 follow from the text of the settings, so the first engine to write to a store
 * notes them there. They are then still understood after that text has been edited.
 *
 * <pre>
 * 'N': u8 version 1, then up to the end: i64 fingerprint of release 1, i64 what it stands for
 * </pre>
 */
public final class FingerprintAliases {
  private static final byte[] KEY = {CellKeys.ALIASES};

  private final VersionedRecords records;
  private final MonitorPlans monitors;
  // Threads that race to fill this arrive at the same map.
  private volatile @Nullable Map<Long, Long> aliases;

  FingerprintAliases(StateStore store, MonitorPlans monitors) {
    records = new VersionedRecords(store, new RecordFormat(1, 1), "record of the settings");
    this.monitors = monitors;
  }

  public long current(long stored) {
    Map<Long, Long> known = aliases;
    if (known == null) {
      known = monitors.fingerprintsOfRelease1();
      known.putAll(
          Objects.requireNonNullElse(records.get(KEY, FingerprintAliases::read), Map.of()));
      aliases = known;
    }
    return known.getOrDefault(stored, stored);
  }

  /** Notes the aliases in the store, unless an earlier engine has. */
  public void keep() {
    if (!records.has(KEY)) {
      records.put(
          KEY,
          out -> monitors.fingerprintsOfRelease1().forEach((old, now) -> out.i64(old).i64(now)));
    }
  }

  private static Map<Long, Long> read(ByteReader in) {
    Map<Long, Long> stored = new HashMap<>();
    while (in.hasMore()) {
      stored.put(in.i64(), in.i64());
    }
    return stored;
  }
}

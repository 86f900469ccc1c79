package io.landpulse.spatial.patch;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.Hashes;
import io.landpulse.model.series.Calendar;
import io.landpulse.model.store.VersionedRecords;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.AlertJson;
import io.landpulse.schemas.GridPixel;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.spatial.geo.Crs;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Notes alerts as deltas of their tiles, and keeps those that could not be noted. */
final class AlertIntake {
  // Keeps a record of changes near 300 kB.
  private static final int MEMBERS_A_RECORD = 8000;
  private static final long TURNS_A_LEASE = 1 << 20;
  private static final byte[] TURNS = {PatchKeys.TURNS};
  private static final byte[] KEPT = {PatchKeys.KEPT_ALERT};

  private record Spot(long layer, PatchTile tile) {}

  private final VersionedRecords records;
  private final Function<String, @Nullable PatchSettings> settings;
  private @Nullable PatchLayer lastLayer;
  private long lastNumber;
  private long nextTurn;
  private long leaseEnd;
  // Null until the store has been asked.
  private @Nullable Boolean anyKept;

  AlertIntake(VersionedRecords records, Function<String, @Nullable PatchSettings> settings) {
    this.records = records;
    this.settings = settings;
  }

  /** Notes some records in order, for the price of one write for each tile. */
  void note(List<Alert> alerts) {
    if (anyKept == null) {
      anyKept = records.firstKey(KEPT, KEPT) != null;
    }
    if (anyKept) {
      alerts.forEach(alert -> records.delete(keptKey(alert)));
    }
    Map<Spot, Map<Long, List<PatchMember>>> changes = new LinkedHashMap<>();
    int size = 0;
    for (Alert alert : alerts) {
      size += gather(alert, changes);
      if (size >= MEMBERS_A_RECORD) {
        write(changes);
        size = 0;
      }
    }
    write(changes);
  }

  /** Keeps an alert's record until it, or a later one, has been noted. */
  void keep(Alert alert) {
    records.put(keptKey(alert), out -> out.bytes(AlertJson.write(alert)));
    anyKept = true;
  }

  Alert kept(byte[] key) {
    try {
      return AlertJson.read(records.require(key, ByteReader::bytes));
    } catch (InvalidEventException e) {
      throw records.damaged("an alert that was set aside cannot be read");
    }
  }

  private static byte[] keptKey(Alert alert) {
    return PatchKeys.key(PatchKeys.KEPT_ALERT, Hashes.fingerprint(alert.monitor()), alert.id());
  }

  /** A number that is higher than that of any delta so far. */
  long takeTurn() {
    if (nextTurn == leaseEnd) {
      Long leased = records.get(TURNS, ByteReader::i64);
      nextTurn = leased != null ? leased : 1 + highestTurn();
      leaseEnd = nextTurn + TURNS_A_LEASE;
      records.put(TURNS, out -> out.i64(leaseEnd));
    }
    return nextTurn++;
  }

  // Release 1 stored no count of turns.
  private long highestTurn() {
    return records.keys(new byte[] {PatchKeys.DELTA}).stream()
        .mapToLong(PatchKeys::turnOf)
        .max()
        .orElse(0);
  }

  private void write(Map<Spot, Map<Long, List<PatchMember>>> changes) {
    changes.forEach(
        (spot, own) ->
            records.put(
                PatchKeys.delta(spot.layer(), spot.tile(), takeTurn()),
                out -> PatchMember.writeChanges(own, out)));
    changes.clear();
  }

  /** Returns the room that the alert takes, in members. */
  private int gather(Alert alert, Map<Spot, Map<Long, List<PatchMember>>> changes) {
    GridPixel pixel = alert.onGrid();
    PatchSettings own = settings.apply(alert.monitor());
    if (pixel == null
        || own == null
        || !Patches.concerns(alert)
        || Crs.find(pixel.grid().crs()) == null) {
      return 0;
    }
    PatchLayer layer =
        new PatchLayer(alert.monitor(), alert.detector(), alert.method(), pixel.grid(), own);
    if (!layer.equals(lastLayer)) {
      lastLayer = layer;
      lastNumber = layer.number();
      new PatchChores(records).describe(layer);
    }
    long hash = Hashes.fingerprint(alert.id());
    List<PatchMember> members = members(layer, alert, PatchTile.index(pixel), hash);
    Spot spot = new Spot(lastNumber, PatchTile.holding(pixel.column(), pixel.row()));
    changes.computeIfAbsent(spot, unused -> new HashMap<>()).put(hash, members);
    return 1 + members.size();
  }

  private static List<PatchMember> members(PatchLayer layer, Alert alert, int index, long hash) {
    if (alert.confirmed() == null || alert.status() == Alert.Status.RETRACTED) {
      return List.of();
    }
    boolean down = alert.direction() == Alert.Direction.DECREASE;
    boolean ended = alert.status() == Alert.Status.ENDED;
    int confirmed = (int) alert.confirmed().toEpochDay();
    int time = (int) alert.time().toEpochDay();
    float magnitude = Float.isFinite((float) alert.magnitude()) ? (float) alert.magnitude() : 0;
    if (!layer.isPerImage()) {
      int firstSeen = (int) alert.firstSeen().toEpochDay();
      return List.of(
          new PatchMember(index, hash, down, ended, confirmed, firstSeen, time, magnitude));
    }
    Calendar calendar = layer.settings().calendar();
    int last = calendar.time(time) - (ended ? 1 : 0);
    return IntStream.rangeClosed(calendar.time(confirmed), last)
        .map(calendar::day)
        .mapToObj(day -> new PatchMember(index, hash, down, ended, day, day, day, magnitude))
        .toList();
  }
}

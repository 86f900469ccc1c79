package io.landpulse.spatial.patch;

import io.landpulse.model.codec.Hashes;
import io.landpulse.model.engine.ByteStore;
import io.landpulse.model.engine.MemoryStore;
import io.landpulse.model.series.Calendar;
import io.landpulse.model.store.VersionedRecords;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.GridPixel;
import io.landpulse.schemas.Patch;
import io.landpulse.spatial.geo.Crs;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps patches in step with alerts. An alert is only noted; {@link #settle} then redraws each
 * patch that changed once, however many of its pixels did. All state is in the store.
 */
public final class Patches {
  // Keeps a record of changes near 300 kB.
  private static final int MEMBERS_A_RECORD = 8000;
  private static final byte[] STAGES = {
    PatchKeys.REMOVE,
    PatchKeys.DELTA,
    PatchKeys.STALE_PATCH,
    PatchKeys.STALE_TILE,
    PatchKeys.REPUBLISH
  };

  private final VersionedRecords records;
  private final Function<String, @Nullable PatchSettings> settings;
  private @Nullable PatchLayer lastLayer;
  private long lastNumber;
  // Zero until the store has been asked.
  private long nextTurn;

  private record Spot(long layer, PatchTile tile) {}

  /** {@code settings} gives a monitor's, or null for one that has left the settings file. */
  public Patches(ByteStore store, Function<String, @Nullable PatchSettings> settings) {
    this.records = PatchKeys.open(store);
    this.settings = settings;
  }

  /** The patches that stand after some alert records, oldest first. */
  public static List<Patch> of(PatchSettings settings, Iterable<Alert> alerts) {
    Patches patches = new Patches(new MemoryStore(), monitor -> settings);
    alerts.forEach(patches::accept);
    List<Patch> found = new ArrayList<>();
    patches.settle(() -> true, found::add);
    found.sort(
        Comparator.comparing(Patch::detector)
            .thenComparing(Patch::confirmed)
            .thenComparing(Patch::id));
    return found;
  }

  /** Whether a record can change a patch. A first, provisional one cannot. */
  public static boolean concerns(Alert alert) {
    return alert.onGrid() != null && (alert.confirmed() != null || alert.revision() > 1);
  }

  /** Notes an alert's newest record. */
  public void accept(Alert alert) {
    accept(List.of(alert));
  }

  /** Notes some records in order, for the price of one write for each tile. */
  public void accept(List<Alert> alerts) {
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

  private void write(Map<Spot, Map<Long, List<PatchMember>>> changes) {
    if (nextTurn == 0) {
      nextTurn =
          1
              + records.keys(new byte[] {PatchKeys.DELTA}).stream()
                  .mapToLong(PatchKeys::turnOf)
                  .max()
                  .orElse(0);
    }
    changes.forEach(
        (spot, own) ->
            records.put(
                PatchKeys.delta(spot.layer(), spot.tile(), nextTurn++),
                out -> PatchMember.writeChanges(own, out)));
    changes.clear();
  }

  /** Returns the room that the alert takes, in members. */
  private int gather(Alert alert, Map<Spot, Map<Long, List<PatchMember>>> changes) {
    GridPixel pixel = alert.onGrid();
    PatchSettings own = settings.apply(alert.monitor());
    if (pixel == null || own == null || !concerns(alert) || Crs.find(pixel.grid().crs()) == null) {
      return 0;
    }
    PatchLayer layer =
        new PatchLayer(alert.monitor(), alert.detector(), alert.method(), pixel.grid(), own);
    if (!layer.equals(lastLayer)) {
      lastLayer = layer;
      lastNumber = layer.number();
      describe(layer);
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

  /** The layers that were drawn under other settings, with those of today. */
  private List<PatchLayer> outdated() {
    List<PatchLayer> layers = new ArrayList<>();
    for (byte[] key : records.keys(new byte[] {PatchKeys.LAYER})) {
      PatchLayer layer = layer(PatchKeys.layerOf(key));
      PatchSettings own = settings.apply(layer.monitor());
      if (own != null && !own.equals(layer.settings())) {
        layers.add(layer.with(own));
      }
    }
    return layers;
  }

  /** Stores a layer and, if it differs from what was stored, marks all its tiles for redrawing. */
  private void describe(PatchLayer layer) {
    long number = layer.number();
    byte[] key = PatchKeys.key(PatchKeys.LAYER, number);
    if (!layer.equals(records.get(key, PatchLayer::read))) {
      records.put(key, layer::write);
      for (byte[] tile : records.keys(PatchKeys.key(PatchKeys.PIECES, number))) {
        records.mark(PatchKeys.delta(number, PatchKeys.tileOf(tile), 0));
      }
    }
  }

  /** Has {@link #settle} give the last record of every standing patch again, as it was. */
  public void republish() {
    for (byte[] key : records.keys(new byte[] {PatchKeys.LAYER})) {
      new PatchChores(records).beginRepublishing(PatchKeys.layerOf(key));
    }
  }

  /** Has {@link #settle} retract all patches of a monitor and delete their state. */
  public void remove(String monitor) {
    for (byte[] key : records.keys(new byte[] {PatchKeys.LAYER})) {
      if (layer(PatchKeys.layerOf(key)).monitor().equals(monitor)) {
        new PatchChores(records).beginRemoving(PatchKeys.layerOf(key));
      }
    }
  }

  public boolean hasPending() {
    for (byte stage : STAGES) {
      if (first(stage, new byte[] {stage}) != null) {
        return true;
      }
    }
    return !outdated().isEmpty();
  }

  /** Works for as long as {@code keepGoing} allows, and does at least one step. True if done. */
  public boolean settle(BooleanSupplier keepGoing, Consumer<Patch> out) {
    return settle(keepGoing, out, out);
  }

  /** The same, where {@code noNews} takes the records of a republishing or a removal. */
  public boolean settle(BooleanSupplier keepGoing, Consumer<Patch> out, Consumer<Patch> noNews) {
    outdated().forEach(this::describe);
    for (byte stage : STAGES) {
      for (byte[] key = first(stage, new byte[] {stage}); key != null; key = first(stage, key)) {
        step(key, out, noNews);
        if (!keepGoing.getAsBoolean()) {
          return false;
        }
      }
    }
    return true;
  }

  private void step(byte[] key, Consumer<Patch> out, Consumer<Patch> noNews) {
    if (key[0] == PatchKeys.REMOVE) {
      new PatchChores(records).removeSome(PatchKeys.layerOf(key), noNews);
      lastLayer = null;
      return;
    }
    if (key[0] == PatchKeys.REPUBLISH) {
      new PatchChores(records).republishSome(PatchKeys.layerOf(key), noNews);
      return;
    }
    PatchLayer layer = layer(PatchKeys.layerOf(key));
    if (key[0] == PatchKeys.DELTA) {
      new TileMembers(records, layer).fold(PatchKeys.tileOf(key));
      return;
    }
    PatchNaming naming =
        new PatchNaming(records, layer, Objects.requireNonNull(Crs.find(layer.grid().crs())), out);
    if (key[0] == PatchKeys.STALE_TILE) {
      naming.settle(PatchKeys.tileOf(key));
    } else {
      naming.settle(PatchKeys.idOf(key));
    }
    records.delete(key);
  }

  private PatchLayer layer(long number) {
    PatchLayer layer = records.get(PatchKeys.key(PatchKeys.LAYER, number), PatchLayer::read);
    if (layer == null || layer.number() != number) {
      throw records.damaged("the record of a detector and grid is missing");
    }
    return layer;
  }

  // Going on from the last key spares RocksDB a walk over those just deleted.
  private byte @Nullable [] first(byte stage, byte[] from) {
    return records.firstKey(new byte[] {stage}, from);
  }
}

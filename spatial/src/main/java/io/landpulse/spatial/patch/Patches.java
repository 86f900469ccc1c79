package io.landpulse.spatial.patch;

import io.landpulse.model.codec.Hashes;
import io.landpulse.model.engine.ByteStore;
import io.landpulse.model.engine.MemoryStore;
import io.landpulse.model.engine.StateFormatException;
import io.landpulse.model.store.VersionedRecords;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.Patch;
import io.landpulse.spatial.work.Guard;
import io.landpulse.spatial.work.WorkList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps patches in step with alerts. An alert is only noted; {@link #settle} then redraws each
 * patch that changed once, however many of its pixels did. It works in short steps, and loses
 * nothing if it is stopped between two.
 */
public final class Patches {
  private static final List<byte[]> STAGES =
      Stream.of(
              PatchKeys.REMOVE,
              PatchKeys.ORDERS,
              PatchKeys.KEPT_ALERT,
              PatchKeys.LAYER,
              PatchKeys.REDRAW,
              PatchKeys.DELTA,
              PatchKeys.STALE_PATCH,
              PatchKeys.STALE_TILE,
              PatchKeys.REPUBLISH)
          .map(kind -> new byte[] {kind})
          .toList();

  private final VersionedRecords records;
  private final Guard guard;
  private final Function<String, @Nullable PatchSettings> settings;
  private final PatchChores chores;
  private final WorkList work;
  private AlertIntake intake;
  // A survey that needs more steps. The work list goes on with it before all else.
  private @Nullable PatchSurvey survey;

  /** {@code settings} gives a monitor's, or null for one that has left the settings file. */
  public Patches(ByteStore store, Function<String, @Nullable PatchSettings> settings) {
    this(store, Guard.NONE, settings);
  }

  /** The same, where a guard of the store sets aside the work that fails. */
  public Patches(ByteStore store, Guard guard, Function<String, @Nullable PatchSettings> settings) {
    this.records = PatchKeys.open(store);
    this.guard = guard;
    this.settings = settings;
    chores = new PatchChores(records);
    intake = new AlertIntake(records, settings);
    work = new WorkList(store, guard, STAGES, new PatchWork());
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
    if (!guard.attempt(() -> intake.note(alerts), () -> pieceOf(alerts.get(0)))) {
      intake = new AlertIntake(records, settings);
      alerts.forEach(intake::keep);
    }
    alerts.stream().map(Alert::monitor).distinct().forEach(work::retry);
  }

  /** Has {@link #settle} give the last record of every standing patch again, as it was. */
  public void republish() {
    for (byte[] key : records.keys(new byte[] {PatchKeys.LAYER})) {
      chores.beginRepublishing(PatchKeys.layerOf(key));
    }
  }

  /** Has {@link #settle} retract all patches of a monitor and delete their state. */
  public void remove(String monitor) {
    for (byte[] key : records.keys(new byte[] {PatchKeys.LAYER})) {
      if (layer(PatchKeys.layerOf(key)).monitor().equals(monitor)) {
        chores.beginRemoving(PatchKeys.layerOf(key), intake.takeTurn());
      }
    }
    records
        .keys(PatchKeys.key(PatchKeys.KEPT_ALERT, Hashes.fingerprint(monitor)))
        .forEach(records::delete);
    survey = null;
    work.goOnWith(null);
    work.retry(monitor);
  }

  /** The pieces whose results are out of date, because a step has failed. */
  public List<Guard.Piece> setAside() {
    return work.setAside();
  }

  /** Whether there is work, apart from what is set aside. */
  public boolean hasPending() {
    return work.hasPending();
  }

  /** Works for as long as {@code keepGoing} allows, and does at least one step. True if done. */
  public boolean settle(BooleanSupplier keepGoing, Consumer<Patch> out) {
    return settle(keepGoing, out, out);
  }

  /** The same, where {@code noNews} takes the records of a republishing or a removal. */
  public boolean settle(BooleanSupplier keepGoing, Consumer<Patch> out, Consumer<Patch> noNews) {
    return work.work(keepGoing, key -> step(key, out, noNews));
  }

  private void step(byte[] key, Consumer<Patch> out, Consumer<Patch> noNews) {
    long layer = PatchKeys.layerOf(key);
    switch (key[0]) {
      case PatchKeys.REMOVE -> {
        if (chores.removeSome(layer, noNews)) {
          intake = new AlertIntake(records, settings);
        }
      }
      case PatchKeys.ORDERS -> {
        new PatchOrders(records, layer, out).goOn(key);
        work.goOnWith(nextOrders(layer, key));
      }
      case PatchKeys.KEPT_ALERT -> intake.note(List.of(intake.kept(key)));
      case PatchKeys.LAYER -> chores.describe(asSetToday(layer(layer)));
      case PatchKeys.REDRAW -> chores.redrawSome(layer);
      case PatchKeys.DELTA -> new TileMembers(records, layer(layer), PatchKeys.tileOf(key)).fold();
      case PatchKeys.REPUBLISH -> chores.republishSome(layer, noNews);
      default -> redraw(key, layer(layer), out);
    }
  }

  /** One step towards naming and sending the patches around a stale patch or tile. */
  private void redraw(byte[] key, PatchLayer layer, Consumer<Patch> out) {
    PatchSurvey own = survey;
    survey = null;
    if (own == null) {
      own = new PatchSurvey(records, layer);
      // A mark has no content, but one that is damaged must be reported like any other record.
      records.has(key);
      if (key[0] == PatchKeys.STALE_PATCH) {
        own.startFrom(PatchKeys.idOf(key));
      } else if (!own.startFrom(PatchKeys.tileOf(key))) {
        records.delete(key);
        return;
      }
    }
    if (own.advance()) {
      long number = layer.number();
      new PatchOrders(records, number, out).begin(new PatchNaming(records, layer, own).orders());
      work.goOnWith(nextOrders(number, PatchKeys.key(PatchKeys.ORDERS, number)));
    } else {
      survey = own;
      work.goOnWith(key);
    }
  }

  private byte @Nullable [] nextOrders(long layer, byte[] from) {
    return records.firstKey(PatchKeys.key(PatchKeys.ORDERS, layer), from);
  }

  private PatchLayer asSetToday(PatchLayer layer) {
    PatchSettings own = settings.apply(layer.monitor());
    return own == null ? layer : layer.with(own);
  }

  private PatchLayer layer(long number) {
    PatchLayer layer = records.get(PatchKeys.key(PatchKeys.LAYER, number), PatchLayer::read);
    if (layer == null || layer.number() != number) {
      throw records.damaged("the record of a detector and grid is missing");
    }
    return layer;
  }

  private static Guard.Piece pieceOf(Alert alert) {
    String place = "detector %s, pixel %s".formatted(alert.detector(), alert.pixel());
    return new Guard.Piece(Guard.Feature.PATCHES, alert.monitor(), place);
  }

  private final class PatchWork implements WorkList.Meaning {
    @Override
    public boolean isDue(byte[] key) {
      long number = PatchKeys.layerOf(key);
      if (key[0] == PatchKeys.REMOVE) {
        return true;
      }
      if (key[0] == PatchKeys.LAYER) {
        PatchLayer stored = layer(number);
        return !stored.equals(asSetToday(stored));
      }
      // A layer waits for its removal and for its earlier orders, also while those are set aside.
      byte[] orders = nextOrders(number, PatchKeys.key(PatchKeys.ORDERS, number));
      return !records.has(PatchKeys.key(PatchKeys.REMOVE, number))
          && (orders == null || Arrays.equals(orders, key));
    }

    @Override
    public byte[] pieceOf(byte[] key) {
      return key[0] == PatchKeys.DELTA
          ? PatchKeys.key(PatchKeys.DELTA, PatchKeys.layerOf(key), PatchKeys.tileOf(key))
          : key;
    }

    @Override
    public Guard.Piece describe(byte[] key) {
      try {
        if (key[0] == PatchKeys.KEPT_ALERT) {
          return Patches.pieceOf(intake.kept(key));
        }
        PatchLayer layer = layer(PatchKeys.layerOf(key));
        String place =
            switch (key[0]) {
              case PatchKeys.DELTA, PatchKeys.STALE_TILE ->
                  PatchKeys.tileOf(key).describe(layer.grid());
              case PatchKeys.STALE_PATCH -> "patch " + PatchKeys.idOf(key);
              default -> "all of " + layer.grid().crs();
            };
        return new Guard.Piece(
            Guard.Feature.PATCHES, layer.monitor(), "detector " + layer.detector() + ", " + place);
      } catch (StateFormatException damage) {
        return new Guard.Piece(Guard.Feature.PATCHES, "unknown", "a damaged record");
      }
    }

    @Override
    public void forget() {
      survey = null;
      intake = new AlertIntake(records, settings);
    }
  }
}

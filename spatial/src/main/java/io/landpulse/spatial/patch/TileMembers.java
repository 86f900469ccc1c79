package io.landpulse.spatial.patch;

import io.landpulse.model.store.StateStore;
import io.landpulse.model.store.VersionedRecords;
import io.landpulse.spatial.patch.TileContent.Label;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Takes changed alerts into one tile, and divides its members into pieces again. */
final class TileMembers {
  /** A tile is worked on whole, so this bounds the time and the memory of a step. */
  static final int MOST_MEMBERS = 250_000;

  private static final int CHANGES_A_STEP = 100_000;
  private static final int RECORDS_A_READ = 32;
  private static final Comparator<PatchMember> ORDER =
      Comparator.comparingInt(PatchMember::index)
          .thenComparingInt(PatchMember::confirmed)
          .thenComparingLong(PatchMember::alert);

  private final VersionedRecords records;
  private final long layer;
  private final int linkDays;
  private final PatchTile tile;
  private final TileRecords tiles;
  private final TileContent before;
  // What each changed alert now gives.
  private final Map<Long, List<PatchMember>> replaced = new HashMap<>();
  private boolean redrawsAll;

  TileMembers(VersionedRecords records, PatchLayer layer, PatchTile tile) {
    this.records = records;
    this.layer = layer.number();
    this.linkDays = layer.linkDays();
    this.tile = tile;
    tiles = new TileRecords(records, this.layer);
    before = tiles.read(tile);
  }

  /** Applies the tile's oldest deltas, and marks the pieces and patches that they touch. */
  void fold() {
    List<PatchMember> members = takeDeltas();
    members.sort(ORDER);
    if (!redrawsAll && members.equals(before.members)) {
      return;
    }
    int[] pieceOf = TileContent.connect(members, linkDays);
    BitSet unchanged = new BitSet();
    List<Label> labels = inherit(members, pieceOf, unchanged);
    Set<String> touched = new TreeSet<>();
    BitSet touchedPieces = new BitSet();
    for (int at = 0; at < before.members.size(); at++) {
      if (redrawsAll || !unchanged.get(at)) {
        touchedPieces.set(before.pieceOf[at]);
      }
    }
    touchedPieces.stream()
        .forEach(piece -> touched.addAll(before.labels.get(piece).patches().keySet()));
    touched.forEach(id -> records.mark(PatchKeys.key(PatchKeys.STALE_PATCH, layer, id)));
    if (labels.stream().anyMatch(Label::stale)) {
      records.mark(PatchKeys.key(PatchKeys.STALE_TILE, layer, tile));
    }
    tiles.writeMembers(tile, members, pieceOf, before.members.size());
    tiles.writeLabels(tile, labels);
  }

  /**
   * Reads and deletes a step's worth of deltas, and returns the members that they leave. While
   * those are too many it reads on, since later deltas may take some back.
   */
  private List<PatchMember> takeDeltas() {
    byte[] prefix = PatchKeys.key(PatchKeys.DELTA, layer, tile);
    int room = Math.max(MOST_MEMBERS, before.members.size());
    byte[] from = prefix;
    int read = 0;
    for (int goal = CHANGES_A_STEP; ; goal += CHANGES_A_STEP) {
      while (read < goal && from != null) {
        List<byte[]> keys = records.store().keys(prefix, from, RECORDS_A_READ);
        read += keys.stream().mapToInt(this::takeDelta).sum();
        from = keys.size() < RECORDS_A_READ ? null : StateStore.next(keys.get(keys.size() - 1));
      }
      List<PatchMember> members = new ArrayList<>();
      replaced.values().forEach(members::addAll);
      before.members.stream().filter(m -> !replaced.containsKey(m.alert())).forEach(members::add);
      if (members.size() <= room) {
        return members;
      }
      if (from == null || read > 2 * MOST_MEMBERS) {
        throw new IllegalStateException(
            "its pixels have over %d alerts or anomalous images in all; make the detector less sensitive, and give it a new name"
                .formatted(MOST_MEMBERS));
      }
    }
  }

  /** Returns the room that the delta takes, in members. */
  private int takeDelta(byte[] key) {
    redrawsAll |= PatchKeys.turnOf(key) == 0;
    Map<Long, List<PatchMember>> changes = records.require(key, PatchMember::readChanges);
    replaced.putAll(changes);
    records.delete(key);
    return 1 + changes.values().stream().mapToInt(members -> 1 + members.size()).sum();
  }

  /** Labels the new pieces from the old, and notes the positions of the old members that stay. */
  private List<Label> inherit(List<PatchMember> members, int[] pieceOf, BitSet unchanged) {
    // A member that only changed keeps its patch, or a patch whose alerts all end would lose its
    // id.
    Map<Place, Label> formerly = new HashMap<>();
    for (int at = 0; at < before.members.size(); at++) {
      if (replaced.containsKey(before.members.get(at).alert())) {
        formerly.put(place(before.members.get(at)), before.labels.get(before.pieceOf[at]));
      }
    }
    Label[] labels = new Label[Arrays.stream(pieceOf).max().orElse(-1) + 1];
    Arrays.fill(labels, new Label(redrawsAll, Map.of()));
    Map<Integer, Map<String, Integer>> patches = new HashMap<>();
    for (int i = 0; i < members.size(); i++) {
      PatchMember member = members.get(i);
      int at = Collections.binarySearch(before.members, member, ORDER);
      boolean same = at >= 0 && before.members.get(at).equals(member);
      Label source = same ? before.labels.get(before.pieceOf[at]) : formerly.get(place(member));
      if (same) {
        unchanged.set(at);
      }
      if (!labels[pieceOf[i]].stale() && (!same || source == null || source.stale())) {
        labels[pieceOf[i]] = new Label(true, Map.of());
      }
      if (source != null) {
        for (String id : source.patches().keySet()) {
          patches.computeIfAbsent(pieceOf[i], piece -> new HashMap<>(2)).merge(id, 1, Integer::sum);
        }
      }
    }
    patches.forEach((piece, own) -> labels[piece] = new Label(labels[piece].stale(), own));
    return Arrays.asList(labels);
  }

  private record Place(int index, long alert, boolean down, int image) {}

  private Place place(PatchMember member) {
    return new Place(
        member.index(), member.alert(), member.down(), linkDays == 0 ? member.confirmed() : 0);
  }
}

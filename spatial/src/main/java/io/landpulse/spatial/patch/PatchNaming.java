package io.landpulse.spatial.patch;

import io.landpulse.model.codec.Hashes;
import io.landpulse.model.store.VersionedRecords;
import io.landpulse.schemas.Patch;
import io.landpulse.spatial.geo.Crs;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Decides, after a change, which shape is which patch. An id goes to the shape with the most of its
 * members. Where several ids go to one shape, the oldest stays and the others are merged into it.
 */
final class PatchNaming {
  private final VersionedRecords records;
  private final PatchLayer layer;
  private final long number;
  private final Crs crs;
  private final PieceGraph terrain;
  private final Consumer<Patch> out;

  PatchNaming(VersionedRecords records, PatchLayer layer, Crs crs, Consumer<Patch> out) {
    this.records = records;
    this.layer = layer;
    this.number = layer.number();
    this.crs = crs;
    this.terrain = new PieceGraph(new TileMembers(records, layer), layer.linkDays());
    this.out = out;
  }

  void settle(PatchTile tile) {
    for (TilePiece piece : terrain.pieces(tile)) {
      if (piece.stale) {
        settle(new ArrayDeque<>(List.of(piece)), new LinkedHashMap<>());
      }
    }
    terrain.save();
  }

  void settle(String id) {
    Deque<TilePiece> open = new ArrayDeque<>();
    Map<String, Patch> involved = new LinkedHashMap<>();
    involve(id, involved, open);
    settle(open, involved);
    terrain.save();
  }

  private void settle(Deque<TilePiece> open, Map<String, Patch> involved) {
    List<ConnectedShape> shapes = new ArrayList<>();
    Set<TilePiece> seen = new HashSet<>();
    while (!open.isEmpty()) {
      TilePiece piece = open.poll();
      if (!seen.contains(piece)) {
        ConnectedShape shape = new ConnectedShape(terrain.connected(piece, seen), layer, crs);
        shapes.add(shape);
        shape.formerly.keySet().forEach(id -> involve(id, involved, open));
      }
    }
    shapes.sort(Comparator.comparing(shape -> shape.figures.seed, MemberSummary.Seed.ORDER));
    List<Patch> oldestFirst = new ArrayList<>(involved.values());
    oldestFirst.sort(
        Comparator.comparing(Patch::confirmed)
            .thenComparing(Comparator.comparingInt(Patch::pixels).reversed())
            .thenComparing(Patch::id));
    Map<ConnectedShape, String> names = new HashMap<>();
    List<Patch> closed = new ArrayList<>();
    for (Patch patch : oldestFirst) {
      ConnectedShape heir = heir(patch.id(), shapes);
      String taken = heir == null ? null : names.putIfAbsent(heir, patch.id());
      if (heir == null || taken != null) {
        closed.add(patch.closed(taken));
      }
    }
    for (ConnectedShape shape : shapes) {
      String id = "";
      if (shape.isLargeEnough()) {
        id = names.containsKey(shape) ? names.get(shape) : newId(shape, involved.keySet());
        publish(id, shape);
      }
      for (TilePiece piece : shape.pieces) {
        terrain.assign(piece, id);
      }
    }
    for (Patch patch : closed) {
      place(patch.id(), Set.of());
      send(patch);
    }
  }

  /** Adds a patch, and queues its pieces wherever they now belong. */
  private void involve(String id, Map<String, Patch> involved, Deque<TilePiece> open) {
    if (involved.containsKey(id)) {
      return;
    }
    Patch last = last(id);
    if (last == null) {
      throw records.damaged("a patch's record is missing");
    }
    involved.put(id, last);
    records.delete(PatchKeys.key(PatchKeys.STALE_PATCH, number, id));
    for (PatchTile tile : tiles(id)) {
      terrain.pieces(tile).stream()
          .filter(piece -> piece.patches.containsKey(id))
          .forEach(open::add);
    }
  }

  private static @Nullable ConnectedShape heir(String id, List<ConnectedShape> shapes) {
    ConnectedShape heir = null;
    int most = 0;
    for (ConnectedShape shape : shapes) {
      int members = shape.formerly.getOrDefault(id, 0);
      if (members > most && shape.isLargeEnough()) {
        heir = shape;
        most = members;
      }
    }
    return heir;
  }

  /** An id from the shape's first member, unless a patch that it split from still has that one. */
  private String newId(ConnectedShape shape, Set<String> involved) {
    MemberSummary.Seed seed = shape.figures.seed;
    String text = seed.confirmed() + " " + seed.column() + " " + seed.row() + " " + seed.down();
    for (int attempt = 0; ; attempt++) {
      String id =
          Hashes.id(layer.monitor(), layer.detector(), layer.grid().toString(), text, "" + attempt);
      Patch holder = last(id);
      if (holder == null || (!holder.status().stands() && !involved.contains(id))) {
        return id;
      }
    }
  }

  private void publish(String id, ConnectedShape shape) {
    place(id, shape.pixels.keySet());
    Patch last = last(id);
    Patch now =
        shape.toPatch(
            id,
            last == null ? new PatchRecords(records).forgottenRevision(number) : last.revision());
    if (!now.equals(last)) {
      send(now.next());
    }
  }

  private void send(Patch patch) {
    new PatchRecords(records).keep(number, patch);
    out.accept(patch);
  }

  private void place(String id, Set<PatchTile> tiles) {
    byte[] prefix = PatchKeys.key(PatchKeys.PATCH_TILE, number, id);
    Set<PatchTile> before = new HashSet<>(tiles(id));
    tiles.stream()
        .filter(tile -> !before.remove(tile))
        .forEach(tile -> records.mark(PatchKeys.with(prefix, tile)));
    before.forEach(tile -> records.delete(PatchKeys.with(prefix, tile)));
  }

  private List<PatchTile> tiles(String id) {
    byte[] prefix = PatchKeys.key(PatchKeys.PATCH_TILE, number, id);
    return records.keys(prefix).stream().map(key -> PatchKeys.tileAt(key, prefix.length)).toList();
  }

  private @Nullable Patch last(String id) {
    return new PatchRecords(records).last(PatchKeys.key(PatchKeys.PATCH, number, id));
  }
}

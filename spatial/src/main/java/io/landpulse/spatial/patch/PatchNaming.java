package io.landpulse.spatial.patch;

import io.landpulse.model.codec.Hashes;
import io.landpulse.model.store.VersionedRecords;
import io.landpulse.schemas.Patch;
import io.landpulse.spatial.patch.PatchSurvey.Former;
import io.landpulse.spatial.patch.PatchSurvey.PieceRef;
import io.landpulse.spatial.patch.PatchSurvey.Shape;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Decides, after a change, which shape is which patch. An id goes to the shape with the most of its
 * members. Where several ids go to one shape, the oldest stays and the others are merged into it.
 */
record PatchNaming(VersionedRecords records, PatchLayer layer, PatchSurvey survey) {
  private static final Comparator<Former> OLDEST_FIRST =
      Comparator.comparing(Former::confirmed)
          .thenComparing(Comparator.comparingInt(Former::pixels).reversed())
          .thenComparing(Former::id);

  private record TileChange(Map<PieceRef, String> ids, List<String> former) {
    TileChange(PatchTile unused) {
      this(new LinkedHashMap<>(2), new ArrayList<>(1));
    }
  }

  /** The {@link PatchOrders} that a complete survey calls for. */
  List<byte[]> orders() {
    survey.shapes.sort(Comparator.comparing(Shape::seed, MemberSummary.Seed.ORDER));
    Map<String, Shape> heirs = heirs();
    IdentityHashMap<Shape, String> names = new IdentityHashMap<>();
    Map<PatchTile, TileChange> tiles = new LinkedHashMap<>();
    List<byte[]> closings = new ArrayList<>();
    for (Former patch : survey.involved.values().stream().sorted(OLDEST_FIRST).toList()) {
      Shape heir = heirs.get(patch.id());
      String taken = heir == null ? null : names.putIfAbsent(heir, patch.id());
      if (heir == null || taken != null) {
        closings.add(PatchOrders.close(patch.id(), taken));
      }
      for (PatchTile tile : patch.tiles()) {
        tiles.computeIfAbsent(tile, TileChange::new).former().add(patch.id());
      }
    }
    List<byte[]> orders = new ArrayList<>();
    for (Shape shape : survey.shapes) {
      byte[] drawn = shape.drawn();
      String id = drawn == null ? "" : names.computeIfAbsent(shape, this::newId);
      if (drawn != null) {
        orders.add(PatchOrders.publish(id, drawn));
      }
      for (PieceRef piece : shape.pieces()) {
        tiles.computeIfAbsent(piece.tile(), TileChange::new).ids().put(piece, id);
      }
    }
    orders.addAll(closings);
    tiles.forEach((tile, own) -> orders.add(PatchOrders.label(tile, own.ids(), own.former())));
    return orders;
  }

  /** For each former patch, the first of the large enough shapes that have the most of it. */
  private Map<String, Shape> heirs() {
    Map<String, Shape> heirs = new HashMap<>();
    for (Shape shape : survey.shapes) {
      if (shape.drawn() != null) {
        for (Map.Entry<String, Integer> share : shape.formerly().entrySet()) {
          Shape rival = heirs.get(share.getKey());
          if (rival == null
              || share.getValue() > rival.formerly().getOrDefault(share.getKey(), 0)) {
            heirs.put(share.getKey(), shape);
          }
        }
      }
    }
    return heirs;
  }

  /** An id from the shape's first member, unless a patch that it split from still has that one. */
  private String newId(Shape shape) {
    MemberSummary.Seed seed = shape.seed();
    String text = seed.confirmed() + " " + seed.column() + " " + seed.row() + " " + seed.down();
    for (int attempt = 0; ; attempt++) {
      String id =
          Hashes.id(layer.monitor(), layer.detector(), layer.grid().toString(), text, "" + attempt);
      Patch holder =
          new PatchRecords(records).last(PatchKeys.key(PatchKeys.PATCH, layer.number(), id));
      if (holder == null || (!holder.status().stands() && !survey.involved.containsKey(id))) {
        return id;
      }
    }
  }
}

package io.landpulse.spatial.patch;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The pieces of one layer as a graph across tile borders, read from the store on demand. */
final class PieceGraph {
  private record Edge(PatchMember member, TilePiece piece) {}

  private record Loaded(List<TilePiece> pieces, Map<Integer, List<Edge>> edges) {}

  private final TileMembers tiles;
  private final int linkDays;
  private final Map<PatchTile, Loaded> loaded = new HashMap<>();
  private final Set<PatchTile> changed = new LinkedHashSet<>();

  PieceGraph(TileMembers tiles, int linkDays) {
    this.tiles = tiles;
    this.linkDays = linkDays;
  }

  List<TilePiece> pieces(PatchTile tile) {
    return load(tile).pieces();
  }

  /** The pieces connected to one, itself first. Each is added to {@code seen}. */
  List<TilePiece> connected(TilePiece start, Set<TilePiece> seen) {
    List<TilePiece> found = new ArrayList<>(List.of(start));
    seen.add(start);
    for (int i = 0; i < found.size(); i++) {
      TilePiece piece = found.get(i);
      for (PatchMember member : piece.onEdge) {
        int column = piece.tile.pixelColumn(member.index());
        int row = piece.tile.pixelRow(member.index());
        for (int around = 0; around < 9; around++) {
          for (Edge edge : across(piece.tile, column + around % 3 - 1, row + around / 3 - 1)) {
            if (member.joins(edge.member(), linkDays) && seen.add(edge.piece())) {
              found.add(edge.piece());
            }
          }
        }
      }
    }
    return found;
  }

  /** Gives a piece to a patch, or with an empty id to none. */
  void assign(TilePiece piece, String id) {
    Map<String, Integer> patches = id.isEmpty() ? Map.of() : Map.of(id, piece.figures.members);
    if (piece.stale || !piece.patches.equals(patches)) {
      piece.stale = false;
      piece.patches.clear();
      piece.patches.putAll(patches);
      changed.add(piece.tile);
    }
  }

  void save() {
    changed.forEach(tile -> tiles.write(tile, pieces(tile)));
    changed.clear();
  }

  private List<Edge> across(PatchTile from, int column, int row) {
    PatchTile tile = PatchTile.holding(column, row);
    return tile.equals(from)
        ? List.of()
        : load(tile).edges().getOrDefault(PatchTile.index(column, row), List.of());
  }

  private Loaded load(PatchTile tile) {
    return loaded.computeIfAbsent(
        tile,
        key -> {
          List<TilePiece> pieces = tiles.read(key);
          Map<Integer, List<Edge>> edges = new HashMap<>();
          for (TilePiece piece : pieces) {
            for (PatchMember member : piece.onEdge) {
              edges
                  .computeIfAbsent(member.index(), i -> new ArrayList<>(1))
                  .add(new Edge(member, piece));
            }
          }
          return new Loaded(pieces, edges);
        });
  }
}

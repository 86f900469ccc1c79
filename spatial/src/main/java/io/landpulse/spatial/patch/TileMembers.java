package io.landpulse.spatial.patch;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.store.VersionedRecords;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** One layer's tiles: takes changed alerts into them, and divides their members into pieces. */
final class TileMembers {
  // Keeps a record near 300 kB, however many alerts a tile's pixels have had.
  private static final int MEMBERS_A_PART = 10_000;

  private final VersionedRecords records;
  private final long layer;
  private final int linkDays;

  TileMembers(VersionedRecords records, PatchLayer layer) {
    this.records = records;
    this.layer = layer.number();
    this.linkDays = layer.linkDays();
  }

  /** Applies a tile's deltas, and marks the pieces and patches that they touch. */
  void fold(PatchTile tile) {
    Map<PatchMember, TilePiece> before = new LinkedHashMap<>();
    List<TilePiece> old = readLabels(tile);
    readMembers(tile, old, (piece, member) -> before.put(member, piece));
    Map<Long, List<PatchMember>> replaced = new HashMap<>();
    List<PatchMember> members = new ArrayList<>();
    boolean everything = false;
    for (byte[] key : records.keys(PatchKeys.key(PatchKeys.DELTA, layer, tile))) {
      everything |= PatchKeys.turnOf(key) == 0;
      replaced.putAll(records.require(key, PatchMember::readChanges));
      records.delete(key);
    }
    replaced.values().forEach(members::addAll);
    before.keySet().stream().filter(m -> !replaced.containsKey(m.alert())).forEach(members::add);
    if (!everything && before.keySet().equals(new HashSet<>(members))) {
      return;
    }
    members.sort(
        Comparator.comparingInt(PatchMember::index)
            .thenComparingInt(PatchMember::confirmed)
            .thenComparingLong(PatchMember::alert));

    // A member that only changed keeps its patch, or a patch whose alerts all end would lose its
    // id.
    Map<Place, TilePiece> formerly = new HashMap<>();
    before.forEach((member, piece) -> formerly.put(place(member), piece));
    Set<String> touched = new TreeSet<>();
    Set<PatchMember> now = new HashSet<>(members);
    for (Map.Entry<PatchMember, TilePiece> entry : before.entrySet()) {
      if (everything || !now.contains(entry.getKey())) {
        touched.addAll(entry.getValue().patches.keySet());
      }
    }
    int[] pieceOf = connect(members);
    List<TilePiece> pieces = new ArrayList<>();
    for (int i = 0; i < members.size(); i++) {
      if (pieceOf[i] == pieces.size()) {
        pieces.add(new TilePiece(tile));
      }
      PatchMember member = members.get(i);
      TilePiece piece = pieces.get(pieceOf[i]);
      TilePiece same = before.get(member);
      piece.stale |= everything || same == null || same.stale;
      TilePiece source = same != null ? same : formerly.get(place(member));
      if (source != null) {
        source.patches.keySet().forEach(id -> piece.patches.merge(id, 1, Integer::sum));
      }
    }
    touched.forEach(id -> records.mark(PatchKeys.key(PatchKeys.STALE_PATCH, layer, id)));
    if (pieces.stream().anyMatch(piece -> piece.stale)) {
      records.mark(PatchKeys.key(PatchKeys.STALE_TILE, layer, tile));
    }
    writeMembers(tile, members, pieceOf, before.size());
    write(tile, pieces);
  }

  private record Place(int index, long alert, boolean down, int image) {}

  private Place place(PatchMember member) {
    return new Place(
        member.index(), member.alert(), member.down(), linkDays == 0 ? member.confirmed() : 0);
  }

  /** Numbers the connected sets of members, which are sorted by index, in order of appearance. */
  private int[] connect(List<PatchMember> members) {
    int[] start = new int[PatchTile.SIZE * PatchTile.SIZE + 1];
    members.forEach(member -> start[member.index() + 1]++);
    Arrays.parallelPrefix(start, Integer::sum);
    int[] pieceOf = new int[members.size()];
    Arrays.fill(pieceOf, -1);
    Deque<Integer> open = new ArrayDeque<>();
    for (int first = 0, piece = 0; first < pieceOf.length; first++) {
      if (pieceOf[first] < 0) {
        pieceOf[first] = piece++;
        open.push(first);
      }
      while (!open.isEmpty()) {
        PatchMember member = members.get(open.pop());
        int column = member.index() % PatchTile.SIZE;
        int row = member.index() / PatchTile.SIZE;
        for (int r = Math.max(0, row - 1); r <= Math.min(PatchTile.SIZE - 1, row + 1); r++) {
          int end = start[r * PatchTile.SIZE + Math.min(PatchTile.SIZE, column + 2)];
          for (int i = start[r * PatchTile.SIZE + Math.max(0, column - 1)]; i < end; i++) {
            if (pieceOf[i] < 0 && member.joins(members.get(i), linkDays)) {
              pieceOf[i] = pieceOf[first];
              open.push(i);
            }
          }
        }
      }
    }
    return pieceOf;
  }

  /** A tile's pieces, summed up. */
  List<TilePiece> read(PatchTile tile) {
    List<TilePiece> pieces = readLabels(tile);
    readMembers(tile, pieces, TilePiece::add);
    return pieces;
  }

  private List<TilePiece> readLabels(PatchTile tile) {
    List<TilePiece> pieces =
        records.get(PatchKeys.key(PatchKeys.PIECES, layer, tile), in -> labels(tile, in));
    return pieces == null ? List.of() : pieces;
  }

  private static List<TilePiece> labels(PatchTile tile, ByteReader in) {
    List<TilePiece> pieces = new ArrayList<>();
    while (in.hasMore()) {
      TilePiece piece = new TilePiece(tile);
      piece.stale = in.u8() == 1;
      for (int count = in.count(); count > 0; count--) {
        piece.patches.put(in.text(), (int) in.varint());
      }
      pieces.add(piece);
    }
    return pieces;
  }

  private void readMembers(
      PatchTile tile, List<TilePiece> pieces, BiConsumer<TilePiece, PatchMember> each) {
    BitSet filled = new BitSet();
    Function<ByteReader, Boolean> decoder =
        in -> {
          while (in.hasMore()) {
            int piece = (int) in.varint();
            each.accept(pieces.get(piece), PatchMember.read(in));
            filled.set(piece);
          }
          return true;
        };
    int part = 0;
    while (!pieces.isEmpty() && records.get(PatchKeys.part(layer, tile, part), decoder) != null) {
      part++;
    }
    if (filled.cardinality() < pieces.size()) {
      throw records.damaged("the alerts of a tile are missing");
    }
  }

  private void writeMembers(
      PatchTile tile, List<PatchMember> members, int[] pieceOf, int countBefore) {
    for (int from = 0; from < Math.max(members.size(), countBefore); from += MEMBERS_A_PART) {
      int first = from;
      byte[] key = PatchKeys.part(layer, tile, from / MEMBERS_A_PART);
      if (from >= members.size()) {
        records.delete(key);
        continue;
      }
      records.put(
          key,
          out -> {
            for (int i = first; i < Math.min(members.size(), first + MEMBERS_A_PART); i++) {
              members.get(i).write(out.varint(pieceOf[i]));
            }
          });
    }
  }

  /** Stores which patches a tile's pieces are in. */
  void write(PatchTile tile, List<TilePiece> pieces) {
    byte[] key = PatchKeys.key(PatchKeys.PIECES, layer, tile);
    if (pieces.isEmpty()) {
      records.delete(key);
      return;
    }
    records.put(
        key,
        out -> {
          for (TilePiece piece : pieces) {
            out.u8(piece.stale ? 1 : 0).varint(piece.patches.size());
            piece.patches.forEach((id, members) -> out.text(id).varint(members));
          }
        });
  }
}

package io.landpulse.spatial.patch;

import io.landpulse.model.codec.Input;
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
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** One layer's tiles: takes changed alerts into them, and divides their members into pieces. */
final class Tiles {
  // Keeps a record near 300 kB, however many alerts a tile's pixels have had.
  private static final int MEMBERS_A_PART = 10_000;

  private final Records records;
  private final long layer;
  private final int linkDays;

  Tiles(Records records, Layer layer) {
    this.records = records;
    this.layer = layer.number();
    this.linkDays = layer.linkDays();
  }

  /** Applies a tile's deltas, and marks the pieces and patches that they touch. */
  void fold(Tile tile) {
    Map<Member, Piece> before = new LinkedHashMap<>();
    List<Piece> old = readLabels(tile);
    readMembers(tile, old, (piece, member) -> before.put(member, piece));
    Map<Long, List<Member>> replaced = new HashMap<>();
    List<Member> members = new ArrayList<>();
    boolean everything = false;
    for (byte[] key : records.keys(Records.key(Records.DELTA, layer, tile))) {
      everything |= Records.turnOf(key) == 0;
      replaced.putAll(Objects.requireNonNull(records.read(key, Member::readChanges)));
      records.delete(key);
    }
    replaced.values().forEach(members::addAll);
    before.keySet().stream().filter(m -> !replaced.containsKey(m.alert())).forEach(members::add);
    if (!everything && before.keySet().equals(new HashSet<>(members))) {
      return;
    }
    members.sort(
        Comparator.comparingInt(Member::index)
            .thenComparingInt(Member::confirmed)
            .thenComparingLong(Member::alert));

    // A member that only changed keeps its patch, or a patch whose alerts all end would lose its
    // id.
    Map<Place, Piece> formerly = new HashMap<>();
    before.forEach((member, piece) -> formerly.put(place(member), piece));
    Set<String> touched = new TreeSet<>();
    Set<Member> now = new HashSet<>(members);
    for (Map.Entry<Member, Piece> entry : before.entrySet()) {
      if (everything || !now.contains(entry.getKey())) {
        touched.addAll(entry.getValue().patches.keySet());
      }
    }
    int[] pieceOf = connect(members);
    List<Piece> pieces = new ArrayList<>();
    for (int i = 0; i < members.size(); i++) {
      if (pieceOf[i] == pieces.size()) {
        pieces.add(new Piece(tile));
      }
      Member member = members.get(i);
      Piece piece = pieces.get(pieceOf[i]);
      Piece same = before.get(member);
      piece.stale |= everything || same == null || same.stale;
      Piece source = same != null ? same : formerly.get(place(member));
      if (source != null) {
        source.patches.keySet().forEach(id -> piece.patches.merge(id, 1, Integer::sum));
      }
    }
    touched.forEach(id -> records.mark(Records.key(Records.STALE_PATCH, layer, id)));
    if (pieces.stream().anyMatch(piece -> piece.stale)) {
      records.mark(Records.key(Records.STALE_TILE, layer, tile));
    }
    writeMembers(tile, members, pieceOf, before.size());
    write(tile, pieces);
  }

  private record Place(int index, long alert, boolean down, int image) {}

  private Place place(Member member) {
    return new Place(
        member.index(), member.alert(), member.down(), linkDays == 0 ? member.confirmed() : 0);
  }

  /** Numbers the connected sets of members, which are sorted by index, in order of appearance. */
  private int[] connect(List<Member> members) {
    int[] start = new int[Tile.SIZE * Tile.SIZE + 1];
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
        Member member = members.get(open.pop());
        int column = member.index() % Tile.SIZE;
        int row = member.index() / Tile.SIZE;
        for (int r = Math.max(0, row - 1); r <= Math.min(Tile.SIZE - 1, row + 1); r++) {
          int end = start[r * Tile.SIZE + Math.min(Tile.SIZE, column + 2)];
          for (int i = start[r * Tile.SIZE + Math.max(0, column - 1)]; i < end; i++) {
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
  List<Piece> read(Tile tile) {
    List<Piece> pieces = readLabels(tile);
    readMembers(tile, pieces, Piece::add);
    return pieces;
  }

  private List<Piece> readLabels(Tile tile) {
    List<Piece> pieces =
        records.read(Records.key(Records.PIECES, layer, tile), in -> labels(tile, in));
    return pieces == null ? List.of() : pieces;
  }

  private static List<Piece> labels(Tile tile, Input in) {
    List<Piece> pieces = new ArrayList<>();
    while (in.hasMore()) {
      Piece piece = new Piece(tile);
      piece.stale = in.u8() == 1;
      for (int count = in.count(); count > 0; count--) {
        piece.patches.put(in.text(), (int) in.varint());
      }
      pieces.add(piece);
    }
    return pieces;
  }

  private void readMembers(Tile tile, List<Piece> pieces, BiConsumer<Piece, Member> each) {
    BitSet filled = new BitSet();
    Function<Input, Boolean> decoder =
        in -> {
          while (in.hasMore()) {
            int piece = (int) in.varint();
            each.accept(pieces.get(piece), Member.read(in));
            filled.set(piece);
          }
          return true;
        };
    int part = 0;
    while (!pieces.isEmpty() && records.read(Records.part(layer, tile, part), decoder) != null) {
      part++;
    }
    if (filled.cardinality() < pieces.size()) {
      throw Records.damaged("the alerts of a tile are missing");
    }
  }

  private void writeMembers(Tile tile, List<Member> members, int[] pieceOf, int countBefore) {
    for (int from = 0; from < Math.max(members.size(), countBefore); from += MEMBERS_A_PART) {
      int first = from;
      byte[] key = Records.part(layer, tile, from / MEMBERS_A_PART);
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
  void write(Tile tile, List<Piece> pieces) {
    byte[] key = Records.key(Records.PIECES, layer, tile);
    if (pieces.isEmpty()) {
      records.delete(key);
      return;
    }
    records.put(
        key,
        out -> {
          for (Piece piece : pieces) {
            out.u8(piece.stale ? 1 : 0).varint(piece.patches.size());
            piece.patches.forEach((id, members) -> out.text(id).varint(members));
          }
        });
  }
}

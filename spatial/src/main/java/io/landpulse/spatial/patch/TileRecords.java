package io.landpulse.spatial.patch;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.store.VersionedRecords;
import io.landpulse.spatial.patch.TileContent.Label;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Reads and writes the members and labels of one layer's tiles, laid out as in {@link PatchKeys}.
 */
record TileRecords(VersionedRecords records, long layer) {
  private static final int MEMBERS_A_PART = 10_000;

  TileContent read(PatchTile tile) {
    List<Label> labels = labels(tile);
    List<PatchMember> members = new ArrayList<>();
    IntStream.Builder pieceOf = IntStream.builder();
    BitSet filled = new BitSet();
    Function<ByteReader, Boolean> decoder =
        in -> {
          while (in.hasMore()) {
            int piece = Objects.checkIndex((int) in.varint(), labels.size());
            members.add(PatchMember.read(in));
            pieceOf.add(piece);
            filled.set(piece);
          }
          return true;
        };
    int part = 0;
    while (!labels.isEmpty() && records.get(PatchKeys.part(layer, tile, part), decoder) != null) {
      part++;
    }
    if (filled.cardinality() < labels.size()) {
      throw records.damaged("the alerts of a tile are missing");
    }
    return new TileContent(members, pieceOf.build().toArray(), labels);
  }

  /** The labels of a tile's pieces, in a list that may be changed. */
  List<Label> labels(PatchTile tile) {
    List<Label> labels =
        records.get(PatchKeys.key(PatchKeys.PIECES, layer, tile), TileRecords::decode);
    return labels == null ? new ArrayList<>() : labels;
  }

  private static List<Label> decode(ByteReader in) {
    List<Label> labels = new ArrayList<>();
    while (in.hasMore()) {
      boolean stale = in.u8() == 1;
      Map<String, Integer> patches = new HashMap<>();
      for (int count = in.count(); count > 0; count--) {
        patches.put(in.text(), (int) in.varint());
      }
      labels.add(new Label(stale, Map.copyOf(patches)));
    }
    return labels;
  }

  void writeLabels(PatchTile tile, List<Label> labels) {
    byte[] key = PatchKeys.key(PatchKeys.PIECES, layer, tile);
    if (labels.isEmpty()) {
      records.delete(key);
      return;
    }
    records.put(
        key,
        out -> {
          for (Label label : labels) {
            out.u8(label.stale() ? 1 : 0).varint(label.patches().size());
            new TreeMap<>(label.patches()).forEach((id, members) -> out.text(id).varint(members));
          }
        });
  }

  void writeMembers(PatchTile tile, List<PatchMember> members, int[] pieceOf, int countBefore) {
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
}

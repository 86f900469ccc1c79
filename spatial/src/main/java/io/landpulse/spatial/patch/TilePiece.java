package io.landpulse.spatial.patch;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The connected members within one tile, summed up. A patch is a set of pieces that touch, so
 * following a large one costs by its tiles and not by its pixels.
 */
final class TilePiece {
  final PatchTile tile;
  final BitSet pixels = new BitSet();
  final BitSet active = new BitSet();
  final List<PatchMember> onEdge = new ArrayList<>();
  final MemberSummary figures = new MemberSummary();

  /** The patches that its members were last in, with how many members each. */
  final Map<String, Integer> patches = new TreeMap<>();

  /** Whether it has changed since it was last given to a patch. */
  boolean stale;

  TilePiece(PatchTile tile) {
    this.tile = tile;
  }

  void add(PatchMember member) {
    pixels.set(member.index());
    if (!member.ended()) {
      active.set(member.index());
    }
    if (PatchTile.isOnEdge(member.index())) {
      onEdge.add(member);
    }
    figures.add(member, tile);
  }
}

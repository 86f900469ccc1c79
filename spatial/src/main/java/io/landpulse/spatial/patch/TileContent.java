package io.landpulse.spatial.patch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;

/**
 * A tile's members, sorted by pixel and confirmation, and divided into pieces. A piece is a set of
 * members that are connected within the tile, and is known by its number.
 */
final class TileContent {
  /**
   * What is stored of a piece.
   *
   * @param stale whether it has changed since it was last given to a patch
   * @param patches the patches that its members were last in, with how many members each
   */
  record Label(boolean stale, Map<String, Integer> patches) {}

  final List<PatchMember> members;
  final int[] pieceOf;
  final List<Label> labels;

  // Where each pixel's members start.
  private final int[] pixelStart = new int[PatchTile.SIZE * PatchTile.SIZE + 1];
  // Each piece's members as a chain of positions, which -1 ends.
  private final int[] firstOfPiece;
  private final int[] nextOfPiece;

  TileContent(List<PatchMember> members, int[] pieceOf, List<Label> labels) {
    this.members = members;
    this.pieceOf = pieceOf;
    this.labels = labels;
    members.forEach(member -> pixelStart[member.index() + 1]++);
    for (int i = 1; i < pixelStart.length; i++) {
      pixelStart[i] += pixelStart[i - 1];
    }
    firstOfPiece = new int[labels.size()];
    nextOfPiece = new int[members.size()];
    Arrays.fill(firstOfPiece, -1);
    for (int at = members.size() - 1; at >= 0 && !labels.isEmpty(); at--) {
      nextOfPiece[at] = firstOfPiece[pieceOf[at]];
      firstOfPiece[pieceOf[at]] = at;
    }
  }

  /** Numbers the connected sets of sorted members, in order of appearance. */
  static int[] connect(List<PatchMember> members, int linkDays) {
    int[] pieceOf = new int[members.size()];
    Arrays.fill(pieceOf, -1);
    TileContent tile = new TileContent(members, pieceOf, List.of());
    List<PatchMember> open = new ArrayList<>();
    int pieces = 0;
    for (int first = 0; first < pieceOf.length; first++) {
      if (pieceOf[first] >= 0) {
        continue;
      }
      int piece = pieces++;
      IntConsumer join =
          at -> {
            if (pieceOf[at] < 0) {
              pieceOf[at] = piece;
              open.add(members.get(at));
            }
          };
      join.accept(first);
      while (!open.isEmpty()) {
        PatchMember member = open.remove(open.size() - 1);
        int index = member.index();
        tile.forEachJoining(member, index % PatchTile.SIZE, index / PatchTile.SIZE, linkDays, join);
      }
    }
    return pieceOf;
  }

  List<PatchMember> membersOf(int piece) {
    List<PatchMember> own = new ArrayList<>();
    for (int at = firstOfPiece[piece]; at >= 0; at = nextOfPiece[at]) {
      own.add(members.get(at));
    }
    return own;
  }

  /**
   * Gives the position of each member that touches and joins one at a column and row. Those count
   * from this tile's corner, and may lie just outside it.
   */
  void forEachJoining(PatchMember member, int column, int row, int linkDays, IntConsumer found) {
    int last = PatchTile.SIZE - 1;
    for (int r = Math.max(0, row - 1); r <= Math.min(last, row + 1); r++) {
      for (int c = Math.max(0, column - 1); c <= Math.min(last, column + 1); c++) {
        int pixel = r * PatchTile.SIZE + c;
        for (int at = firstConfirmedFrom(pixel, member.confirmed() - linkDays);
            at < pixelStart[pixel + 1]
                && members.get(at).confirmed() <= member.confirmed() + linkDays;
            at++) {
          if (member.joins(members.get(at), linkDays)) {
            found.accept(at);
          }
        }
      }
    }
  }

  // A pixel can have a member for each of thousands of images, so it is searched by halves.
  private int firstConfirmedFrom(int pixel, int day) {
    int low = pixelStart[pixel];
    int high = pixelStart[pixel + 1];
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (members.get(middle).confirmed() < day) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}

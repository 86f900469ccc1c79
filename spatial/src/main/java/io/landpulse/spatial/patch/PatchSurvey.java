package io.landpulse.spatial.patch;

import io.landpulse.model.store.VersionedRecords;
import io.landpulse.schemas.Patch;
import io.landpulse.schemas.PatchJson;
import io.landpulse.spatial.geo.Crs;
import io.landpulse.spatial.patch.TileContent.Label;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Follows a change across tiles to all the shapes and patches that it bears on. It only reads, so
 * it can take many steps and start again after a restart. The layer's tiles must not change
 * meanwhile. Between steps it keeps the pixels of one shape as bits, and no members but those at
 * its front.
 */
final class PatchSurvey {
  // A step's effort is counted in members read. The other costs are in the same measure.
  private static final int EFFORT_A_STEP = 300_000;
  private static final int EFFORT_A_TILE = 200;
  private static final int EFFORT_A_PATCH = 500;
  // Starting from many pieces at once spares a tile with a long history being read for each.
  private static final int MOST_STARTS = 2000;

  /** A piece of a tile, and how many members it has. */
  record PieceRef(PatchTile tile, int number, int members) {}

  /**
   * A connected set of pieces.
   *
   * @param formerly the patches that its members were in, with how many members each
   * @param drawn the JSON of its patch, with no id yet; null if it is too small for one
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Shape(
      MemberSummary.Seed seed,
      Map<String, Integer> formerly,
      List<PieceRef> pieces,
      byte @Nullable [] drawn) {}

  /** A patch as it was last sent, and the tiles that it lay in. */
  record Former(String id, LocalDate confirmed, int pixels, List<PatchTile> tiles) {}

  private record Crossing(PatchTile from, PatchTile to, List<PatchMember> members) {}

  private record Search(String id, PatchTile tile) {}

  final List<Shape> shapes = new ArrayList<>();
  final Map<String, Former> involved = new LinkedHashMap<>();

  private final VersionedRecords records;
  private final PatchLayer layer;
  private final long number;
  private final Crs crs;
  private final Map<PatchTile, TileContent> loaded = new HashMap<>();
  private final Map<PatchTile, BitSet> seen = new HashMap<>();
  private final Deque<Crossing> crossings = new ArrayDeque<>();
  private final Deque<PieceRef> starts = new ArrayDeque<>();
  private final Deque<Search> searches = new ArrayDeque<>();
  private final Deque<String> ids = new ArrayDeque<>();
  private final Set<String> met = new HashSet<>();
  private @Nullable ConnectedShape growing;
  private long effort;

  PatchSurvey(VersionedRecords records, PatchLayer layer) {
    this.records = records;
    this.layer = layer;
    number = layer.number();
    crs = Objects.requireNonNull(Crs.find(layer.grid().crs()));
  }

  void startFrom(String id) {
    if (met.add(id)) {
      ids.add(id);
    }
  }

  /** Starts from some of a tile's stale pieces. False if it has none. */
  boolean startFrom(PatchTile tile) {
    List<Label> labels = new TileRecords(records, number).labels(tile);
    for (int piece = 0; piece < labels.size() && starts.size() < MOST_STARTS; piece++) {
      if (labels.get(piece).stale()) {
        starts.add(new PieceRef(tile, piece, 0));
      }
    }
    return !starts.isEmpty();
  }

  /** Does one step's work. True if the survey is complete. */
  boolean advance() {
    boolean complete = false;
    effort = 0;
    while (!complete && effort < EFFORT_A_STEP) {
      if (growing != null && !crossings.isEmpty()) {
        cross(crossings.remove(), growing);
      } else if (growing != null) {
        finish(growing);
        growing = null;
      } else if (!starts.isEmpty()) {
        begin(starts.remove());
      } else if (!searches.isEmpty()) {
        search(searches.remove());
      } else if (!ids.isEmpty()) {
        involve(ids.remove());
      } else {
        complete = true;
      }
    }
    loaded.clear();
    return complete;
  }

  private void begin(PieceRef start) {
    if (!seenIn(start.tile()).get(start.number())) {
      growing = new ConnectedShape(layer, crs);
      take(start.tile(), start.number(), growing);
    }
  }

  /** Adds a piece to a shape, and notes where the shape may go on in the tiles around. */
  private void take(PatchTile tile, int piece, ConnectedShape shape) {
    if (seenIn(tile).get(piece)) {
      return;
    }
    seenIn(tile).set(piece);
    TileContent content = load(tile);
    List<PatchMember> members = content.membersOf(piece);
    shape.add(new PieceRef(tile, piece, members.size()), members, content.labels.get(piece));
    Map<PatchTile, List<PatchMember>> facing = new LinkedHashMap<>();
    for (PatchMember member : members) {
      for (PatchTile other : tile.touchedBy(member.index())) {
        facing.computeIfAbsent(other, unused -> new ArrayList<>()).add(member);
      }
    }
    facing.forEach((other, own) -> crossings.add(new Crossing(tile, other, own)));
  }

  private void cross(Crossing crossing, ConnectedShape shape) {
    PatchTile to = crossing.to();
    TileContent content = load(to);
    effort += crossing.members().size();
    for (PatchMember member : crossing.members()) {
      content.forEachJoining(
          member,
          crossing.from().pixelColumn(member.index()) - to.pixelColumn(0),
          crossing.from().pixelRow(member.index()) - to.pixelRow(0),
          layer.linkDays(),
          at -> take(to, content.pieceOf[at], shape));
    }
  }

  private void finish(ConnectedShape shape) {
    Patch patch = shape.toPatch();
    byte[] drawn = patch == null ? null : PatchJson.write(patch);
    effort += drawn == null ? 0 : EFFORT_A_PATCH + drawn.length / 2;
    shapes.add(new Shape(shape.figures.seed, Map.copyOf(shape.formerly), shape.pieces, drawn));
    shape.formerly.keySet().forEach(this::startFrom);
  }

  /** Adds a patch, whose pieces are then sought wherever they now belong. */
  private void involve(String id) {
    Patch last = new PatchRecords(records).require(number, id);
    byte[] prefix = PatchKeys.key(PatchKeys.PATCH_TILE, number, id);
    List<PatchTile> tiles =
        records.keys(prefix).stream().map(key -> PatchKeys.tileAt(key, prefix.length)).toList();
    involved.put(id, new Former(id, last.confirmed(), last.pixels(), tiles));
    tiles.forEach(tile -> searches.add(new Search(id, tile)));
    effort += EFFORT_A_PATCH + Math.min(last.pixels(), EFFORT_A_STEP / 10);
  }

  private void search(Search search) {
    TileContent content = loaded.get(search.tile());
    List<Label> labels =
        content != null ? content.labels : new TileRecords(records, number).labels(search.tile());
    effort += content != null ? labels.size() / 10 : EFFORT_A_TILE + labels.size();
    for (int piece = 0; piece < labels.size(); piece++) {
      if (labels.get(piece).patches().containsKey(search.id())) {
        starts.add(new PieceRef(search.tile(), piece, 0));
      }
    }
  }

  private BitSet seenIn(PatchTile tile) {
    return seen.computeIfAbsent(tile, unused -> new BitSet());
  }

  private TileContent load(PatchTile tile) {
    TileContent content = loaded.get(tile);
    if (content == null) {
      content = new TileRecords(records, number).read(tile);
      loaded.put(tile, content);
      effort += EFFORT_A_TILE + content.members.size();
    }
    return content;
  }
}

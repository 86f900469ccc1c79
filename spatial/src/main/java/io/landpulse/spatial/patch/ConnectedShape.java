package io.landpulse.spatial.patch;

import io.landpulse.schemas.Alert;
import io.landpulse.schemas.Grid;
import io.landpulse.schemas.GridPixel;
import io.landpulse.schemas.Patch;
import io.landpulse.spatial.geo.Crs;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A connected set of pieces, measured. It is a patch if it is large enough. */
final class ConnectedShape {
  private static final Comparator<PatchTile> TILE_ORDER =
      Comparator.comparingInt(PatchTile::row).thenComparingInt(PatchTile::column);

  final List<PatchSurvey.PieceRef> pieces = new ArrayList<>(1);
  final MemberSummary figures = new MemberSummary();

  /** The patches that its members were in, with how many members each. */
  final Map<String, Integer> formerly = new TreeMap<>();

  /** Its pixels, each once though it may have had several alerts. */
  private final Map<PatchTile, BitSet> pixels = new TreeMap<>(TILE_ORDER);

  private final Map<PatchTile, BitSet> activePixels = new HashMap<>();
  private final PatchLayer layer;
  private final Crs crs;
  private int count;
  private double hectares;
  private double activeHectares;
  private double columns;
  private double rows;

  ConnectedShape(PatchLayer layer, Crs crs) {
    this.layer = layer;
    this.crs = crs;
  }

  void add(PatchSurvey.PieceRef piece, List<PatchMember> members, TileContent.Label label) {
    pieces.add(piece);
    label.patches().forEach((id, own) -> formerly.merge(id, own, Integer::sum));
    BitSet all = pixels.computeIfAbsent(piece.tile(), tile -> new BitSet());
    BitSet active = activePixels.computeIfAbsent(piece.tile(), tile -> new BitSet());
    for (PatchMember member : members) {
      figures.add(member, piece.tile());
      all.set(member.index());
      if (!member.ended()) {
        active.set(member.index());
      }
    }
  }

  private void measure(PatchTile tile, BitSet bits, BitSet active) {
    // In degrees a pixel's area changes with its row, but hardly along one.
    for (int start = 0; start < bits.length(); start += PatchTile.SIZE) {
      BitSet row = bits.get(start, start + PatchTile.SIZE);
      if (!row.isEmpty()) {
        int middle = start + PatchTile.SIZE / 2;
        double each =
            crs.hectares(
                new GridPixel(layer.grid(), tile.pixelColumn(middle), tile.pixelRow(middle)));
        hectares += each * row.cardinality();
        activeHectares += each * active.get(start, start + PatchTile.SIZE).cardinality();
      }
    }
    count += bits.cardinality();
    long columnSum = 0;
    long rowSum = 0;
    for (int index = bits.nextSetBit(0); index >= 0; index = bits.nextSetBit(index + 1)) {
      columnSum += tile.pixelColumn(index);
      rowSum += tile.pixelRow(index);
    }
    columns += columnSum;
    rows += rowSum;
  }

  /** Measures the finished shape, once. Its patch has no id yet, and is null if it is too small. */
  @Nullable Patch toPatch() {
    pixels.forEach(
        (tile, bits) -> measure(tile, bits, activePixels.getOrDefault(tile, new BitSet())));
    if (rounded(hectares) < layer.settings().minHectares()) {
      return null;
    }
    Grid grid = layer.grid();
    double[] centre =
        PatchOutline.degrees(crs, grid.x(columns / count + 0.5), grid.y(rows / count + 0.5));
    return new Patch(
        "unnamed",
        0,
        layer.monitor(),
        layer.detector(),
        layer.method(),
        activeHectares > 0 ? Patch.Status.CONFIRMED : Patch.Status.ENDED,
        null,
        LocalDate.ofEpochDay(figures.time),
        LocalDate.ofEpochDay(figures.firstSeen),
        LocalDate.ofEpochDay(figures.seed.confirmed()),
        LocalDate.ofEpochDay(figures.lastConfirmed),
        figures.seed.down() ? Alert.Direction.DECREASE : Alert.Direction.INCREASE,
        figures.magnitude(),
        count,
        rounded(hectares),
        rounded(activeHectares),
        centre[0],
        centre[1],
        grid,
        PatchOutline.of(pixels, grid, crs, centre[0]));
  }

  private static double rounded(double hectares) {
    return new BigDecimal(hectares).round(new MathContext(9)).doubleValue();
  }
}

package io.landpulse.spatial.patch;

import io.landpulse.schemas.Alert;
import io.landpulse.schemas.Grid;
import io.landpulse.schemas.GridPixel;
import io.landpulse.schemas.Patch;
import io.landpulse.spatial.geo.Crs;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A connected set of pieces, measured. It is a patch if it is large enough. */
final class ConnectedShape {
  private static final Comparator<PatchTile> TILE_ORDER =
      Comparator.comparingInt(PatchTile::row).thenComparingInt(PatchTile::column);

  final List<TilePiece> pieces;
  final MemberSummary figures = new MemberSummary();

  /** The patches that its members were in, with how many members each. */
  final Map<String, Integer> formerly = new HashMap<>();

  /** Its pixels, each once though it may have had several alerts. */
  final Map<PatchTile, BitSet> pixels = new TreeMap<>(TILE_ORDER);

  private final PatchLayer layer;
  private final Crs crs;
  private int count;
  private double hectares;
  private double activeHectares;
  private double columns;
  private double rows;

  ConnectedShape(List<TilePiece> pieces, PatchLayer layer, Crs crs) {
    this.pieces = pieces;
    this.layer = layer;
    this.crs = crs;
    Map<PatchTile, BitSet> active = new HashMap<>();
    for (TilePiece piece : pieces) {
      figures.add(piece.figures);
      piece.patches.forEach((id, members) -> formerly.merge(id, members, Integer::sum));
      pixels.computeIfAbsent(piece.tile, tile -> new BitSet()).or(piece.pixels);
      active.computeIfAbsent(piece.tile, tile -> new BitSet()).or(piece.active);
    }
    pixels.forEach((tile, bits) -> measure(tile, bits, active.getOrDefault(tile, new BitSet())));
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
    columns += bits.stream().mapToLong(tile::pixelColumn).sum();
    rows += bits.stream().mapToLong(tile::pixelRow).sum();
  }

  boolean isLargeEnough() {
    return rounded(hectares) >= layer.settings().minHectares();
  }

  Patch toPatch(String id, int revision) {
    Grid grid = layer.grid();
    double[] centre =
        PatchOutline.degrees(crs, grid.x(columns / count + 0.5), grid.y(rows / count + 0.5));
    return new Patch(
        id,
        revision,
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

package io.landpulse.model.cell;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.model.lifecycle.PixelPlace;
import io.landpulse.model.store.StateStore;
import io.landpulse.schemas.BlockKey;
import io.landpulse.schemas.Grid;
import io.landpulse.schemas.GridPixel;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds a pixel's cell by its id or its place, without a walk over the cells. All is in the keys:
 *
 * <pre>
 * 'G' u8 length, monitor, grid '/' block size           the monitor has blocks of this kind
 * 'W' u8 length, monitor, i32 band, i32 lon, i32 lat, id     a pixel of events lies here
 * </pre>
 *
 * <p>Degrees are millionths from the south-west corner of the Earth; a band is 0.01 degrees of
 * latitude.
 */
public final class PixelDirectory {
  private static final Pattern SCENE_PIXEL =
      Pattern.compile("([^_]+_[^_]+)_(-?\\d{1,9})_(-?\\d{1,9})");
  private static final int BAND = 10_000;

  /** A pixel, and where it lies in its cell. */
  public record PixelInCell(CellId cell, int index) {}

  /** A pixel of events, and its distance from a place in degrees of latitude. */
  public record NearPixel(String pixel, double distance) {}

  private final StateStore store;

  public PixelDirectory(StateStore store) {
    this.store = store;
  }

  /** Null if this store has no such pixel. */
  public @Nullable PixelInCell find(String monitor, String pixel) {
    CellId single = new CellId(monitor, pixel, 1);
    if (exists(single)) {
      return new PixelInCell(single, 0);
    }
    Matcher id = SCENE_PIXEL.matcher(pixel);
    for (BlockKey kind : id.matches() ? kinds(monitor) : List.<BlockKey>of()) {
      if (kind.grid().name().equals(id.group(1))) {
        int size = kind.size();
        GridPixel at =
            new GridPixel(
                kind.grid(), Integer.parseInt(id.group(2)), Integer.parseInt(id.group(3)));
        BlockKey block = BlockKey.holding(at, size);
        CellId cell = new CellId(monitor, block.toString(), block.pixels());
        if (exists(cell)) {
          return new PixelInCell(
              cell, Math.floorMod(at.row(), size) * size + Math.floorMod(at.column(), size));
        }
      }
    }
    return null;
  }

  /** The grids on which a monitor has scenes. */
  public List<Grid> grids(String monitor) {
    return kinds(monitor).stream().map(BlockKey::grid).distinct().toList();
  }

  /** The nearest pixel of events within a hundredth of a degree each way, if any. */
  public @Nullable NearPixel nearest(String monitor, double lon, double lat) {
    int x = millionths(lon + 180);
    int y = millionths(lat + 90);
    List<NearPixel> best = new ArrayList<>();
    for (int band = Math.max(0, y / BAND - 1); band <= y / BAND + 1; band++) {
      byte[] from =
          start(CellKeys.PLACE, monitor, 8).putInt(band).putInt(Math.max(0, x - BAND)).array();
      byte[] to = start(CellKeys.PLACE, monitor, 8).putInt(band).putInt(x + BAND).array();
      store.scan(
          from,
          to,
          (key, value) -> {
            ByteBuffer in = ByteBuffer.wrap(key).position(from.length - 4);
            double east = (in.getInt() - x) * Math.cos(Math.toRadians(lat));
            int north = in.getInt() - y;
            double distance = Math.hypot(east, north) / 1e6;
            if (Math.abs(north) <= BAND && (best.isEmpty() || distance < best.get(0).distance())) {
              best.clear();
              best.add(new NearPixel(UTF_8.decode(in).toString(), distance));
            }
            return true;
          });
    }
    return best.isEmpty() ? null : best.get(0);
  }

  /** Enters a new block, or a pixel that was at {@code before} and has a new position. */
  static void enter(Cell cell, PixelPlace before) {
    if (cell.id.isBlock()) {
      BlockKey block = cell.id.block();
      byte[] kind = (block.grid() + "/" + block.size()).getBytes(UTF_8);
      cell.batch.put(
          start(CellKeys.GRID, cell.id.monitor(), kind.length).put(kind).array(), CellKeys.MARK);
      return;
    }
    byte[] old = placeKey(cell.id, before);
    byte[] now = placeKey(cell.id, cell.extent.place(cell.id.id()));
    if (old != null) {
      cell.batch.delete(old);
    }
    if (now != null) {
      cell.batch.put(now, CellKeys.MARK);
    }
  }

  /** Removes the entry of a pixel that is being deleted. */
  static void remove(Cell cell, StateStore store) {
    byte[] key = placeKey(cell.id, cell.extent.place(cell.id.id()));
    if (key != null) {
      store.delete(key);
    }
  }

  private static byte @Nullable [] placeKey(CellId cell, PixelPlace place) {
    if (place.lon() == null || place.lat() == null) {
      return null;
    }
    byte[] id = cell.id().getBytes(UTF_8);
    int y = millionths(place.lat() + 90);
    return start(CellKeys.PLACE, cell.monitor(), 12 + id.length)
        .putInt(y / BAND)
        .putInt(millionths(place.lon() + 180))
        .putInt(y)
        .put(id)
        .array();
  }

  private List<BlockKey> kinds(String monitor) {
    byte[] prefix = start(CellKeys.GRID, monitor, 0).array();
    List<BlockKey> kinds = new ArrayList<>();
    store
        .keys(prefix)
        .forEach(
            key ->
                kinds.add(
                    BlockKey.parse(
                        new String(Arrays.copyOfRange(key, prefix.length, key.length), UTF_8)
                            + "/0/0")));
    return kinds;
  }

  private boolean exists(CellId cell) {
    return store.get(new CellKeys(cell).of(CellKeys.HEAD)) != null;
  }

  private static ByteBuffer start(byte kind, String monitor, int more) {
    byte[] prefix = CellKeys.ofMonitor(kind, monitor);
    return ByteBuffer.allocate(prefix.length + more).put(prefix);
  }

  private static int millionths(double degrees) {
    return (int) Math.round(degrees * 1e6);
  }
}

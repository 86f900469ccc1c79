package io.landpulse.app.analysis.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.model.engine.ByteStore;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.AlertJson;
import io.landpulse.schemas.Grid;
import io.landpulse.schemas.GridPixel;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Patch;
import io.landpulse.schemas.PatchJson;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The highest revision of each alert and patch, in a store. They come out in an order that does not
 * depend on how they came in: alerts tile by tile, which suits painting them.
 *
 * <pre>
 * a detector grid tile-row tile-column row column id     i32 revision, then JSON if it stands
 * a detector pixel id                                    the same, for a pixel of a table
 * p detector grid id                                     the same, for a patch
 * </pre>
 */
final class LatestRevisions {
  private static final int PAGE_BYTES = 1 << 20;

  private interface Parser<T> {
    T read(byte[] json) throws InvalidEventException;
  }

  private final ByteStore store;

  LatestRevisions(ByteStore store) {
    this.store = store;
  }

  void put(Alert alert, boolean stands) {
    GridPixel at = alert.onGrid();
    byte[] key =
        at == null
            ? key("a", alert.detector(), alert.pixel(), alert.id())
            : key(
                "a",
                alert.detector(),
                at.grid().name(),
                sortable(
                    Math.floorDiv(at.row(), TiledRasters.SIDE),
                    Math.floorDiv(at.column(), TiledRasters.SIDE)),
                sortable(at.row(), at.column()),
                alert.id());
    put(key, alert.revision(), stands ? AlertJson.write(alert) : new byte[0]);
  }

  void put(Patch patch, boolean stands) {
    put(
        key("p", patch.detector(), patch.grid().name(), patch.id()),
        patch.revision(),
        stands ? PatchJson.write(patch) : new byte[0]);
  }

  void alerts(String detector, Consumer<Alert> sink) {
    each(key("a", detector), AlertJson::read, sink);
  }

  /** The standing patches on one grid or, with null, on all. */
  void patches(String detector, @Nullable Grid grid, Consumer<Patch> sink) {
    each(
        grid == null ? key("p", detector) : key("p", detector, grid.name()), PatchJson::read, sink);
  }

  private void put(byte[] key, int revision, byte[] json) {
    byte[] known = store.get(key);
    if (known == null || ByteBuffer.wrap(known).getInt() <= revision) {
      store.put(
          key, ByteBuffer.allocate(Integer.BYTES + json.length).putInt(revision).put(json).array());
    }
  }

  // The store is read in pages, since the sink may write to it, which a scan's visitor must not.
  private <T> void each(byte[] prefix, Parser<T> parser, Consumer<T> sink) {
    byte[] end = Arrays.copyOf(prefix, prefix.length + 1);
    end[prefix.length] = (byte) 0xFF;
    for (var page = page(prefix, end); !page.isEmpty(); ) {
      for (Map.Entry<byte[], byte[]> entry : page) {
        byte[] value = entry.getValue();
        if (value.length > Integer.BYTES) {
          sink.accept(parse(parser, Arrays.copyOfRange(value, Integer.BYTES, value.length)));
        }
      }
      byte[] last = page.get(page.size() - 1).getKey();
      page = page(Arrays.copyOf(last, last.length + 1), end);
    }
  }

  private List<Map.Entry<byte[], byte[]>> page(byte[] from, byte[] to) {
    List<Map.Entry<byte[], byte[]>> page = new ArrayList<>();
    int[] bytes = {0};
    store.scan(
        from,
        to,
        (key, value) -> {
          page.add(Map.entry(key, value));
          bytes[0] += key.length + value.length;
          return bytes[0] < PAGE_BYTES;
        });
    return page;
  }

  private static <T> T parse(Parser<T> parser, byte[] json) {
    try {
      return parser.read(json);
    } catch (InvalidEventException e) {
      throw new IllegalStateException("a record that was just written cannot be read", e);
    }
  }

  private static byte[] key(String... parts) {
    return (String.join("\0", parts) + "\0").getBytes(UTF_8);
  }

  /** Text of a fixed length that sorts as the pair of numbers does. */
  private static String sortable(int first, int second) {
    return Long.toHexString((1L << 32) + (1L << 31) + first)
        + Long.toHexString((1L << 32) + (1L << 31) + second);
  }
}

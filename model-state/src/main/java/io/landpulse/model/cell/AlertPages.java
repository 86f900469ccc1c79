package io.landpulse.model.cell;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;
import io.landpulse.model.lifecycle.AlertState;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The last record of each of a cell's alerts. A record of the store costs far more than its bytes,
 * so alerts that opened on one day at nearby pixels share a page:
 *
 * <pre>
 * each alert: varint pixel, varint revision, text method, i32 hash of the position sent, AlertState
 * </pre>
 */
public final class AlertPages {
  // A full page is about 60 kB.
  static final int PAGE_PIXELS = 1024;

  /** What identifies an alert within its cell. */
  public record Slot(String detector, int pixel, int opened) {
    static final Comparator<Slot> ORDER =
        Comparator.comparing(Slot::detector)
            .thenComparingInt(Slot::pixel)
            .thenComparingInt(Slot::opened);

    private Slot page() {
      return new Slot(detector, pixel - pixel % PAGE_PIXELS, opened);
    }
  }

  record Entry(int revision, String method, int position, AlertState state) {}

  private final Cell cell;
  private final Map<Slot, Map<Integer, Entry>> changed = new HashMap<>();

  AlertPages(Cell cell) {
    this.cell = cell;
  }

  /** Sends an alert's next revision to its page, and returns the number of that revision. */
  int revise(Slot slot, String method, int position, AlertState state) {
    Map<Integer, Entry> page = open(slot.page());
    Entry before = page.get(slot.pixel());
    int revision =
        1 + (before == null ? cell.home.revisionFloor(cell.id.monitor()) : before.revision());
    page.put(slot.pixel(), new Entry(revision, method, position, state));
    cell.alerted = true;
    return revision;
  }

  void forget(Slot slot) {
    open(slot.page()).remove(slot.pixel());
  }

  /** Visits every alert, a page at a time. The visitor must not change any. */
  void forEach(BiConsumer<Slot, Entry> visitor) {
    if (cell.alerted) {
      cell.batch.scan(
          cell.keys.of(CellKeys.ALERT),
          (key, value) -> {
            Slot page = cell.decoding(() -> cell.keys.slotOf(key));
            if (!changed.containsKey(page)) {
              visit(page, decode(value), visitor);
            }
            return true;
          });
    }
    changed.forEach((page, entries) -> visit(page, entries, visitor));
  }

  private static void visit(
      Slot page, Map<Integer, Entry> entries, BiConsumer<Slot, Entry> visitor) {
    entries.forEach(
        (pixel, entry) -> visitor.accept(new Slot(page.detector(), pixel, page.opened()), entry));
  }

  /** Adds the changed pages to the cell's batch. */
  void save() {
    changed.forEach(
        (page, entries) -> {
          if (entries.isEmpty()) {
            cell.batch.delete(cell.keys.alert(page));
            return;
          }
          ByteWriter out = new ByteWriter(64 * entries.size());
          entries.forEach(
              (pixel, entry) -> {
                out.varint(pixel).varint(entry.revision()).text(entry.method());
                entry.state().write(out.i32(entry.position()));
              });
          cell.batch.put(cell.keys.alert(page), out.toBytes());
        });
  }

  private Map<Integer, Entry> open(Slot page) {
    return changed.computeIfAbsent(
        page, p -> decode(cell.alerted ? cell.batch.get(cell.keys.alert(p)) : null));
  }

  private Map<Integer, Entry> decode(byte @Nullable [] bytes) {
    Map<Integer, Entry> entries = new LinkedHashMap<>();
    if (bytes == null) {
      return entries;
    }
    return cell.decoding(
        () -> {
          for (ByteReader in = new ByteReader(bytes); in.hasMore(); ) {
            entries.put(
                Objects.checkIndex((int) in.varint(), cell.id.pixels()),
                new Entry((int) in.varint(), in.text(), in.i32(), AlertState.read(in)));
          }
          return entries;
        });
  }
}

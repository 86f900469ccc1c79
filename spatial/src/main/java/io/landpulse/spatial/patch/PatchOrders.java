package io.landpulse.spatial.patch;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;
import io.landpulse.model.store.VersionedRecords;
import io.landpulse.schemas.Patch;
import io.landpulse.spatial.patch.PatchSurvey.PieceRef;
import io.landpulse.spatial.patch.TileContent.Label;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The writes that follow from a {@link PatchNaming}, as small orders. Those that do not fit in one
 * step are stored, and carried out before anything else changes the layer.
 *
 * <pre>
 * u8 1, text id, bytes JSON                     send the patch if it has changed
 * u8 2, text id, text heir or ""                close the patch
 * u8 3, i32 column, i32 row, varint count of    label a tile's pieces, and note which patches have
 *   (varint piece, varint members, text id      come into it or left it
 *   or ""), then the texts of the former ids
 * </pre>
 */
final class PatchOrders {
  private static final int PUBLISH = 1;
  private static final int CLOSE = 2;
  private static final int LABEL = 3;

  // Effort is counted in bytes read and written, and an order costs this much beside its own.
  private static final int EFFORT_AN_ORDER = 1000;
  private static final int EFFORT_A_STEP = 2_000_000;
  private static final int EFFORT_A_LABEL = 10;
  private static final int EFFORT_A_PIXEL = 50;
  private static final int ORDERS_A_RECORD = 200;
  private static final int BYTES_A_RECORD = 500_000;

  private final VersionedRecords records;
  private final PatchRecords patches;
  private final long layer;
  private final Consumer<Patch> out;
  private long effort;

  PatchOrders(VersionedRecords records, long layer, Consumer<Patch> out) {
    this.records = records;
    this.layer = layer;
    this.out = out;
    patches = new PatchRecords(records);
  }

  static byte[] publish(String id, byte[] drawn) {
    return order(PUBLISH).text(id).bytes(drawn).toBytes();
  }

  static byte[] close(String id, @Nullable String heir) {
    return order(CLOSE).text(id).text(heir == null ? "" : heir).toBytes();
  }

  static byte[] label(PatchTile tile, Map<PieceRef, String> ids, List<String> former) {
    ByteWriter order = order(LABEL).i32(tile.column()).i32(tile.row()).varint(ids.size());
    ids.forEach((piece, id) -> order.varint(piece.number()).varint(piece.members()).text(id));
    former.forEach(order::text);
    return order.toBytes();
  }

  private static ByteWriter order(int kind) {
    return new ByteWriter(64).u8(kind);
  }

  /** Carries out a step's worth of new orders, and stores the rest. */
  void begin(List<byte[]> orders) {
    int next = 0;
    while (next < orders.size() && effort < EFFORT_A_STEP) {
      carryOut(orders.get(next++));
    }
    for (long turn = 0; next < orders.size(); turn++) {
      ByteWriter record = new ByteWriter(BYTES_A_RECORD / 100);
      int bytes = 0;
      int end = Math.min(orders.size(), next + ORDERS_A_RECORD);
      for (; next < end && bytes < BYTES_A_RECORD; next++) {
        record.bytes(orders.get(next));
        bytes += orders.get(next).length;
      }
      records.put(
          PatchKeys.inTurn(PatchKeys.ORDERS, layer, turn), own -> own.rest(record.toBytes()));
    }
  }

  /** Carries out a step's worth of the orders in a record. */
  void goOn(byte[] key) {
    ByteReader orders = new ByteReader(records.require(key, ByteReader::rest));
    while (orders.hasMore() && effort < EFFORT_A_STEP) {
      carryOut(orders.bytes());
    }
    if (orders.hasMore()) {
      records.put(key, own -> own.rest(orders.rest()));
    } else {
      records.delete(key);
    }
  }

  private void carryOut(byte[] bytes) {
    effort += EFFORT_AN_ORDER + bytes.length;
    ByteReader order = new ByteReader(bytes);
    switch (order.u8()) {
      case PUBLISH -> sendIfChanged(order.text(), order.bytes());
      case CLOSE -> sendClosed(order.text(), order.text());
      case LABEL -> relabel(new PatchTile(order.i32(), order.i32()), order);
      default -> throw records.damaged("an order is not known");
    }
  }

  private void sendIfChanged(String id, byte[] drawn) {
    Patch last = patches.last(PatchKeys.key(PatchKeys.PATCH, layer, id));
    int revision = last == null ? patches.forgottenRevision(layer) : last.revision();
    Patch now = patches.named(drawn, id, revision);
    if (!now.equals(last)) {
      send(now.next());
    }
    records.delete(PatchKeys.key(PatchKeys.STALE_PATCH, layer, id));
  }

  private void sendClosed(String id, String heir) {
    Patch last = patches.require(layer, id);
    effort += Math.min((long) EFFORT_A_PIXEL * last.pixels(), PatchOutline.MOST_BYTES);
    send(last.closed(heir.isEmpty() ? null : heir));
    records.delete(PatchKeys.key(PatchKeys.STALE_PATCH, layer, id));
  }

  private void send(Patch patch) {
    patches.keep(layer, patch);
    out.accept(patch);
  }

  private void relabel(PatchTile tile, ByteReader order) {
    TileRecords tiles = new TileRecords(records, layer);
    List<Label> labels = tiles.labels(tile);
    effort += (long) EFFORT_A_LABEL * labels.size();
    Set<String> arrived = new HashSet<>();
    boolean changed = false;
    for (int count = order.count(); count > 0; count--) {
      int piece = (int) order.varint();
      int members = (int) order.varint();
      String id = order.text();
      Label now = new Label(false, id.isEmpty() ? Map.of() : Map.of(id, members));
      changed |= !now.equals(labels.set(piece, now));
      arrived.addAll(now.patches().keySet());
    }
    if (changed) {
      tiles.writeLabels(tile, labels);
    }
    while (order.hasMore()) {
      String former = order.text();
      if (!arrived.remove(former)) {
        records.delete(placeKey(former, tile));
      }
    }
    arrived.forEach(id -> records.mark(placeKey(id, tile)));
  }

  private byte[] placeKey(String id, PatchTile tile) {
    return PatchKeys.with(PatchKeys.key(PatchKeys.PATCH_TILE, layer, id), tile);
  }
}

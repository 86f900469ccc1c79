package io.landpulse.spatial.patch;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.model.engine.ByteStore;
import io.landpulse.model.engine.CheckedStore;
import io.landpulse.model.store.RecordFormat;
import io.landpulse.model.store.VersionedRecords;
import java.nio.ByteBuffer;

/**
 * The keys of the patches' records in a store. Keys are big-endian; a value starts with the
 * version, 1, and ends in the checksum of {@link CheckedStore}.
 *
 * <pre>
 * 'Y' i64 layer                          a PatchLayer
 * 'D' layer tile, i64 turn               changes not yet in the tile, each an i64 alert, varint count
 *                                        and the Members that it now gives; turn 0 redraws the tile
 * 'M' layer tile, i16 part               a tile's members: varint piece, PatchMember
 * 'C' layer tile                         its pieces: u8 stale, varint count, (text patch, varint)
 * 'U' layer tile                         the tile has stale pieces
 * 'V' layer id                           the patch has lost or changed members
 * 'R' layer id                           a patch's last record, as JSON
 * 'T' layer id, tile                     the patch has a piece in the tile
 * 'A' layer                              its patches are being sent again, from this key on
 * 'B' layer                              its tiles are being marked for redrawing, from this key on
 * 'X' layer                              it is being removed: i64 the first turn of a later monitor,
 *                                        and the key to go on from
 * 'P' layer, i64 turn                    PatchOrders that are still to be carried out, each as bytes
 * 'Q' i64 hash of a monitor, alert id    an alert that could not be noted, as JSON
 * 'N'                                    i64 a turn that no delta has reached
 * 'F' layer                              i32 the highest revision that was removed with it
 * </pre>
 */
final class PatchKeys {
  static final byte LAYER = 'Y';
  static final byte DELTA = 'D';
  static final byte MEMBERS = 'M';
  static final byte PIECES = 'C';
  static final byte STALE_TILE = 'U';
  static final byte STALE_PATCH = 'V';
  static final byte PATCH = 'R';
  static final byte PATCH_TILE = 'T';
  static final byte REPUBLISH = 'A';
  static final byte REMOVE = 'X';
  static final byte FORGOTTEN = 'F';
  static final byte REDRAW = 'B';
  static final byte ORDERS = 'P';
  static final byte KEPT_ALERT = 'Q';
  static final byte TURNS = 'N';

  private static final int PREFIX = 9;

  private PatchKeys() {}

  static VersionedRecords open(ByteStore store) {
    return new VersionedRecords(
        new CheckedStore(store), new RecordFormat(1, 1), "state of the patches");
  }

  static byte[] key(byte kind, long layer) {
    return ByteBuffer.allocate(PREFIX).put(kind).putLong(layer).array();
  }

  static byte[] key(byte kind, long layer, PatchTile tile) {
    return with(key(kind, layer), tile);
  }

  static byte[] key(byte kind, long layer, String id) {
    byte[] text = id.getBytes(UTF_8);
    return ByteBuffer.allocate(PREFIX + text.length).put(kind).putLong(layer).put(text).array();
  }

  static byte[] with(byte[] key, PatchTile tile) {
    return ByteBuffer.allocate(key.length + 8)
        .put(key)
        .putInt(tile.column())
        .putInt(tile.row())
        .array();
  }

  static byte[] part(long layer, PatchTile tile, int part) {
    return ByteBuffer.allocate(PREFIX + 10)
        .put(key(MEMBERS, layer, tile))
        .putShort((short) part)
        .array();
  }

  static byte[] delta(long layer, PatchTile tile, long turn) {
    return ByteBuffer.allocate(PREFIX + 16).put(key(DELTA, layer, tile)).putLong(turn).array();
  }

  static byte[] inTurn(byte kind, long layer, long turn) {
    return ByteBuffer.allocate(PREFIX + 8).put(key(kind, layer)).putLong(turn).array();
  }

  static long layerOf(byte[] key) {
    return ByteBuffer.wrap(key).getLong(1);
  }

  static PatchTile tileOf(byte[] key) {
    return tileAt(key, PREFIX);
  }

  static PatchTile tileAt(byte[] key, int at) {
    ByteBuffer in = ByteBuffer.wrap(key);
    return new PatchTile(in.getInt(at), in.getInt(at + 4));
  }

  static long turnOf(byte[] deltaKey) {
    return ByteBuffer.wrap(deltaKey).getLong(PREFIX + 8);
  }

  static String idOf(byte[] key) {
    return new String(key, PREFIX, key.length - PREFIX, UTF_8);
  }
}

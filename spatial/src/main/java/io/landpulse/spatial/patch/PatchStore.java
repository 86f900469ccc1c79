package io.landpulse.spatial.patch;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;
import io.landpulse.model.engine.ByteStore;
import io.landpulse.model.engine.CheckedStore;
import io.landpulse.model.engine.StateFormatException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The patches' part of a store. Keys are big-endian; a value starts with the version, 1, and ends
 * in the checksum of {@link CheckedStore}.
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
 * </pre>
 */
final class PatchStore {
  static final byte LAYER = 'Y';
  static final byte DELTA = 'D';
  static final byte MEMBERS = 'M';
  static final byte PIECES = 'C';
  static final byte STALE_TILE = 'U';
  static final byte STALE_PATCH = 'V';
  static final byte PATCH = 'R';
  static final byte PATCH_TILE = 'T';

  private static final int VERSION = 1;
  private static final int PREFIX = 9;
  private static final int LONGEST_KEY = 64;

  private final ByteStore store;

  PatchStore(ByteStore store) {
    this.store = new CheckedStore(store);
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

  /** A value, decoded from past its version; null if there is none. */
  <T> @Nullable T read(byte[] key, Function<ByteReader, T> decoder) {
    byte[] value = store.get(key);
    if (value == null) {
      return null;
    }
    ByteReader in = new ByteReader(value);
    if (!in.hasMore() || in.u8() != VERSION) {
      throw new StateFormatException(
          "the stored patches are damaged, or a newer release of landpulse wrote them", null);
    }
    try {
      return decoder.apply(in);
    } catch (BufferUnderflowException | IllegalArgumentException | IndexOutOfBoundsException e) {
      throw new StateFormatException(
          "the stored patches are damaged: a record of kind " + (char) key[0] + " is unreadable",
          e);
    }
  }

  static StateFormatException damaged(String how) {
    return new StateFormatException("the stored patches are damaged: " + how, null);
  }

  void put(byte[] key, Consumer<ByteWriter> writer) {
    ByteWriter out = new ByteWriter(64).u8(VERSION);
    writer.accept(out);
    store.put(key, out.toBytes());
  }

  void mark(byte[] key) {
    put(key, out -> {});
  }

  void delete(byte[] key) {
    store.delete(key);
  }

  /** The keys that start with a prefix. */
  List<byte[]> keys(byte[] prefix) {
    return keys(prefix, prefix, Integer.MAX_VALUE);
  }

  /** The first of those keys, from {@code from} on. */
  List<byte[]> keys(byte[] prefix, byte[] from, int most) {
    byte[] last = Arrays.copyOf(prefix, LONGEST_KEY);
    Arrays.fill(last, prefix.length, last.length, (byte) 0xFF);
    List<byte[]> keys = new ArrayList<>();
    store.scan(from, last, (key, value) -> keys.add(key) && keys.size() < most);
    return keys;
  }
}

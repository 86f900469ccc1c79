package io.landpulse.model.engine;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The keys of the store. Numbers are big-endian, so that keys sort by them. Every value ends in the
 * checksum of {@link CheckedStore}.
 *
 * <pre>
 * cell = u8 length, monitor, u16 length, id, u16 pixels          (text is UTF-8)
 * 'H' cell                                         the head: see Cell
 * 'L' cell i32 chunk  u16 part                     a chunk of the log: see Log
 * 'S' cell            u16 part                     a block's snapshot: see Tracks
 * 'B' cell            u16 part                     the snapshot from which a replay starts
 * 'A' cell u8 length, detector, u16 first pixel, i32 opened     a page of alerts: see Sent
 * 'P' cell                                         a replay is pending
 * 'F'                                              the settings in force: see Recompute
 * 'I' monitor                                      the totals over its cells: see Inventory
 * 'G', 'W'                                         where pixels are: see Directory
 * </pre>
 */
final class Keys {
  static final byte HEAD = 'H';
  static final byte LOG = 'L';
  static final byte SNAPSHOT = 'S';
  static final byte BASE = 'B';
  static final byte ALERT = 'A';
  static final byte PENDING = 'P';
  static final byte SETTINGS = 'F';
  static final byte INVENTORY = 'I';
  static final byte GRID = 'G';
  static final byte PLACE = 'W';

  private final byte[] cell;

  Keys(CellKey key) {
    byte[] monitor = key.monitor().getBytes(StandardCharsets.UTF_8);
    byte[] id = key.id().getBytes(StandardCharsets.UTF_8);
    cell =
        ByteBuffer.allocate(5 + monitor.length + id.length)
            .put((byte) monitor.length)
            .put(monitor)
            .putShort((short) id.length)
            .put(id)
            .putShort((short) key.pixels())
            .array();
  }

  /** The cell of a key that a replay reads; null for any other, such as one of the owner's. */
  static @Nullable CellKey replayedCellOf(byte[] key) {
    byte kind = key.length == 0 ? 0 : key[0];
    return kind == HEAD || kind == LOG || kind == BASE ? cellOf(key) : null;
  }

  /** The cell that any key belongs to. */
  static CellKey cellOf(byte[] key) {
    ByteBuffer in = ByteBuffer.wrap(key, 1, key.length - 1);
    String monitor = text(in, in.get() & 0xFF);
    String id = text(in, in.getShort() & 0xFFFF);
    return new CellKey(monitor, id, in.getShort() & 0xFFFF);
  }

  static byte[] inventory(String monitor) {
    return ((char) INVENTORY + monitor).getBytes(StandardCharsets.UTF_8);
  }

  byte[] of(byte kind) {
    return start(kind, 0).array();
  }

  byte[] chunk(int number) {
    return start(LOG, 4).putInt(number).array();
  }

  byte[] alert(Sent.Slot slot) {
    byte[] detector = slot.detector().getBytes(StandardCharsets.UTF_8);
    return start(ALERT, 7 + detector.length)
        .put((byte) detector.length)
        .put(detector)
        .putShort((short) slot.pixel())
        .putInt(slot.opened())
        .array();
  }

  Sent.Slot slotOf(byte[] key) {
    ByteBuffer in = ByteBuffer.wrap(key).position(1 + cell.length);
    return new Sent.Slot(text(in, in.get() & 0xFF), in.getShort() & 0xFFFF, in.getInt());
  }

  static byte[] part(byte[] key, int number) {
    return ByteBuffer.allocate(key.length + 2).put(key).putShort((short) number).array();
  }

  /** A bound above every key with this prefix, since what follows one is a length under 255. */
  static byte[] after(byte[] prefix) {
    byte[] bound = Arrays.copyOf(prefix, prefix.length + 1);
    bound[prefix.length] = (byte) 0xFF;
    return bound;
  }

  private ByteBuffer start(byte kind, int more) {
    return ByteBuffer.allocate(1 + cell.length + more).put(kind).put(cell);
  }

  private static String text(ByteBuffer in, int length) {
    byte[] bytes = new byte[length];
    in.get(bytes);
    return new String(bytes, StandardCharsets.UTF_8);
  }
}

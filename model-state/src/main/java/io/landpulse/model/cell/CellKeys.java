package io.landpulse.model.cell;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The keys of the store. Numbers are big-endian, so that keys sort by them. Every value ends in the
 * checksum of {@code CheckedStore}.
 *
 * <pre>
 * cell = u8 length, monitor, u16 length, id, u16 pixels          (text is UTF-8)
 * 'H' cell                                         the head: see Cell
 * 'L' cell i32 chunk  u16 part                     a chunk of the log: see Log
 * 'S' cell            u16 part                     a block's snapshot: see CellTracks
 * 'B' cell            u16 part                     the snapshot from which a replay starts
 * 'A' cell u8 length, detector, u16 first pixel, i32 opened     a page of alerts: see AlertPages
 * 'P' cell                                         a replay is pending: see PendingMark
 * 'F'                                              the settings in force: see RecomputeWalk
 * 'N'                                              what the fingerprints of release 1 stand for: see FingerprintAliases
 * 'J'                                              a walk over a monitor's cells: see ChoreList
 * 'X'                                              the withdrawal of a date: see DateWithdrawals
 * 'R' monitor                                      the highest revision of its removed alerts: see CellStore
 * 'I' monitor                                      the totals over its cells: see MonitorTotals
 * 'G', 'W'                                         where pixels are: see PixelDirectory
 * </pre>
 */
public final class CellKeys {
  public static final byte HEAD = 'H';
  static final byte LOG = 'L';
  static final byte SNAPSHOT = 'S';
  static final byte BASE = 'B';
  static final byte ALERT = 'A';
  public static final byte PENDING = 'P';
  public static final byte SETTINGS = 'F';
  public static final byte ALIASES = 'N';
  static final byte TOTALS = 'I';
  public static final byte CHORE = 'J';
  static final byte DATE_WITHDRAWAL = 'X';
  static final byte REVISION_FLOOR = 'R';
  static final byte GRID = 'G';
  static final byte PLACE = 'W';

  /** The value of a record whose key says it all: nothing but the version, 1. */
  static final byte[] MARK = {1};

  /** The kinds of record whose keys name a cell. */
  static final List<Byte> KINDS_OF_A_CELL = List.of(HEAD, LOG, SNAPSHOT, BASE, ALERT, PENDING);

  private final byte[] cell;

  public CellKeys(CellId key) {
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
  public static @Nullable CellId replayedCellOf(byte[] key) {
    byte kind = key.length == 0 ? 0 : key[0];
    return kind == HEAD || kind == LOG || kind == BASE ? cellOf(key) : null;
  }

  /** The cell that any key belongs to. */
  public static CellId cellOf(byte[] key) {
    ByteBuffer in = ByteBuffer.wrap(key, 1, key.length - 1);
    String monitor = text(in, in.get() & 0xFF);
    String id = text(in, in.getShort() & 0xFFFF);
    return new CellId(monitor, id, in.getShort() & 0xFFFF);
  }

  /** Whether a key is that of the record which the replay of any cell may read. */
  public static boolean isSharedByReplays(byte[] key) {
    return key.length == 1 && key[0] == ALIASES;
  }

  public static byte[] totals(String monitor) {
    return ((char) TOTALS + monitor).getBytes(UTF_8);
  }

  /** What the keys of one kind start with for a monitor, where its name has a length before it. */
  public static byte[] ofMonitor(byte kind, String monitor) {
    byte[] name = monitor.getBytes(UTF_8);
    return ByteBuffer.allocate(2 + name.length).put(kind).put((byte) name.length).put(name).array();
  }

  public byte[] of(byte kind) {
    return start(kind, 0).array();
  }

  byte[] chunk(int number) {
    return start(LOG, 4).putInt(number).array();
  }

  byte[] alert(AlertPages.Slot slot) {
    byte[] detector = slot.detector().getBytes(StandardCharsets.UTF_8);
    return start(ALERT, 7 + detector.length)
        .put((byte) detector.length)
        .put(detector)
        .putShort((short) slot.pixel())
        .putInt(slot.opened())
        .array();
  }

  AlertPages.Slot slotOf(byte[] key) {
    ByteBuffer in = ByteBuffer.wrap(key).position(1 + cell.length);
    return new AlertPages.Slot(text(in, in.get() & 0xFF), in.getShort() & 0xFFFF, in.getInt());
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

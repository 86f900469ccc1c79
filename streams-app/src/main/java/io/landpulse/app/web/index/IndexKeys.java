package io.landpulse.app.web.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.model.codec.Hashes;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.locationtech.jts.geom.Envelope;

/**
 * The keys of the index, big-endian. It is a cache of the topics: a new layout needs only a new
 * {@link #LAYOUT}, and is then built afresh.
 *
 * <pre>
 * 'f' kind id                                    the record
 * 's' kind u8 level, i32 group, i64 cell, id     by place; the level fits the size of its box
 * 't' kind i32 group, i32 day, id                by date
 * 'k' kind i64 hash of subject, i32 group, id    a summary, by region
 * 'p' kind i64 hash of pixel, id                 an alert, by pixel; it has no value
 * 'c' kind u8 level, i32 group, i64 cell, i32 day     the count of alerts in a cell and dekad
 * 'g' kind i32 group                             monitor, detector and status, on three lines
 * 'o' kind i32 partition                         the next offset to read
 * </pre>
 *
 * <p>The value of 's', 't' and 'k' is the first and last day and the box, enough to filter on.
 */
final class IndexKeys {
  static final int LAYOUT = 3;
  static final byte RECORD = 'f';
  static final byte PLACE = 's';
  static final byte DATE = 't';
  static final byte SUBJECT = 'k';
  static final byte PIXEL = 'p';
  static final byte COUNT = 'c';
  static final byte GROUP = 'g';
  static final byte OFFSET = 'o';

  /** The levels that boxes are filed under, and those that alerts are counted at. */
  static final List<Integer> BOX_LEVELS = List.of(0, 4, 6, 8, 10, 12, 14, 16);

  static final List<Integer> COUNT_LEVELS = List.of(5, 7, 9, 11, 13, 15, 17, 19);

  private static final int DAY_SHIFT = 1 << 24;

  private IndexKeys() {}

  static byte[] record(ResultCollection kind, String id) {
    return withId(new byte[] {RECORD, kind.code}, id);
  }

  static byte[] numbered(byte family, ResultCollection kind, int number) {
    return start(family, kind, 4).putInt(number).array();
  }

  static byte[] place(byte family, ResultCollection kind, int level, int group, long cell) {
    return start(family, kind, 13).put((byte) level).putInt(group).putLong(cell).array();
  }

  static byte[] date(ResultCollection kind, int group, int day) {
    return start(DATE, kind, 8).putInt(group).putInt(day + DAY_SHIFT).array();
  }

  static byte[] subject(ResultCollection kind, String subject, int group) {
    return start(SUBJECT, kind, 12).putLong(Hashes.fingerprint(subject)).putInt(group).array();
  }

  /** A pixel has few alerts, so this key holds nothing that a revision would change. */
  static byte[] pixel(String pixel, String id) {
    return withId(
        start(PIXEL, ResultCollection.ALERTS, 8).putLong(Hashes.fingerprint(pixel)).array(), id);
  }

  /** The keys by date, place and subject under which a record is found. */
  static List<byte[]> lookupKeys(IndexEntry item, int group) {
    List<byte[]> keys =
        new ArrayList<>(List.of(withId(date(item.kind(), group, item.firstDay()), item.id())));
    Envelope box = item.box();
    if (!box.isNull()) {
      double size = Math.max(box.getWidth(), box.getHeight());
      int level = 0;
      for (int finer : BOX_LEVELS) {
        level = size <= ZOrderCurve.cellDegrees(finer) ? finer : level;
      }
      long cell = ZOrderCurve.cell(box.centre().x, box.centre().y, ZOrderCurve.DEEPEST);
      keys.add(withId(place(PLACE, item.kind(), level, group, cell), item.id()));
    }
    if (item.subject() != null && item.kind() != ResultCollection.ALERTS) {
      keys.add(withId(subject(item.kind(), item.subject(), group), item.id()));
    }
    return keys;
  }

  static byte[] count(int level, int group, long cell, int dekad) {
    byte[] place = place(COUNT, ResultCollection.ALERTS, level, group, cell);
    return ByteBuffer.allocate(place.length + 4).put(place).putInt(dekad + DAY_SHIFT).array();
  }

  /** A count or an offset, little-endian since RocksDB adds counts up itself. */
  static byte[] number(long value) {
    return ByteBuffer.allocate(8).order(ByteOrder.LITTLE_ENDIAN).putLong(value).array();
  }

  static long numberOf(byte[] value) {
    return ByteBuffer.wrap(value).order(ByteOrder.LITTLE_ENDIAN).getLong();
  }

  static long cellOf(byte[] countKey) {
    return ByteBuffer.wrap(countKey).getLong(7);
  }

  /** The day of a count, or of an entry by date. */
  static int dayOf(byte[] key) {
    return ByteBuffer.wrap(key).getInt(key[0] == COUNT ? 15 : 6) - DAY_SHIFT;
  }

  static String idOf(byte[] key) {
    int start = key[0] == PLACE ? 15 : key[0] == SUBJECT ? 14 : 10;
    return new String(key, start, key.length - start, UTF_8);
  }

  static byte[] datesAndBox(IndexEntry item) {
    Envelope box = item.box();
    return ByteBuffer.allocate(40)
        .putInt(item.firstDay())
        .putInt(item.lastDay())
        .putDouble(box.getMinX())
        .putDouble(box.getMaxX())
        .putDouble(box.getMinY())
        .putDouble(box.getMaxY())
        .array();
  }

  static boolean matches(byte[] datesAndBox, IndexQuery query) {
    ByteBuffer in = ByteBuffer.wrap(datesAndBox);
    if (in.getInt(0) > query.toDay() || in.getInt(4) < query.fromDay()) {
      return false;
    }
    boolean placed = in.getDouble(8) <= in.getDouble(16);
    return query.meets(
        placed
            ? new Envelope(in.getDouble(8), in.getDouble(16), in.getDouble(24), in.getDouble(32))
            : new Envelope());
  }

  private static byte[] withId(byte[] prefix, String id) {
    byte[] text = id.getBytes(UTF_8);
    byte[] key = Arrays.copyOf(prefix, prefix.length + text.length);
    System.arraycopy(text, 0, key, prefix.length, text.length);
    return key;
  }

  private static ByteBuffer start(byte family, ResultCollection kind, int more) {
    return ByteBuffer.allocate(2 + more).put(family).put(kind.code);
  }
}

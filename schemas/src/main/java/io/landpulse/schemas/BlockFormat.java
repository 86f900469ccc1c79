package io.landpulse.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.schemas.InvalidEventException.Reason;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Block} as bytes. Numbers are little-endian; a text is a u16 length and UTF-8.
 *
 * <pre>
 * 'L' 'P' 'B', u8 version 1
 * text monitor (empty if left out), text key (see BlockKey)
 * i32 days since 1970-01-01, i64 revision
 * mask covered, mask excluded: u8 0 for no pixel, 1 for all, or 2 and a bit each, lowest first
 * u8 bands; for each, text name and a Plane, row by row from the top left
 * </pre>
 */
public final class BlockFormat {
  private static final byte[] MAGIC = {'L', 'P', 'B'};
  private static final int VERSION = 1;
  private static final int NONE = 0;
  private static final int ALL = 1;
  private static final int SOME = 2;

  private BlockFormat() {}

  /** The most bytes that a block of this size and so many bands can take. */
  public static long mostBytes(int size, int bands) {
    long pixels = (long) size * size;
    return 1024 + 2 * (pixels / 8 + 2) + bands * (4L * Limits.NAME_LENGTH + 19 + 4 * pixels);
  }

  public static byte[] write(Block block) {
    int pixels = block.key().pixels();
    byte[] monitor = block.monitor() == null ? new byte[0] : block.monitor().getBytes(UTF_8);
    byte[] key = block.key().toString().getBytes(UTF_8);
    byte[] covered = mask(block.covered(), pixels);
    byte[] excluded = mask(block.excluded(), pixels);
    Map<String, Plane> bands = new TreeMap<>(block.bands());
    if (bands.size() > Limits.BANDS) {
      throw new IllegalArgumentException("a block has at most " + Limits.BANDS + " bands");
    }
    int size = 21 + monitor.length + key.length + covered.length + excluded.length;
    for (Map.Entry<String, Plane> band : bands.entrySet()) {
      size += 2 + band.getKey().getBytes(UTF_8).length + band.getValue().bytes();
    }
    ByteBuffer out = ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
    out.put(MAGIC).put((byte) VERSION);
    putText(out, monitor);
    putText(out, key);
    out.putInt((int) block.time().toEpochDay()).putLong(block.revision());
    out.put(covered).put(excluded).put((byte) bands.size());
    bands.forEach(
        (name, plane) -> {
          putText(out, name.getBytes(UTF_8));
          plane.write(out);
        });
    return out.array();
  }

  /** Whether bytes start as a block does. JSON never does. */
  public static boolean isBlock(byte @Nullable [] bytes) {
    return bytes != null
        && bytes.length > MAGIC.length
        && Arrays.equals(bytes, 0, MAGIC.length, MAGIC, 0, MAGIC.length);
  }

  public static Block read(byte @Nullable [] bytes) throws InvalidEventException {
    if (bytes == null) {
      throw new InvalidEventException(Reason.TOMBSTONE, "the record has no value");
    }
    if (bytes.length > Limits.BLOCK_BYTES) {
      throw new InvalidEventException(
          Reason.TOO_LARGE,
          "the block has " + bytes.length + " bytes; the limit is " + Limits.BLOCK_BYTES);
    }
    if (!isBlock(bytes)) {
      throw new InvalidEventException(Reason.MALFORMED, "not a block: it does not start with LPB");
    }
    ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).position(MAGIC.length);
    int version = in.get() & 0xFF;
    if (version != VERSION) {
      throw new InvalidEventException(
          Reason.MALFORMED,
          "the block has version " + version + ", and this release reads " + VERSION);
    }
    try {
      return fields(in);
    } catch (BufferUnderflowException e) {
      throw new InvalidEventException(
          Reason.MALFORMED, "the block ends early, after " + bytes.length + " bytes");
    } catch (NumberFormatException e) {
      throw new InvalidEventException(Reason.INVALID_FIELD, "the block's key has a bad number");
    } catch (IllegalArgumentException e) {
      throw new InvalidEventException(Reason.INVALID_FIELD, String.valueOf(e.getMessage()));
    }
  }

  private static Block fields(ByteBuffer in) throws InvalidEventException {
    String monitor = text(in, "monitor", Limits.NAME_LENGTH);
    BlockKey key = BlockKey.parse(text(in, "the key", 512));
    LocalDate time = LocalDate.ofEpochDay(in.getInt());
    long revision = in.getLong();
    if (revision < 0) {
      throw new IllegalArgumentException("revision is negative");
    }
    BitSet covered = mask(in, key.pixels());
    BitSet excluded = mask(in, key.pixels());
    int count = in.get() & 0xFF;
    if (count > Limits.BANDS) {
      throw new InvalidEventException(
          Reason.TOO_LARGE, "the block has " + count + " bands; the limit is " + Limits.BANDS);
    }
    Map<String, Plane> bands = new TreeMap<>();
    for (int b = 0; b < count; b++) {
      String name = text(in, "a band's name", Limits.NAME_LENGTH).toLowerCase(Locale.ROOT);
      if (name.isEmpty() || bands.put(name, Plane.read(in, key.pixels())) != null) {
        throw new IllegalArgumentException("band " + (b + 1) + " has no name, or one used before");
      }
    }
    if (in.hasRemaining()) {
      throw new InvalidEventException(
          Reason.MALFORMED, in.remaining() + " bytes follow the block's last band");
    }
    return new Block(
        monitor.isEmpty() ? null : monitor, key, time, revision, bands, covered, excluded);
  }

  private static byte[] mask(BitSet bits, int pixels) {
    if (bits.isEmpty() || bits.cardinality() == pixels) {
      return new byte[] {(byte) (bits.isEmpty() ? NONE : ALL)};
    }
    return ByteBuffer.allocate(1 + (pixels + 7) / 8)
        .put((byte) SOME)
        .put(bits.toByteArray())
        .array();
  }

  private static BitSet mask(ByteBuffer in, int pixels) {
    int kind = in.get();
    if (kind == SOME) {
      byte[] bytes = new byte[(pixels + 7) / 8];
      in.get(bytes);
      return BitSet.valueOf(bytes);
    }
    if (kind != NONE && kind != ALL) {
      throw new IllegalArgumentException("unknown kind of mask " + kind);
    }
    BitSet bits = new BitSet();
    bits.set(0, pixels, kind == ALL);
    return bits;
  }

  private static void putText(ByteBuffer out, byte[] text) {
    out.putShort((short) text.length).put(text);
  }

  private static String text(ByteBuffer in, String what, int limit) throws InvalidEventException {
    byte[] bytes = new byte[in.getShort() & 0xFFFF];
    in.get(bytes);
    String text = new String(bytes, UTF_8);
    if (text.length() > limit) {
      throw new InvalidEventException(
          Reason.TOO_LARGE, what + " has " + text.length() + " characters; the limit is " + limit);
    }
    return text;
  }
}

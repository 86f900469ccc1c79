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
 * 'L' 'P' 'B', u8 version
 * text monitor (empty if left out), text key (see BlockKey)
 * i32 days since 1970-01-01, i64 revision
 * mask covered, mask excluded: u8 0 for no pixel, 1 for all, or 2 and a bit each, lowest first
 * u8 bands; for each, text name and a Plane, row by row from the top left
 * version 2 only, up to the end: u8 tag, u32 length, and so many bytes
 *     tag 1: the source, in UTF-8
 *     tag 2, with no bytes: the block is a withdrawal
 * </pre>
 *
 * <p>A block with no tagged part is written as version 1, which every release reads. A reader skips
 * a part whose tag is 128 or more and which it does not know, and refuses any other.
 */
public final class BlockFormat {
  private static final byte[] MAGIC = {'L', 'P', 'B'};
  private static final int PLAIN_VERSION = 1;
  private static final int TAGGED_VERSION = 2;
  private static final int SOURCE_TAG = 1;
  private static final int WITHDRAWN_TAG = 2;
  private static final int FIRST_OPTIONAL_TAG = 128;
  private static final int TAG_BYTES = 5;
  private static final int NONE = 0;
  private static final int ALL = 1;
  private static final int SOME = 2;

  private BlockFormat() {}

  /** The most bytes that a block of this size and so many bands can take. */
  public static long mostBytes(int size, int bands) {
    long pixels = (long) size * size;
    return 1024
        + 2 * TAG_BYTES
        + 4L * Limits.NAME_LENGTH
        + 2 * (pixels / 8 + 2)
        + bands * (4L * Limits.NAME_LENGTH + 19 + 4 * pixels);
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
    Map<Integer, byte[]> parts = taggedParts(block);
    for (byte[] part : parts.values()) {
      size += TAG_BYTES + part.length;
    }
    ByteBuffer out = ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
    out.put(MAGIC).put((byte) (parts.isEmpty() ? PLAIN_VERSION : TAGGED_VERSION));
    putText(out, monitor);
    putText(out, key);
    out.putInt((int) block.time().toEpochDay()).putLong(block.revision());
    out.put(covered).put(excluded).put((byte) bands.size());
    bands.forEach(
        (name, plane) -> {
          putText(out, name.getBytes(UTF_8));
          plane.write(out);
        });
    parts.forEach((tag, part) -> out.put(tag.byteValue()).putInt(part.length).put(part));
    return out.array();
  }

  private static Map<Integer, byte[]> taggedParts(Block block) {
    Map<Integer, byte[]> parts = new TreeMap<>();
    if (block.source() != null) {
      parts.put(SOURCE_TAG, block.source().getBytes(UTF_8));
    }
    if (block.withdrawn()) {
      parts.put(WITHDRAWN_TAG, new byte[0]);
    }
    return parts;
  }

  private static Map<Integer, byte[]> taggedParts(ByteBuffer in) throws InvalidEventException {
    Map<Integer, byte[]> parts = new TreeMap<>();
    while (in.hasRemaining()) {
      int tag = Byte.toUnsignedInt(in.get());
      int length = in.getInt();
      if (length < 0 || length > in.remaining()) {
        throw new BufferUnderflowException();
      }
      if (tag != SOURCE_TAG && tag != WITHDRAWN_TAG && tag < FIRST_OPTIONAL_TAG) {
        throw new InvalidEventException(
            Reason.MALFORMED,
            "the block has a part with tag " + tag + ", which this release does not know");
      }
      byte[] part = new byte[length];
      in.get(part);
      parts.put(tag, part);
    }
    return parts;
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
    if (version < PLAIN_VERSION || version > TAGGED_VERSION) {
      throw new InvalidEventException(
          Reason.MALFORMED,
          "the block has version " + version + ", and this release reads up to " + TAGGED_VERSION);
    }
    try {
      return fields(in, version);
    } catch (BufferUnderflowException e) {
      throw new InvalidEventException(
          Reason.MALFORMED, "the block ends early, after " + bytes.length + " bytes");
    } catch (NumberFormatException e) {
      throw new InvalidEventException(Reason.INVALID_FIELD, "the block's key has a bad number");
    } catch (IllegalArgumentException e) {
      throw new InvalidEventException(Reason.INVALID_FIELD, String.valueOf(e.getMessage()));
    }
  }

  private static Block fields(ByteBuffer in, int version) throws InvalidEventException {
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
    Map<Integer, byte[]> parts = version == TAGGED_VERSION ? taggedParts(in) : Map.of();
    String source = new String(parts.getOrDefault(SOURCE_TAG, new byte[0]), UTF_8);
    if (in.hasRemaining()) {
      throw new InvalidEventException(
          Reason.MALFORMED, in.remaining() + " bytes follow the block's last band");
    }
    return new Block(
        monitor.isEmpty() ? null : monitor,
        key,
        time,
        revision,
        bands,
        covered,
        excluded,
        source.isEmpty() ? null : source,
        parts.containsKey(WITHDRAWN_TAG));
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

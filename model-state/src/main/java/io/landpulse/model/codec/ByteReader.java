package io.landpulse.model.codec;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/** Reads what {@link ByteWriter} wrote. No length in the bytes can make it allocate beyond them. */
public final class ByteReader {
  private final ByteBuffer buffer;
  private final int version;

  public ByteReader(byte[] bytes) {
    this(ByteBuffer.wrap(bytes), 0);
  }

  private ByteReader(ByteBuffer bytes, int version) {
    buffer = bytes.order(ByteOrder.LITTLE_ENDIAN);
    this.version = version;
  }

  /** Reads a record whose first byte is its format's version. */
  public static ByteReader versioned(byte[] record) {
    ByteBuffer bytes = ByteBuffer.wrap(record);
    return new ByteReader(bytes, Byte.toUnsignedInt(bytes.get()));
  }

  /** The version of the record that is being read, or 0 for bytes without one. */
  public int version() {
    return version;
  }

  public ByteBuffer buffer() {
    return buffer;
  }

  public boolean hasMore() {
    return buffer.hasRemaining();
  }

  public int u8() {
    return buffer.get() & 0xFF;
  }

  public int i32() {
    return buffer.getInt();
  }

  public long i64() {
    return buffer.getLong();
  }

  public float f32() {
    return buffer.getFloat();
  }

  public double f64() {
    return buffer.getDouble();
  }

  public long varint() {
    long value = 0;
    for (int shift = 0; shift < 64; shift += 7) {
      int next = u8();
      value |= (long) (next & 0x7F) << shift;
      if (next < 0x80) {
        return value;
      }
    }
    throw new IllegalArgumentException("a varint is too long");
  }

  /** A varint that counts things of at least one byte each, still to come. */
  public int count() {
    long count = varint();
    if (count < 0 || count > buffer.remaining()) {
      throw new BufferUnderflowException();
    }
    return (int) count;
  }

  public byte[] bytes() {
    byte[] bytes = new byte[count()];
    buffer.get(bytes);
    return bytes;
  }

  /** The same as {@link #bytes}, without a copy. */
  public ByteReader part() {
    int length = count();
    int start = buffer.position();
    return new ByteReader(buffer.position(start + length).slice(start, length), version);
  }

  /** All bytes that are left. */
  public byte[] rest() {
    byte[] bytes = new byte[buffer.remaining()];
    buffer.get(bytes);
    return bytes;
  }

  public String text() {
    return new String(bytes(), StandardCharsets.UTF_8);
  }
}

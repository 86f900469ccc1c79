package io.landpulse.model.codec;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** A growing little-endian buffer. {@link ByteReader} reads what it writes. */
public final class ByteWriter {
  private ByteBuffer buffer;

  public ByteWriter(int expectedBytes) {
    buffer = ByteBuffer.allocate(expectedBytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** The buffer, with room for this many more bytes. */
  public ByteBuffer room(int bytes) {
    if (buffer.remaining() < bytes) {
      int capacity = Math.max(2 * buffer.capacity(), buffer.position() + bytes + 64);
      buffer = ByteBuffer.allocate(capacity).order(ByteOrder.LITTLE_ENDIAN).put(buffer.flip());
    }
    return buffer;
  }

  public ByteWriter u8(int value) {
    room(1).put((byte) value);
    return this;
  }

  public ByteWriter i32(int value) {
    room(4).putInt(value);
    return this;
  }

  public ByteWriter i64(long value) {
    room(8).putLong(value);
    return this;
  }

  public ByteWriter f32(float value) {
    room(4).putFloat(value);
    return this;
  }

  public ByteWriter f64(double value) {
    room(8).putDouble(value);
    return this;
  }

  /** Seven bits a byte, lowest first; the top bit says that more follow. */
  public ByteWriter varint(long value) {
    long rest = value;
    for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
      u8((int) (rest | 0x80));
    }
    return u8((int) rest);
  }

  public static int varintBytes(long value) {
    return (70 - Long.numberOfLeadingZeros(value | 1)) / 7;
  }

  /** A varint length, then the bytes. */
  public ByteWriter bytes(byte[] value) {
    varint(value.length).room(value.length).put(value);
    return this;
  }

  /** The same for what another has been given. */
  public ByteWriter bytes(ByteWriter value) {
    int length = value.buffer.position();
    varint(length).room(length).put(value.buffer.array(), 0, length);
    return this;
  }

  /** The bytes alone, for the last field of a record. */
  public ByteWriter rest(byte[] value) {
    room(value.length).put(value);
    return this;
  }

  /** Starts again, and keeps the room. */
  public ByteWriter clear() {
    buffer.clear();
    return this;
  }

  public ByteWriter text(String value) {
    return bytes(value.getBytes(StandardCharsets.UTF_8));
  }

  public byte[] toBytes() {
    return Arrays.copyOf(buffer.array(), buffer.position());
  }
}

package io.landpulse.schemas;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * The values of one band for a run of pixels. A plane does not copy the array it is given.
 *
 * <pre>
 * u8 kind 0, then f32 per pixel (NaN is missing)
 * u8 kind 1, f64 scale, f64 offset, then i16 per pixel: value = i16 * scale + offset
 * u8 kind 2, f64 scale, f64 offset, then u16 per pixel: likewise
 * </pre>
 *
 * <p>Numbers are little-endian. Missing is -32768 for i16 and 65535 for u16.
 */
public final class Plane {
  /** The missing value of a signed 16-bit plane. */
  public static final short MISSING_SIGNED = Short.MIN_VALUE;

  /** The missing value of an unsigned 16-bit plane, 65535. */
  public static final short MISSING_UNSIGNED = -1;

  private static final byte FLOAT = 0;
  private static final byte SIGNED = 1;
  private static final byte UNSIGNED = 2;

  private static final float[] NO_FLOATS = {};

  private final byte kind;
  private final float[] floats;
  private final short @Nullable [] numbers;
  private final double scale;
  private final double offset;

  private Plane(
      byte kind, float[] floats, short @Nullable [] numbers, double scale, double offset) {
    this.kind = kind;
    this.floats = floats;
    this.numbers = numbers;
    this.scale = scale;
    this.offset = offset;
  }

  /** Physical values, with NaN where missing. */
  public static Plane of(float... values) {
    return new Plane(FLOAT, values, null, 1, 0);
  }

  /** Signed 16-bit numbers as a scene stores them, with {@link #MISSING_SIGNED} where missing. */
  public static Plane signed(short[] numbers, double scale, double offset) {
    return new Plane(SIGNED, NO_FLOATS, numbers, scale, offset);
  }

  /** Unsigned 16-bit numbers, with {@link #MISSING_UNSIGNED} where missing. */
  public static Plane unsigned(short[] numbers, double scale, double offset) {
    return new Plane(UNSIGNED, NO_FLOATS, numbers, scale, offset);
  }

  public int pixels() {
    return numbers == null ? floats.length : numbers.length;
  }

  /** The physical values in a new array, with NaN where missing. */
  public float[] values() {
    short[] stored = numbers;
    if (stored == null) {
      return floats.clone();
    }
    int mask = kind == UNSIGNED ? 0xFFFF : -1;
    short missing = kind == UNSIGNED ? MISSING_UNSIGNED : MISSING_SIGNED;
    float[] values = new float[stored.length];
    for (int i = 0; i < values.length; i++) {
      float value = (float) ((stored[i] & mask) * scale + offset);
      values[i] = stored[i] == missing ? Float.NaN : value;
    }
    return values;
  }

  /** The number of bytes that {@link #write} writes. */
  public int bytes() {
    return numbers == null ? 1 + 4 * floats.length : 17 + 2 * numbers.length;
  }

  /** Writes the plane at the buffer's position, and leaves the buffer little-endian. */
  public void write(ByteBuffer out) {
    int end = out.position() + bytes();
    out.order(ByteOrder.LITTLE_ENDIAN).put(kind);
    if (numbers == null) {
      if (floats.length == 1) {
        out.putFloat(floats[0]);
      } else {
        out.asFloatBuffer().put(floats);
      }
    } else {
      out.putDouble(scale).putDouble(offset).asShortBuffer().put(numbers);
    }
    out.position(end);
  }

  /**
   * Reads a plane at the buffer's position, and leaves the buffer little-endian.
   *
   * @throws BufferUnderflowException if the bytes end early
   * @throws IllegalArgumentException if they are not a plane
   */
  public static Plane read(ByteBuffer in, int pixels) {
    byte kind = in.order(ByteOrder.LITTLE_ENDIAN).get();
    if (kind < FLOAT || kind > UNSIGNED) {
      throw new IllegalArgumentException("unknown kind of plane " + kind);
    }
    if (in.remaining() < (kind == FLOAT ? 4L * pixels : 16 + 2L * pixels)) {
      throw new BufferUnderflowException();
    }
    if (kind == FLOAT && pixels == 1) {
      return of(in.getFloat());
    }
    if (kind == FLOAT) {
      float[] values = new float[pixels];
      in.asFloatBuffer().get(values);
      in.position(in.position() + 4 * pixels);
      return of(values);
    }
    double scale = in.getDouble();
    double offset = in.getDouble();
    if (!Double.isFinite(scale) || !Double.isFinite(offset)) {
      throw new IllegalArgumentException("a plane's scale and offset must be finite");
    }
    short[] numbers = new short[pixels];
    in.asShortBuffer().get(numbers);
    in.position(in.position() + 2 * pixels);
    return new Plane(kind, NO_FLOATS, numbers, scale, offset);
  }
}

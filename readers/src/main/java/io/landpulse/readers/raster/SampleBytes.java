package io.landpulse.readers.raster;

import static java.lang.invoke.MethodHandles.byteArrayViewVarHandle;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.landpulse.readers.raster.Raster.SampleType;
import java.lang.invoke.VarHandle;

/** Numbers as little-endian bytes, which is how decoded rows are kept. */
final class SampleBytes {
  private static final VarHandle SHORT = byteArrayViewVarHandle(short[].class, LITTLE_ENDIAN);
  private static final VarHandle INT = byteArrayViewVarHandle(int[].class, LITTLE_ENDIAN);
  private static final VarHandle LONG = byteArrayViewVarHandle(long[].class, LITTLE_ENDIAN);

  private SampleBytes() {}

  static int size(SampleType type) {
    return switch (type) {
      case UINT8, INT8 -> 1;
      case UINT16, INT16 -> 2;
      case UINT32, INT32, FLOAT32 -> 4;
      case FLOAT64 -> 8;
    };
  }

  /** The value of TIFF's SampleFormat tag. */
  static int format(SampleType type) {
    return switch (type) {
      case UINT8, UINT16, UINT32 -> 1;
      case INT8, INT16, INT32 -> 2;
      case FLOAT32, FLOAT64 -> 3;
    };
  }

  /** Converts {@code count} samples, starting with the one numbered {@code from}. */
  static void toFloats(SampleType type, byte[] row, int from, float[] into, int at, int count) {
    // Each common type has a loop of its own, so that no branch is taken for each pixel.
    switch (type) {
      case UINT8 -> {
        for (int i = 0; i < count; i++) {
          into[at + i] = row[from + i] & 0xFF;
        }
      }
      case UINT16 -> {
        for (int i = 0; i < count; i++) {
          into[at + i] = (short) SHORT.get(row, 2 * (from + i)) & 0xFFFF;
        }
      }
      case INT16 -> {
        for (int i = 0; i < count; i++) {
          into[at + i] = (short) SHORT.get(row, 2 * (from + i));
        }
      }
      case FLOAT32 -> {
        for (int i = 0; i < count; i++) {
          into[at + i] = Float.intBitsToFloat((int) INT.get(row, 4 * (from + i)));
        }
      }
      default -> {
        for (int i = 0; i < count; i++) {
          long bits = get(row, from + i, size(type));
          into[at + i] =
              switch (type) {
                case FLOAT64 -> (float) Double.longBitsToDouble(bits);
                case UINT32 -> (float) (bits & 0xFFFFFFFFL);
                default -> (float) bits;
              };
        }
      }
    }
  }

  /** A sample's bits, with the sign extended. */
  static long get(byte[] row, int index, int size) {
    return switch (size) {
      case 1 -> row[index];
      case 2 -> (short) SHORT.get(row, 2 * index);
      case 4 -> (int) INT.get(row, 4 * index);
      default -> (long) LONG.get(row, 8 * index);
    };
  }

  static void set(byte[] row, int index, int size, long bits) {
    switch (size) {
      case 1 -> row[index] = (byte) bits;
      case 2 -> SHORT.set(row, 2 * index, (short) bits);
      case 4 -> INT.set(row, 4 * index, (int) bits);
      default -> LONG.set(row, 8 * index, bits);
    }
  }

  /** The bits of the nearest number that the type holds. */
  static long bits(SampleType type, double value) {
    int width = 8 * size(type);
    return switch (type) {
      case FLOAT32 -> Float.floatToIntBits((float) value);
      case FLOAT64 -> Double.doubleToLongBits(value);
      case UINT8, UINT16, UINT32 -> Math.max(0, Math.min((1L << width) - 1, Math.round(value)));
      case INT8, INT16, INT32 ->
          Math.max(-(1L << (width - 1)), Math.min((1L << (width - 1)) - 1, Math.round(value)));
    };
  }
}

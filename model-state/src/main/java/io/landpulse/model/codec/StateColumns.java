package io.landpulse.model.codec;

import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The flat arrays that hold a detector's state for every pixel of a cell. They are stored whole and
 * unrounded, in the order in which they were made, so a restart cannot change a result. Changing
 * that order or a width changes the stored format. Each column of a block starts with a byte: 0 if
 * it is all zeros, which are then left out, and otherwise 1.
 */
public final class StateColumns {
  private final int pixels;
  private final List<Object> arrays = new ArrayList<>();
  private int bytesPerPixel;

  public StateColumns(int pixels) {
    this.pixels = pixels;
  }

  public int pixels() {
    return pixels;
  }

  public int bytesPerPixel() {
    return bytesPerPixel;
  }

  /** A column of {@code width} values for each pixel; a pixel's values lie together. */
  public double[] doubles(int width) {
    return add(new double[pixels * width], 8 * width);
  }

  public float[] floats(int width) {
    return add(new float[pixels * width], 4 * width);
  }

  public int[] ints(int width) {
    return add(new int[pixels * width], 4 * width);
  }

  public byte[] bytes(int width) {
    return add(new byte[pixels * width], width);
  }

  private <T> T add(T array, int bytes) {
    arrays.add(array);
    bytesPerPixel += bytes;
    return array;
  }

  /** Sets every value to zero, which is the state of a pixel never seen. */
  public void clear() {
    arrays.forEach(StateColumns::clear);
  }

  private static void clear(Object array) {
    if (array instanceof double[] doubles) {
      Arrays.fill(doubles, 0);
    } else if (array instanceof float[] floats) {
      Arrays.fill(floats, 0);
    } else if (array instanceof int[] ints) {
      Arrays.fill(ints, 0);
    } else {
      Arrays.fill((byte[]) array, (byte) 0);
    }
  }

  public void write(ByteWriter out) {
    ByteBuffer buffer = out.room(pixels * bytesPerPixel + arrays.size());
    for (Object array : arrays) {
      if (pixels > 1) {
        boolean blank = isBlank(array);
        buffer.put((byte) (blank ? 0 : 1));
        if (blank) {
          continue;
        }
      }
      write(array, buffer);
    }
  }

  public void read(ByteReader in) {
    for (Object array : arrays) {
      if (pixels > 1 && in.u8() == 0) {
        clear(array);
      } else {
        read(array, in.buffer());
      }
    }
  }

  // Most of a single pixel's columns hold one number, which is not worth a view of the buffer.
  private static void write(Object array, ByteBuffer buffer) {
    int start = buffer.position();
    if (array instanceof double[] one && one.length == 1) {
      buffer.putDouble(one[0]);
    } else if (array instanceof float[] one && one.length == 1) {
      buffer.putFloat(one[0]);
    } else if (array instanceof int[] one && one.length == 1) {
      buffer.putInt(one[0]);
    } else if (array instanceof double[] doubles) {
      buffer.position(start + 8 * buffer.asDoubleBuffer().put(doubles).position());
    } else if (array instanceof float[] floats) {
      buffer.position(start + 4 * buffer.asFloatBuffer().put(floats).position());
    } else if (array instanceof int[] ints) {
      buffer.position(start + 4 * buffer.asIntBuffer().put(ints).position());
    } else {
      buffer.put((byte[]) array);
    }
  }

  private static void read(Object array, ByteBuffer buffer) {
    int start = buffer.position();
    if (array instanceof double[] one && one.length == 1) {
      one[0] = buffer.getDouble();
    } else if (array instanceof float[] one && one.length == 1) {
      one[0] = buffer.getFloat();
    } else if (array instanceof int[] one && one.length == 1) {
      one[0] = buffer.getInt();
    } else if (array instanceof double[] doubles) {
      buffer.position(start + 8 * buffer.asDoubleBuffer().get(doubles).position());
    } else if (array instanceof float[] floats) {
      buffer.position(start + 4 * buffer.asFloatBuffer().get(floats).position());
    } else if (array instanceof int[] ints) {
      buffer.position(start + 4 * buffer.asIntBuffer().get(ints).position());
    } else {
      buffer.get((byte[]) array);
    }
  }

  /** Whether the first value is zero, and each equals the next. */
  private static boolean isBlank(Object array) {
    int n = Array.getLength(array);
    if (n == 0) {
      return true;
    }
    if (array instanceof double[] a) {
      return Double.compare(a[0], 0) == 0 && Arrays.equals(a, 0, n - 1, a, 1, n);
    }
    if (array instanceof float[] a) {
      return Float.compare(a[0], 0) == 0 && Arrays.equals(a, 0, n - 1, a, 1, n);
    }
    if (array instanceof int[] a) {
      return a[0] == 0 && Arrays.equals(a, 0, n - 1, a, 1, n);
    }
    byte[] a = (byte[]) array;
    return a[0] == 0 && Arrays.equals(a, 0, n - 1, a, 1, n);
  }
}

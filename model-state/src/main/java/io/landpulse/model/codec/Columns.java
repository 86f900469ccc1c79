package io.landpulse.model.codec;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The flat arrays that hold a detector's state for every pixel of a cell. They are stored whole and
 * unrounded, in the order in which they were made, so a restart cannot change a result. Changing
 * that order or a width changes the stored format.
 */
public final class Columns {
  private final int pixels;
  private final List<Object> arrays = new ArrayList<>();
  private int bytesPerPixel;

  public Columns(int pixels) {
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
    for (Object array : arrays) {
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
  }

  public void write(Output out) {
    ByteBuffer buffer = out.room(pixels * bytesPerPixel);
    for (Object array : arrays) {
      int start = buffer.position();
      if (array instanceof double[] doubles) {
        buffer.position(start + 8 * buffer.asDoubleBuffer().put(doubles).position());
      } else if (array instanceof float[] floats) {
        buffer.position(start + 4 * buffer.asFloatBuffer().put(floats).position());
      } else if (array instanceof int[] ints) {
        buffer.position(start + 4 * buffer.asIntBuffer().put(ints).position());
      } else {
        buffer.put((byte[]) array);
      }
    }
  }

  public void read(Input in) {
    ByteBuffer buffer = in.buffer();
    for (Object array : arrays) {
      int start = buffer.position();
      if (array instanceof double[] doubles) {
        buffer.position(start + 8 * buffer.asDoubleBuffer().get(doubles).position());
      } else if (array instanceof float[] floats) {
        buffer.position(start + 4 * buffer.asFloatBuffer().get(floats).position());
      } else if (array instanceof int[] ints) {
        buffer.position(start + 4 * buffer.asIntBuffer().get(ints).position());
      } else {
        buffer.get((byte[]) array);
      }
    }
  }
}

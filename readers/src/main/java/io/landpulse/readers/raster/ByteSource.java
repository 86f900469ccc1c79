package io.landpulse.readers.raster;

import java.io.Closeable;
import java.io.IOException;

/** A file's bytes, wherever it lies. */
interface ByteSource extends Closeable {
  /** The file's name in messages. */
  String name();

  long size();

  /**
   * Fills part of an array, or throws.
   *
   * @param until the caller will go on reading up to this position, so one request may fetch it all
   */
  void read(long position, byte[] into, int offset, int length, long until) throws IOException;

  default byte[] read(long position, int length) throws IOException {
    byte[] bytes = new byte[length];
    read(position, bytes, 0, length, position + length);
    return bytes;
  }
}

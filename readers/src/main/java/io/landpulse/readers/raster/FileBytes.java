package io.landpulse.readers.raster;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/** A file on disk. */
final class FileBytes implements ByteSource {
  private final FileChannel channel;
  private final String name;
  private final long size;

  FileBytes(Path path, String name) throws IOException {
    this.name = name;
    channel = FileChannel.open(path);
    size = channel.size();
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public void read(long position, byte[] into, int offset, int length, long until)
      throws IOException {
    if (position < 0 || position > size - length) {
      throw RasterException.cutShort(this);
    }
    ByteBuffer buffer = ByteBuffer.wrap(into, offset, length);
    while (buffer.hasRemaining()) {
      if (channel.read(buffer, position + buffer.position() - offset) < 0) {
        throw new RasterException(name, "the file shrank while it was read");
      }
    }
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}

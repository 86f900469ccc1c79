package io.landpulse.model.store;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * The versions of one kind of record, whose first byte is its version. A record is written in the
 * newest version and read in any from the oldest on. To change a layout, raise {@code newest}, and
 * let the decoder ask {@link ByteReader#version} which layout it has before it.
 */
public record RecordFormat(int oldest, int newest) {
  private static final int USUAL_BYTES = 128;

  /** A writer that has the version in it. */
  public ByteWriter start(int expectedBytes) {
    return new ByteWriter(expectedBytes).u8(newest);
  }

  public byte[] encode(Consumer<ByteWriter> encoder) {
    ByteWriter out = start(USUAL_BYTES);
    encoder.accept(out);
    return out.toBytes();
  }

  /**
   * Decodes a record from past its version.
   *
   * @param subject completes "The stored ... is damaged"
   */
  public <T> T decode(
      byte[] record,
      Function<ByteReader, T> decoder,
      Supplier<String> subject,
      StateFaults faults) {
    ByteReader in = faults.decoding(subject, () -> ByteReader.versioned(record));
    if (in.version() < oldest || in.version() > newest) {
      String readable =
          oldest == newest ? "version " + newest : "versions " + oldest + " to " + newest;
      throw faults.unreadable(
          "The stored %s has format version %d, and this release reads %s. If a newer release wrote it, run that release or a later one."
              .formatted(subject.get(), in.version(), readable),
          null);
    }
    return faults.decoding(subject, () -> decoder.apply(in));
  }
}

package io.landpulse.readers.raster;

import java.io.IOException;
import java.io.InputStream;

/** Decodes TIFF's LZW (TIFF 6.0, section 13). The library keeps its own decoder private. */
final class LzwStream extends InputStream {
  private static final int CLEAR = 256;
  private static final int END = 257;
  private static final int CODES = 4096;

  private final InputStream in;
  private final byte[] input = new byte[16 << 10];
  private int inputAt;
  private int inputEnd;
  private int bits;
  private int bitCount;

  // A code's string is its prefix's string, then its last byte.
  private final short[] prefixes = new short[CODES];
  private final short[] lengths = new short[CODES];
  private final byte[] firsts = new byte[CODES];
  private final byte[] lasts = new byte[CODES];
  private int next = END + 1;
  private int width = 9;
  private int previous = -1;
  private boolean ended;

  private final byte[] output = new byte[4 * CODES];
  private int outputAt;
  private int outputEnd;

  LzwStream(InputStream in) {
    this.in = in;
    for (int code = 0; code < CLEAR; code++) {
      firsts[code] = (byte) code;
      lasts[code] = (byte) code;
      lengths[code] = 1;
    }
  }

  @Override
  public int read() throws IOException {
    return outputAt < outputEnd || fill() ? output[outputAt++] & 0xFF : -1;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (outputAt == outputEnd && !fill()) {
      return -1;
    }
    int count = Math.min(length, outputEnd - outputAt);
    System.arraycopy(output, outputAt, into, offset, count);
    outputAt += count;
    return count;
  }

  private boolean fill() throws IOException {
    int end = 0;
    while (!ended && end <= output.length - CODES) {
      int code = code();
      if (code == END) {
        ended = true;
      } else if (code == CLEAR) {
        next = END + 1;
        width = 9;
        previous = -1;
      } else {
        learn(code);
        int start = end;
        end += lengths[code];
        for (int at = end - 1, part = code; at >= start; at--, part = prefixes[part]) {
          output[at] = lasts[part];
        }
      }
    }
    outputAt = 0;
    outputEnd = end;
    return end > 0;
  }

  private void learn(int code) throws IOException {
    if (code > next || (code == next && previous < 0)) {
      throw new IOException("an LZW code is not in the table");
    }
    if (previous >= 0 && next < CODES) {
      prefixes[next] = (short) previous;
      lengths[next] = (short) (lengths[previous] + 1);
      firsts[next] = firsts[previous];
      lasts[next] = firsts[code];
      next++;
      // TIFF widens its codes one entry early.
      if (next == (1 << width) - 1 && width < 12) {
        width++;
      }
    }
    previous = code;
  }

  private int code() throws IOException {
    while (bitCount < width) {
      if (inputAt == inputEnd) {
        inputAt = 0;
        inputEnd = in.readNBytes(input, 0, input.length);
        if (inputEnd == 0) {
          return END;
        }
      }
      bits = bits << 8 | (input[inputAt++] & 0xFF);
      bitCount += 8;
    }
    bitCount -= width;
    return bits >>> bitCount & ((1 << width) - 1);
  }
}

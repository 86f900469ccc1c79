package io.landpulse.readers.raster;

import com.github.luben.zstd.RecyclingBufferPool;
import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import com.twelvemonkeys.io.enc.DecoderStream;
import com.twelvemonkeys.io.enc.PackBitsDecoder;
import io.landpulse.readers.raster.RasterException.Unsupported;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;

/** The TIFF compressions that need no GDAL. */
enum TiffCompression {
  NONE,
  LZW,
  DEFLATE,
  PACKBITS,
  ZSTD;

  private static final int BUFFER = 32 << 10;

  static TiffCompression of(int code, String name) throws Unsupported {
    return switch (code) {
      case 1 -> NONE;
      case 5 -> LZW;
      case 8, 32946 -> DEFLATE;
      case 32773 -> PACKBITS;
      case 50000 -> ZSTD;
      default -> throw new Unsupported(name, "a TIFF with " + other(code) + " compression");
    };
  }

  private static String other(int code) {
    return switch (code) {
      case 2, 3, 4 -> "CCITT";
      case 6, 7 -> "JPEG";
      case 34887 -> "LERC";
      case 34925 -> "LZMA";
      case 50001 -> "WebP";
      case 50002, 52546 -> "JPEG XL";
      default -> "type " + code;
    };
  }

  /** Whether TIFF's predictor tag applies to this compression. */
  boolean predicts() {
    return this != NONE && this != PACKBITS;
  }

  InputStream decode(InputStream stored) throws IOException {
    return switch (this) {
      case NONE -> stored;
      case LZW -> new LzwStream(stored);
      case PACKBITS ->
          new DecoderStream(new BufferedInputStream(stored), new PackBitsDecoder(), BUFFER);
      case ZSTD -> new ZstdInputStreamNoFinalizer(stored, RecyclingBufferPool.INSTANCE);
      case DEFLATE ->
          new InflaterInputStream(stored, new Inflater(), BUFFER) {
            @Override
            public void close() {
              inf.end();
            }
          };
    };
  }
}

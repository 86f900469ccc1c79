package io.landpulse.readers.raster;

import java.io.IOException;

/** A fault of a file, in words for users, after the file's name. */
class RasterException extends IOException {
  private static final long serialVersionUID = 1L;

  RasterException(String name, String cause) {
    super(name + ": " + cause);
  }

  static RasterException damaged(String name, String how) {
    return new RasterException(name, "the file is damaged (" + how + "); get a new copy");
  }

  static RasterException cutShort(ByteSource bytes) {
    return new RasterException(
        bytes.name(), "the file is cut short at " + bytes.size() + " bytes; get a new copy");
  }

  /** A sound file that needs GDAL. */
  static final class Unsupported extends RasterException {
    private static final long serialVersionUID = 1L;

    /** What kind of file it is, such as "a TIFF with JPEG compression". */
    final String what;

    Unsupported(String name, String what) {
      super(name, what + " cannot be read");
      this.what = what;
    }
  }
}

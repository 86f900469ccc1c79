package io.landpulse.app.raster;

import io.landpulse.app.fetch.Addresses;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;

/** Opens raster files. */
public final class Rasters {
  private Rasters() {}

  /** Opens a {@code file:}, {@code http:} or {@code https:} address. */
  public static Raster open(URI location, Access access) throws IOException {
    Bytes bytes =
        "file".equals(location.getScheme())
            ? new FileBytes(Path.of(location), Path.of(location).toString())
            : HttpBytes.open(location, access);
    if (bytes == null) {
      throw new RasterException(Addresses.shown(location), "the server ignores range requests");
    }
    try {
      return new GeoTiff(bytes, TileCache.SHARED);
    } catch (IOException e) {
      bytes.close();
      throw e;
    }
  }
}

package io.landpulse.readers.raster;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import io.landpulse.readers.fetch.WebAddresses;
import io.landpulse.readers.raster.RasterException.Unsupported;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Opens raster files: GeoTIFFs directly, and others through GDAL. */
public final class Rasters {
  private static final long LARGEST_DOWNLOAD = 4L << 30;
  private static final String JPEG_2000 = "\0\0\0\fjP  ";
  private static final String CONVERT = "gdal_translate -of COG IN OUT.tif";

  private final URI location;
  private final RemoteAccess access;
  private final String searchPath;
  private final TemporaryFolder scratch;
  private final boolean local;
  // This is the path of the whole file on disk, or null while a remote file has not been
  // downloaded.
  private @Nullable Path onDisk;

  private Rasters(URI location, RemoteAccess access, String searchPath, TemporaryFolder scratch) {
    this.location = location;
    this.access = access;
    this.searchPath = searchPath;
    this.scratch = scratch;
    local = "file".equalsIgnoreCase(location.getScheme());
  }

  /**
   * Opens a {@code file:}, {@code http:} or {@code https:} address, or any other that the signer
   * turns into a web address. The caller must not pass on a {@code file:} address from the web.
   */
  public static Raster open(URI location, RemoteAccess access) throws IOException {
    String searchPath = Objects.requireNonNullElse(System.getenv("PATH"), "");
    return open(location, access, searchPath, Path.of(System.getProperty("java.io.tmpdir")));
  }

  /**
   * Opens a raster, given the folders in which to look for GDAL and the one for temporary files.
   */
  static Raster open(URI location, RemoteAccess access, String searchPath, Path temporary)
      throws IOException {
    TemporaryFolder scratch = new TemporaryFolder(temporary);
    try {
      return new RasterWithTemporaryFiles(
          new Rasters(location, access, searchPath, scratch).open(), scratch);
    } catch (IOException | RuntimeException e) {
      scratch.close();
      throw e;
    }
  }

  private Raster open() throws IOException {
    ByteSource bytes = local ? fromDisk() : fromWeb();
    Raster direct = null;
    try {
      if (bytes.size() == 0) {
        throw new RasterException(bytes.name(), "the file is empty");
      }
      String head = new String(bytes.read(0, (int) Math.min(256, bytes.size())), ISO_8859_1);
      if (!FirstImageView.isTiff(head)) {
        return openOtherFormat(bytes.name(), head);
      }
      direct = new GeoTiff(bytes, TileCache.SHARED);
      return direct;
    } catch (Unsupported e) {
      TiffTags tags = new TiffTags(bytes);
      int count = tags.number(TIFF.TAG_SAMPLES_PER_PIXEL, 1);
      List<Raster.Band> bands =
          local ? null : GdalTags.bands(tags.text(TiffTags.GDAL_METADATA), count, bytes.name());
      return throughGdal(bytes.name(), e.what, GdalTranslate.TIFF, bands);
    } finally {
      if (direct == null) {
        bytes.close();
      }
    }
  }

  private ByteSource fromDisk() throws IOException {
    Path path;
    try {
      path = Path.of(location);
    } catch (IllegalArgumentException e) {
      throw new RasterException(WebAddresses.shown(location), "not the address of a local file");
    }
    if (!Files.isRegularFile(path) || !Files.isReadable(path)) {
      String cause = Files.isRegularFile(path) ? "no permission to read it" : "not a plain file";
      throw new RasterException(path.toString(), Files.exists(path) ? cause : "no such file");
    }
    onDisk = path;
    return new FileBytes(path, path.toString());
  }

  private ByteSource fromWeb() throws IOException {
    String name = WebAddresses.shown(location);
    if (!WebAddresses.isWeb(location) && !WebAddresses.isWeb(access.signer().sign(location))) {
      throw new RasterException(
          name,
          "s3".equalsIgnoreCase(location.getScheme())
              ? "s3:// addresses cannot be read; use the file's https address, or copy it to disk"
                  + " (aws s3 cp) and list the copy"
              : "only files and http or https addresses can be read");
    }
    ByteSource ranged = HttpBytes.open(location, access);
    return ranged != null ? ranged : new FileBytes(wholeFile(), name);
  }

  private Path wholeFile() throws IOException {
    if (onDisk == null) {
      // The name is ours, so the address has no say in how GDAL treats the copy.
      Path copy = scratch.file("download");
      access.fetcher().download(location, access.signer(), copy, LARGEST_DOWNLOAD);
      onDisk = copy;
    }
    return onDisk;
  }

  private Raster openOtherFormat(String name, String head) throws IOException {
    if (head.matches("(?is)\\W*<(!doctype html|html).*")) {
      throw new RasterException(name, "it is a web page, not an image; it may ask for a log-in");
    }
    if (head.startsWith("version https://git-lfs")) {
      throw new RasterException(name, "it is a Git LFS pointer, not an image; run git lfs pull");
    }
    if (head.startsWith(JPEG_2000)) {
      return throughGdal(name, "JPEG 2000", GdalTranslate.JPEG_2000, null);
    }
    // Other formats, such as VRT and netCDF, can name further files and addresses.
    if (!local) {
      throw new RasterException(
          name,
          "it is neither GeoTIFF nor JPEG 2000; other formats are read only from disk, so download"
              + " it if you trust it");
    }
    return throughGdal(name, "a file that is not a GeoTIFF", "", null);
  }

  private Raster throughGdal(
      String name, String what, String driver, @Nullable List<Raster.Band> bands)
      throws IOException {
    Path program = GdalTranslate.find(searchPath);
    if (program == null) {
      throw new RasterException(
          name,
          ("reading " + what + " needs GDAL's gdal_translate on the PATH; install it")
              + (" (apt install gdal-bin, brew install gdal), or convert the file: " + CONVERT));
    }
    GdalTranslate gdal =
        local
            ? GdalTranslate.trusting(program, wholeFile(), name)
            : GdalTranslate.confined(program, wholeFile(), name, driver);
    return new GdalRaster(gdal, scratch, bands);
  }

  /** A raster that removes its temporary files when it is closed. */
  private record RasterWithTemporaryFiles(Raster raster, TemporaryFolder scratch)
      implements Raster {
    @Override
    public Info info() {
      return raster.info();
    }

    @Override
    public void read(int band, int column, int row, int width, int height, float[] into)
        throws IOException {
      raster.read(band, column, row, width, height, into);
    }

    @Override
    public void close() throws IOException {
      try (scratch) {
        raster.close();
      }
    }
  }
}

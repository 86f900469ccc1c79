package io.landpulse.readers.raster;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Runs {@code gdal_translate} on one file. */
final class GdalTranslate {
  static final String TIFF = "GTiff";
  static final String JPEG_2000 = "JP2OpenJPEG";

  private static final int MOST_MINUTES = 10;
  private static final int MOST_BOXES = 1000;
  // With this environment, GDAL opens no side files, and its proxy is one that curl rejects before
  // it connects. It is used for files from the web.
  private static final Map<String, String> CONFINED =
      Map.of(
          "GDAL_DISABLE_READDIR_ON_OPEN", "EMPTY_DIR",
          "GDAL_PAM_ENABLED", "NO",
          "GDAL_HTTP_PROXY", "none://none",
          "GDAL_HTTPS_PROXY", "none://none",
          "CPL_VSIL_CURL_ALLOWED_FILENAME", "none",
          "PROJ_NETWORK", "OFF");

  private final Path program;
  private final Path file;
  private final String name;
  private final @Nullable String driver;

  private GdalTranslate(Path program, Path file, String name, @Nullable String driver) {
    this.program = program;
    // An absolute path cannot pass for an option or for a driver's prefix.
    this.file = file.toAbsolutePath();
    this.name = name;
    this.driver = driver;
  }

  /** The program in a list of folders such as {@code PATH}; null if it is not installed. */
  static @Nullable Path find(String folders) {
    for (String folder : folders.split(File.pathSeparator, -1)) {
      for (String name : List.of("gdal_translate", "gdal_translate.exe")) {
        if (!folder.isEmpty() && new File(folder, name).canExecute()) {
          return Path.of(folder, name).toAbsolutePath();
        }
      }
    }
    return null;
  }

  /** Prepares to read the user's own file, which any driver may open. */
  static GdalTranslate trusting(Path program, Path file, String name) {
    return new GdalTranslate(program, file, name, null);
  }

  /**
   * Prepares to read our copy of a remote file, which only one driver may open. GDAL's own metadata
   * is struck out of the copy, since it can name an "overview file" anywhere, which GDAL would
   * open.
   */
  static GdalTranslate confined(Path program, Path copy, String name, String driver)
      throws IOException {
    try (ByteSource bytes = new FileBytes(copy, name);
        FileChannel out = FileChannel.open(copy, StandardOpenOption.WRITE)) {
      if (driver.equals(TIFF)) {
        try (FirstImageView view = FirstImageView.of(bytes, Set.of(TiffTags.GDAL_METADATA))) {
          out.write(view.table(), view.tableStart());
        }
      } else {
        freeXmlBoxes(bytes, out);
      }
    }
    return new GdalTranslate(program, copy, name, driver);
  }

  /**
   * Marks the XML boxes of a JPEG 2000 file as free space. Its georeferencing lies in boxes of
   * other types, and stays.
   */
  private static void freeXmlBoxes(ByteSource bytes, FileChannel out) throws IOException {
    long at = 0;
    for (int boxes = 0; bytes.size() - at >= 16; boxes++) {
      ByteBuffer head = ByteBuffer.wrap(bytes.read(at, 16));
      if (new String(bytes.read(at + 4, 4), ISO_8859_1).equalsIgnoreCase("xml ")) {
        out.write(ISO_8859_1.encode("free"), at + 4);
      }
      long length = head.getInt(0) == 1 ? head.getLong(8) : Integer.toUnsignedLong(head.getInt(0));
      if (head.getInt(0) == 0) {
        return;
      }
      if (length < 8 || boxes > MOST_BOXES) {
        throw RasterException.damaged(bytes.name(), "its JPEG 2000 boxes make no sense");
      }
      if (length > bytes.size() - at) {
        throw RasterException.cutShort(bytes);
      }
      at += length;
    }
  }

  String name() {
    return name;
  }

  void translate(List<String> options, Path output) throws IOException {
    List<String> command = new ArrayList<>(List.of(program.toString(), "-q"));
    ProcessBuilder builder = new ProcessBuilder();
    if (driver != null) {
      command.addAll(List.of("-if", driver));
      builder.environment().keySet().removeIf(key -> key.equalsIgnoreCase("no_proxy"));
      builder.environment().putAll(CONFINED);
    }
    command.addAll(options);
    command.addAll(List.of(file.toString(), output.toString()));
    Path log = output.resolveSibling("gdal.log");
    Process process =
        builder.command(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      process.getOutputStream().close();
      if (!process.waitFor(MOST_MINUTES, TimeUnit.MINUTES)) {
        throw new RasterException(name, "GDAL took over " + MOST_MINUTES + " minutes to read it");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException(name + ": interrupted");
    } finally {
      process.destroyForcibly();
    }
    if (process.exitValue() != 0) {
      throw new RasterException(name, "GDAL cannot read it: " + complaint(log));
    }
  }

  private String complaint(Path log) throws IOException {
    try (InputStream in = Files.newInputStream(log)) {
      List<String> lines = new String(in.readNBytes(64 << 10), UTF_8).lines().toList();
      String line =
          lines.stream()
              .filter(each -> each.startsWith("ERROR"))
              .findFirst()
              .orElse(lines.isEmpty() ? "it stopped without a reason" : lines.get(0))
              .replace(file.toString(), "the file")
              .replaceAll("^ERROR \\d+: |\\p{Cc}", "");
      return line.substring(0, Math.min(200, line.length()));
    }
  }
}

package io.landpulse.readers.table;

import io.landpulse.model.failure.Failure;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/** Bytes that can be read many times: a regular file, or a pipe's content in a temporary one. */
final class TableSource implements AutoCloseable {
  private static final int BUFFER = 1 << 16;

  private final String name;
  private final Path path;
  private final boolean spooled;

  private TableSource(String name, Path path, boolean spooled) {
    this.name = name;
    this.path = path;
    this.spooled = spooled;
  }

  /** Opens a file, or takes all of {@code stdin} for {@code -}. */
  static TableSource of(Path file, InputStream stdin) {
    if (file.toString().equals("-")) {
      return spool("standard input", stdin);
    }
    TableSource source = new TableSource(file.toString(), file, false);
    if (Files.isDirectory(file)) {
      throw source.refuse("is a folder; name the tables in it");
    }
    try (InputStream in = Files.newInputStream(file)) {
      return Files.isRegularFile(file) ? source : spool(source.name, in);
    } catch (IOException e) {
      throw source.unreadable(e);
    }
  }

  private static TableSource spool(String name, InputStream in) {
    try {
      Path copy = Files.createTempFile("landpulse-", ".table");
      copy.toFile().deleteOnExit();
      try (OutputStream out = Files.newOutputStream(copy)) {
        new ContentCheck(in, null).transferTo(out);
      }
      return new TableSource(name, copy, true);
    } catch (ContentCheck.Refusal e) {
      throw Failure.badInput(name + ": " + e.getMessage());
    } catch (IOException e) {
      throw Failure.of(name + ": cannot be copied to a temporary file: " + e.getMessage(), e);
    }
  }

  String name() {
    return name;
  }

  /** The file's name without its extensions, or {@code fallback} for a pipe. */
  String stem(String fallback) {
    String stem = spooled || path.startsWith("/dev") ? "" : String.valueOf(path.getFileName());
    if (stem.toLowerCase(Locale.ROOT).endsWith(".gz")) {
      stem = stem.substring(0, stem.length() - ".gz".length());
    }
    stem = CellText.clean(stem.contains(".") ? stem.substring(0, stem.lastIndexOf('.')) : stem);
    return stem.isEmpty() ? fallback : stem;
  }

  long size() {
    return path.toFile().length();
  }

  /** Starts a pass. Gzip is known by its first bytes, whatever the file is called. */
  Pass open() throws IOException {
    FileChannel channel = FileChannel.open(path);
    try {
      InputStream in = new BufferedInputStream(Channels.newInputStream(channel), BUFFER);
      in.mark(2);
      boolean gzip = in.read() == 0x1F && in.read() == 0x8B;
      in.reset();
      InputStream content =
          gzip
              ? new ContentCheck(new GZIPInputStream(in, BUFFER), channel::position)
              : new ContentCheck(in, null);
      return new Pass(new BufferedInputStream(content, BUFFER), channel);
    } catch (IOException e) {
      channel.close();
      throw e;
    }
  }

  /** One pass over the content, and the stored file under it, whose position is the progress. */
  record Pass(InputStream bytes, FileChannel stored) implements AutoCloseable {
    @Override
    public void close() throws IOException {
      bytes.close();
    }
  }

  String at(long line) {
    return name + ", line " + line;
  }

  Failure refuse(String problem) {
    return Failure.badInput(name + ": " + problem);
  }

  Failure refuse(long line, String problem) {
    return Failure.badInput(at(line) + ": " + problem);
  }

  Failure unreadable(IOException e) {
    if (e instanceof ContentCheck.Refusal) {
      return refuse(String.valueOf(e.getMessage()));
    }
    if (e instanceof NoSuchFileException) {
      return refuse("no such file");
    }
    if (e instanceof AccessDeniedException) {
      return refuse("no permission to read it");
    }
    if (e instanceof EOFException || e instanceof ZipException) {
      return refuse("the gzip data is damaged or cut short; copy or download the file again");
    }
    return Failure.of(name + ": cannot be read: " + e.getMessage(), e);
  }

  @Override
  public void close() {
    if (spooled) {
      // If this fails, the deletion at exit tries again.
      path.toFile().delete();
    }
  }
}

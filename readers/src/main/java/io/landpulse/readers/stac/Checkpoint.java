package io.landpulse.readers.stac;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.model.failure.Failure;
import io.landpulse.readers.fetch.DisplayText;
import io.landpulse.readers.scene.Scene;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The scenes that Kafka has acknowledged. A set, and not a last date, so that a scene published
 * late is not mistaken for done. The file is UTF-8 text that only grows:
 *
 * <pre>
 * landpulse checkpoint 1
 * FINGERPRINT DATE NAME      for each scene, ended by a line feed
 * </pre>
 *
 * A crash can leave a last line without its end, which is dropped. A damaged fingerprint matches no
 * scene. Either way a scene is sent again, which is harmless, and never skipped.
 */
final class Checkpoint implements AutoCloseable {
  private static final String KIND = "landpulse checkpoint ";
  private static final String HEADER = KIND + "1\n";
  private static final Pattern LINE = Pattern.compile("[0-9a-f]{32} ");
  private static final int FINGERPRINT = 32;
  private static final int MOST_BYTES = 1 << 28;

  private final Path path;
  // The file is not written through a channel, since an interrupt would close that in the middle of
  // a write.
  private final RandomAccessFile file;
  private final Set<String> done = new HashSet<>();

  private Checkpoint(Path path) throws IOException {
    this.path = path;
    file = new RandomAccessFile(path.toFile(), "rw");
  }

  /** Opens or makes the file, and holds it against other processes until it is closed. */
  static Checkpoint open(Path path, boolean afresh) {
    try {
      Files.createDirectories(path.toAbsolutePath().resolveSibling(""));
      Checkpoint checkpoint = new Checkpoint(path);
      try {
        checkpoint.lock();
        checkpoint.load(afresh);
        return checkpoint;
      } catch (IOException | Failure e) {
        checkpoint.close();
        throw e;
      }
    } catch (IOException e) {
      throw failure(path, e);
    }
  }

  private void lock() throws IOException {
    boolean locked;
    try {
      locked = file.getChannel().tryLock() != null;
    } catch (OverlappingFileLockException e) {
      locked = false;
    }
    if (!locked) {
      throw Failure.of("another ingest is running the same search: it holds " + path, null);
    }
  }

  private void load(boolean afresh) throws IOException {
    if (!afresh && file.length() > MOST_BYTES) {
      throw new IOException("it is larger than " + (MOST_BYTES >> 20) + " MB");
    }
    byte[] bytes = new byte[afresh ? 0 : (int) file.length()];
    file.readFully(bytes);
    int end = bytes.length;
    while (end > 0 && bytes[end - 1] != '\n') {
      end--;
    }
    String text = new String(bytes, 0, end, UTF_8);
    if (!text.isEmpty() && !text.startsWith(HEADER)) {
      throw Failure.of(
          "the checkpoint %s %s.\nWith --resend it starts afresh; a scene sent twice counts once."
              .formatted(path, text.startsWith(KIND) ? "is of a newer landpulse" : "is damaged"),
          null);
    }
    text.lines()
        .filter(line -> LINE.matcher(line).lookingAt())
        .forEach(line -> done.add(line.substring(0, FINGERPRINT)));
    file.setLength(end);
    file.seek(end);
    if (end == 0) {
      append(HEADER);
    }
  }

  boolean has(Scene scene) {
    return done.contains(Fingerprint.of(scene));
  }

  /** Notes a scene as sent, and returns once the note is on disk. */
  void mark(Scene scene) {
    String fingerprint = Fingerprint.of(scene);
    try {
      append(fingerprint + " " + scene.time() + " " + DisplayText.line(scene.name()) + "\n");
    } catch (IOException e) {
      throw failure(path, e);
    }
    done.add(fingerprint);
  }

  private void append(String line) throws IOException {
    file.write(line.getBytes(UTF_8));
    file.getFD().sync();
  }

  private static Failure failure(Path path, IOException e) {
    return Failure.of(
        "cannot keep the checkpoint %s: %s.\nGive another folder with --checkpoints."
            .formatted(path, DocumentReader.why(e)),
        e);
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw failure(path, e);
    }
  }
}

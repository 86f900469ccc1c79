package io.landpulse.app.analysis.export;

import io.landpulse.app.stream.threads.ShutdownHook;
import io.landpulse.model.failure.Failure;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;

/** The folder of an export. Files are written aside, and take their names once all are whole. */
final class ExportFolder implements AutoCloseable {
  /** Makes one file. */
  interface Content {
    void writeTo(Path file) throws IOException;
  }

  private final Path path;
  private final Path aside;
  private final List<String> names = new ArrayList<>();
  private final ShutdownHook hook = new ShutdownHook("export-stop", this::discard);

  ExportFolder(Path path) {
    this.path = path;
    try {
      Files.createDirectories(path);
      // On the same file system, so that a move is atomic.
      aside = Files.createTempDirectory(path, ".landpulse-export");
    } catch (IOException e) {
      throw failure(path, e);
    }
    hook.add();
  }

  /** Refuses a folder that cannot be made or written, before any work. Changes nothing. */
  static void check(Path path) {
    Path existing = path.toAbsolutePath();
    while (!Files.exists(existing) && existing.getParent() != null) {
      existing = existing.getParent();
    }
    String problem = null;
    if (path.toString().equals("-")) {
      problem = "an export is several files; name a folder";
    } else if (!Files.isDirectory(existing)) {
      problem = existing + " is a file; name a folder";
    } else if (!Files.isWritable(existing)) {
      problem = "no permission to write in " + existing;
    }
    if (problem != null) {
      throw Failure.badInput("cannot export to " + path + ": " + problem);
    }
  }

  void write(String name, Content content) {
    if (Files.isDirectory(path.resolve(name))) {
      throw Failure.badInput("cannot write " + path.resolve(name) + ": a folder has that name");
    }
    try {
      content.writeTo(aside.resolve(name));
      // Or a power cut could leave the new name on an empty file.
      try (FileChannel file = FileChannel.open(aside.resolve(name), StandardOpenOption.WRITE)) {
        file.force(true);
      }
    } catch (IOException e) {
      throw failure(path.resolve(name), e);
    } catch (UncheckedIOException e) {
      throw failure(path.resolve(name), Objects.requireNonNull(e.getCause()));
    }
    names.add(name);
  }

  /** Puts the files in place, over any of the same names, and returns them. */
  List<Path> publish() {
    for (String name : names) {
      try {
        Files.move(aside.resolve(name), path.resolve(name), StandardCopyOption.ATOMIC_MOVE);
      } catch (IOException e) {
        throw failure(path.resolve(name), e);
      }
    }
    return names.stream().map(path::resolve).toList();
  }

  /** The names in the folder that this export did not write. */
  List<String> others() {
    try (Stream<Path> files = Files.list(path)) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> !names.contains(name))
          .sorted()
          .toList();
    } catch (IOException e) {
      throw failure(path, e);
    }
  }

  @Override
  public void close() {
    discard();
    hook.remove();
  }

  private void discard() {
    try {
      Utils.delete(aside.toFile());
    } catch (IOException e) {
      // A hidden folder stays behind, which must not hide the error that led here.
    }
  }

  private static Failure failure(Path file, IOException error) {
    String why = error instanceof AccessDeniedException ? "no permission" : error.getMessage();
    return Failure.of("cannot write " + file + ": " + why, error);
  }
}

package io.landpulse.app.service;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import io.landpulse.app.failure.Failure;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.kafka.common.Uuid;

/** The folder of one running service, locked against a second one. */
final class DataDirectory implements AutoCloseable {
  private final Path root;
  private final FileChannel lock;

  DataDirectory(Path root) {
    this.root = root.toAbsolutePath().normalize();
    try {
      if (!Files.isDirectory(this.root)) {
        Files.createDirectories(this.root);
      }
      lock = FileChannel.open(this.root.resolve("lock"), CREATE, WRITE);
      if (!tryLock(lock)) {
        lock.close();
        throw Failure.of(
            "another landpulse is using %s. Stop it, or choose another --data-dir.".formatted(root),
            null);
      }
    } catch (IOException e) {
      String why =
          e instanceof FileAlreadyExistsException
              ? "it is not a folder"
              : e instanceof AccessDeniedException ? "permission denied" : e.getMessage();
      throw Failure.of("cannot use %s as --data-dir: %s".formatted(root, why), e);
    }
  }

  private static boolean tryLock(FileChannel file) throws IOException {
    try {
      return file.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    }
  }

  Path broker() {
    return root.resolve("broker");
  }

  /** Named for the input topic's id, so that state never meets another cluster's offsets. */
  Path state(Uuid observations) {
    return root.resolve("state").resolve(observations.toString());
  }

  @Override
  public void close() {
    try {
      lock.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

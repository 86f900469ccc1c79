package io.landpulse.app.stream.instance;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import io.landpulse.app.stream.logging.Errors;
import io.landpulse.app.stream.settings.ServiceSettings;
import io.landpulse.model.failure.Failure;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Utils;

/** The folder of one running service, locked against a second one. */
public final class DataDirectory implements AutoCloseable {
  private final Path root;
  private final FileChannel lock;

  public DataDirectory(Path root) {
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
      throw Failure.of(
          "cannot use %s as --data-dir: %s. Name a folder that this user can write to."
              .formatted(root, why),
          e);
    }
  }

  private static boolean tryLock(FileChannel file) throws IOException {
    try {
      return file.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    }
  }

  /** A name for an instance that was given none. It lasts as long as the folder. */
  public String instanceId() {
    Path file = root.resolve("instance");
    try {
      String kept = Files.exists(file) ? Files.readString(file, ISO_8859_1).strip() : "";
      if (ServiceSettings.INSTANCE_ID.matcher(kept).matches()) {
        return kept;
      }
      String made = UUID.randomUUID().toString();
      Files.writeString(file, made + "\n");
      return made;
    } catch (IOException e) {
      throw Failure.of(
          "cannot use %s: %s. Make it writable, or delete it.".formatted(file, Errors.describe(e)),
          e);
    }
  }

  /**
   * Drops local state that may be ahead of the built-in broker. RocksDB syncs its files and the
   * broker does not, so that can happen if the machine itself went down. Call it before the broker
   * starts.
   *
   * @param boot names this start of the machine, or is empty where that cannot be told
   */
  public void distrustStateAfterPowerCut(String boot) {
    Path file = root.resolve("boot");
    try {
      boolean sameBoot =
          !boot.isEmpty() && Files.exists(file) && Files.readString(file, ISO_8859_1).equals(boot);
      if (!sameBoot && !Files.exists(broker().resolve(".kafka_cleanshutdown"))) {
        // The folder itself may be a mount point.
        File[] states = root.resolve("state").toFile().listFiles(File::isDirectory);
        for (File state : states == null ? new File[0] : states) {
          if (!state.getName().equals("lost+found")) {
            Utils.delete(state);
          }
        }
      }
      Files.writeString(file, boot, ISO_8859_1);
    } catch (IOException e) {
      throw Failure.of(
          "cannot prepare %s: %s. Make all of that folder writable."
              .formatted(root, Errors.describe(e)),
          e);
    }
  }

  /** Linux's name for this start of the machine. Empty elsewhere. */
  public static String boot() {
    try {
      return Files.readString(Path.of("/proc/sys/kernel/random/boot_id"), ISO_8859_1);
    } catch (IOException e) {
      return "";
    }
  }

  /** The folders that grow. Each may be on a disk of its own. */
  public List<Path> folders() {
    return List.of(root, root.resolve("state"), broker());
  }

  public Path broker() {
    return root.resolve("broker");
  }

  /**
   * The folder of local state. It is named for the input topic's id, so that state never meets
   * another cluster's offsets.
   */
  public Path state(Uuid observations) {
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

package io.landpulse.readers.raster;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A private temporary folder, made on first use. It is deleted on closing, or when the JVM stops.
 */
final class TemporaryFolder implements Closeable {
  private static final Set<Path> OPEN = ConcurrentHashMap.newKeySet();

  static {
    Runtime.getRuntime().addShutdownHook(new Thread(() -> OPEN.forEach(TemporaryFolder::delete)));
  }

  private final Path parent;
  private @Nullable Path folder;

  TemporaryFolder(Path parent) {
    this.parent = parent;
  }

  Path file(String name) throws IOException {
    if (folder == null) {
      folder = Files.createTempDirectory(parent, "landpulse-raster").toAbsolutePath();
      OPEN.add(folder);
    }
    return folder.resolve(name);
  }

  @Override
  public void close() {
    if (folder != null) {
      delete(folder);
    }
  }

  private static void delete(Path folder) {
    File[] files = folder.toFile().listFiles();
    for (File file : files == null ? new File[0] : files) {
      file.delete();
    }
    folder.toFile().delete();
    OPEN.remove(folder);
  }
}

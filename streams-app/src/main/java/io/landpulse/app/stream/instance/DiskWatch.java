package io.landpulse.app.stream.instance;

import io.landpulse.model.failure.Failure;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Notices a disk that is filling up, if possible while there is room to stop cleanly. RocksDB would
 * find out only at its next flush, and the broker may not say what went wrong.
 */
public final class DiskWatch implements AutoCloseable {
  private static final long LEAST_MEGABYTES = 32;

  private final List<Path> folders;
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "landpulse-disk"));

  /** Throws the failure if a disk is full already. */
  @SuppressWarnings("FutureReturnValueIgnored")
  public DiskWatch(List<Path> folders, Consumer<Failure> whenFull) {
    this.folders = folders;
    Consumer<Failure> refuse =
        failure -> {
          throw failure;
        };
    check(refuse);
    timer.scheduleWithFixedDelay(() -> check(whenFull), 1, 1, TimeUnit.SECONDS);
  }

  private void check(Consumer<Failure> whenFull) {
    Failure failure = shortage();
    if (failure != null) {
      whenFull.accept(failure);
    }
  }

  /** The failure for the first disk that is nearly full, or null while every folder has room. */
  public @Nullable Failure shortage() {
    for (Path folder : folders) {
      File file = folder.toFile();
      long free = file.getUsableSpace() >> 20;
      // A folder that is not there yet, or whose file system does not tell, has no size.
      if (free < LEAST_MEGABYTES && file.getTotalSpace() > 0) {
        return Failure.of(
            ("the disk that holds %s is full: %d MB are free, and the service needs %d.\n"
                    + "Free some space and start it again. It goes on from the last commit.")
                .formatted(folder, free, LEAST_MEGABYTES),
            null);
      }
    }
    return null;
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }
}

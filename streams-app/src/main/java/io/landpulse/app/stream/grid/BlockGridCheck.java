package io.landpulse.app.stream.grid;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Caffeine;
import io.landpulse.app.stream.settings.ServedMonitor;
import io.landpulse.app.stream.settings.ServedMonitors;
import io.landpulse.app.stream.topics.NotesTopic;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.Grid;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.InvalidEventException.Reason;
import java.util.Collections;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;

/**
 * Refuses blocks whose size or grid does not fit their monitor. For the blocks that a task accepts,
 * it records each new grid and set of bands in the notes topic.
 */
public final class BlockGridCheck {
  // A grid that is forgotten is only noted again, which does no harm.
  private static final int REMEMBERED = 1024;

  private final ServedMonitors monitors;
  private final BiConsumer<byte[], byte[]> notes;
  private final Set<ReceivedGrid> noted =
      Collections.newSetFromMap(
          Caffeine.newBuilder()
              .maximumSize(REMEMBERED)
              .executor(Runnable::run)
              .<ReceivedGrid, Boolean>build()
              .asMap());

  /** {@code notes} takes a key and a value, and must write them in the task's transaction. */
  public BlockGridCheck(ServedMonitors monitors, BiConsumer<byte[], byte[]> notes) {
    this.monitors = monitors;
    this.notes = notes;
  }

  /** Refuses a block that would give its ground a second model. */
  public void check(Block block) throws InvalidEventException {
    ServedMonitor monitor = monitors.find(block.monitor());
    if (monitor == null) {
      // The engine refuses a block of an unknown monitor, with a message of its own.
      return;
    }
    String name = monitor.monitor().name();
    int size = monitor.scenes().blockSize();
    if (block.key().size() != size) {
      throw new InvalidEventException(
          Reason.WRONG_GRID,
          "the block's size is %d, but monitor %s has blockSize: %d"
              .formatted(block.key().size(), name, size));
    }
    Grid grid = block.key().grid();
    if (!monitor.scenes().allows(grid)) {
      throw new InvalidEventException(
          Reason.WRONG_GRID,
          "the block's grid is %s, but monitor %s has %s"
              .formatted(grid, name, SceneLayout.of(monitor).resolutionText()));
    }
  }

  /**
   * Records the grid of a block that the engine has accepted, unless this task has already done so.
   */
  public void accepted(Block block) {
    ReceivedGrid received =
        new ReceivedGrid(
            SceneLayout.of(Objects.requireNonNull(monitors.find(block.monitor()))),
            block.key().grid(),
            block.bands().keySet().stream().sorted().toList());

    if (noted.add(received)) {
      notes.accept(received.key().getBytes(UTF_8), NotesTopic.bytes(received.note()));
    }
  }
}

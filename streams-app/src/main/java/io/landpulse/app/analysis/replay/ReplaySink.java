package io.landpulse.app.analysis.replay;

import static io.landpulse.readers.progress.Counts.count;
import static io.landpulse.readers.progress.Counts.row;

import io.landpulse.model.engine.ByteStore;
import io.landpulse.model.engine.Receipt;
import io.landpulse.model.engine.Replay;
import io.landpulse.model.failure.Failure;
import io.landpulse.model.series.FutureDates;
import io.landpulse.readers.input.Conflicts;
import io.landpulse.readers.input.InputFiles;
import io.landpulse.readers.input.InputReader;
import io.landpulse.readers.input.ObservationSink;
import io.landpulse.readers.scene.BlockSink;
import io.landpulse.readers.settings.ReaderSettings;
import io.landpulse.readers.table.TableSummary;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Limits;
import io.landpulse.schemas.Observation;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Puts input into a replay's log, and keeps account of what was dropped on the way. */
public final class ReplaySink implements ObservationSink, BlockSink {
  private static final int BATCH_VALUES = 16_384;

  private final Replay replay;
  private final LocalDate today = LocalDate.now(ZoneOffset.UTC);
  private final Map<String, Long> dropped = new LinkedHashMap<>();
  private final List<String> warnings = new ArrayList<>();
  private final List<Observation> waiting = new ArrayList<>();
  private final List<Long> waitingLines = new ArrayList<>();
  private int waitingValues;
  private int files;
  private long observations;
  private long repeated;
  private long conflicts;
  private long withdrawals;
  private long future;
  private @Nullable String firstFuture;
  private @Nullable String firstOutOfRange;

  public ReplaySink(Replay replay) {
    this.replay = replay;
  }

  /**
   * Fills a store for any {@link Replay} of this monitor, and fails unless all input was usable.
   */
  public static void loadAll(
      ByteStore store, ReaderSettings settings, List<Path> paths, PrintWriter err) {
    try (InputFiles files = InputFiles.open(paths, settings, null);
        InputReader input = new InputReader(files, err)) {
      ReplaySink sink = new ReplaySink(new Replay(List.of(settings.monitor()), store));
      sink.readFiles(input);
      sink.warnings().forEach(warning -> err.println("warning: " + warning));
      sink.requireNoneRefused();
      input.requireNoneBroken();
    }
  }

  public void readFiles(InputReader input) {
    input.readTables(this);
    input.readScenes("Reading", this);
  }

  @Override
  public void endTable(String table, TableSummary summary) {
    addWaiting(table);
    files++;
    summary.dropped().forEach((reason, values) -> drop(reason.label(), values));
    warnings.addAll(summary.warnings());
  }

  @Override
  public void accept(Block block) {
    try {
      conflicts += replay.add(block).conflicts();
    } catch (InvalidEventException e) {
      throw Failure.badInput("a scene of " + block.time() + ": " + e.getMessage());
    }
  }

  public List<String> summary() {
    List<String> lines = new ArrayList<>();
    if (files == 0) {
      return lines;
    }
    lines.add("Read " + count(observations, "observation") + " from " + count(files, "file"));
    if (withdrawals > 0) {
      lines.add(row(withdrawals, withdrawals == 1 ? "withdrawal" : "withdrawals"));
    }
    if (repeated > 0) {
      lines.add(row(repeated, "repeated a pixel and date, and changed nothing"));
    }
    if (future > 0) {
      lines.add(row(future, "refused: dated in the future"));
    }
    long total = dropped.values().stream().mapToLong(Long::longValue).sum();
    lines.add("Values dropped: " + count(total));
    dropped.forEach((reason, values) -> lines.add(row(values, reason)));
    return lines;
  }

  public List<String> warnings() {
    List<String> all = new ArrayList<>(warnings);
    if (conflicts > 0) {
      all.add(Conflicts.describe(conflicts));
    }
    if (firstOutOfRange != null) {
      all.add(firstOutOfRange);
    }
    return all;
  }

  /** Fails if rows were left out, as {@code ingest --wait} does once the rest are processed. */
  public void requireNoneRefused() {
    if (firstFuture != null) {
      throw Failure.badInput(firstFuture)
          .and("Refused " + count(future, "such row") + "; the others were processed.");
    }
  }

  @Override
  public void accept(Observation observation, String file, long line) {
    observations++;
    withdrawals += observation.withdrawn() ? 1 : 0;
    // The service sets a row from the future aside and goes on, and a replay must agree with it.
    if (FutureDates.isTooFarAhead(observation.time(), today)) {
      if (future++ == 0) {
        firstFuture =
            "%s, line %d: %s is over %d days in the future"
                .formatted(file, line, observation.time(), Limits.DAYS_AHEAD);
      }
      return;
    }
    waiting.add(observation);
    waitingLines.add(line);
    waitingValues += 1 + observation.bands().size();
    if (waitingValues >= BATCH_VALUES) {
      addWaiting(file);
    }
  }

  private void addWaiting(String file) {
    try {
      List<Receipt> receipts = replay.addAll(waiting);
      for (int i = 0; i < receipts.size(); i++) {
        note(receipts.get(i), file, i);
      }
    } catch (InvalidEventException somewhere) {
      addSingly(file);
    }
    waiting.clear();
    waitingLines.clear();
    waitingValues = 0;
  }

  /** Finds the line of a row that is refused. */
  private void addSingly(String file) {
    for (int i = 0; i < waiting.size(); i++) {
      try {
        note(replay.add(waiting.get(i)), file, i);
      } catch (InvalidEventException e) {
        throw Failure.badInput(file + ", line " + waitingLines.get(i) + ": " + e.getMessage());
      }
    }
  }

  private void note(Receipt receipt, String file, int place) {
    conflicts += receipt.conflicts();
    if (receipt.outcome() == Receipt.Outcome.DUPLICATE
        && receipt.conflicts() == 0
        && !waiting.get(place).withdrawn()) {
      repeated++;
    }
    drop("outside the valid range", receipt.outOfRangeValues());
    if (firstOutOfRange == null && receipt.rangeWarning() != null) {
      firstOutOfRange = file + ", line " + waitingLines.get(place) + ": " + receipt.rangeWarning();
    }
  }

  private void drop(String reason, long values) {
    if (values > 0) {
      dropped.merge(reason, values, Long::sum);
    }
  }
}

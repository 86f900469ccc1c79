package io.landpulse.app.analysis.replay;

import static io.landpulse.readers.progress.Counts.count;
import static io.landpulse.readers.progress.Counts.row;

import io.landpulse.app.cli.settings.MonitorSettings;
import io.landpulse.model.engine.Monitor;
import io.landpulse.model.engine.Receipt;
import io.landpulse.model.engine.Replay;
import io.landpulse.model.failure.Failure;
import io.landpulse.readers.input.Inputs;
import io.landpulse.readers.scene.SceneFeed;
import io.landpulse.readers.table.Table;
import io.landpulse.readers.table.TableSummary;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Limits;
import io.landpulse.schemas.Observation;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the inputs into a replay's log, and keeps account of what was dropped on the way. */
final class Intake {

  private static final int BATCH_VALUES = 16_384;

  private final MonitorSettings settings;
  private final Replay replay;
  private final LocalDate lastDate = LocalDate.now(ZoneOffset.UTC).plusDays(Limits.DAYS_AHEAD);
  private final Map<String, Long> dropped = new LinkedHashMap<>();
  private final List<String> warnings = new ArrayList<>();
  private final List<Observation> waiting = new ArrayList<>();
  private final List<Long> waitingLines = new ArrayList<>();
  private int waitingValues;
  private int files;
  private long observations;
  private long repeated;
  private long future;
  private @Nullable String firstFuture;
  private @Nullable String firstOutOfRange;

  Intake(MonitorSettings settings, Replay replay) {
    this.settings = settings;
    this.replay = replay;
  }

  void read(Inputs input, SceneFeed feed) throws InterruptedException {
    input.tables().forEach(this::read);
    if (input.hasScenes()) {
      input.report(feed);
      feed.readAll(input.scenes(), "Reading", this::add);
    }
  }

  private void read(Table input) {
    String name = input.name();
    Monitor monitor = settings.monitor();
    TableSummary table = input.read((observation, line) -> add(observation, name, line));
    flush(name);
    files++;
    table.dropped().forEach((reason, values) -> drop(reason.label(), values));
    warnings.addAll(table.warnings());
    List<String> lacking = monitor.lacking(table.bands());
    if (!lacking.isEmpty()) {
      warnings.add(
          "%s lacks %s, which a detector needs; if a column has another name, map it in input.columns"
              .formatted(name, String.join(", ", lacking)));
    }
  }

  /** The scene reader keeps account of blocks. */
  void add(Block block) {
    try {
      replay.add(block);
    } catch (InvalidEventException e) {
      throw Failure.badInput("a scene of " + block.time() + ": " + e.getMessage());
    }
  }

  List<String> summary() {
    List<String> lines = new ArrayList<>();
    if (files == 0) {
      return lines;
    }
    lines.add("Read " + count(observations, "observation") + " from " + count(files, "file"));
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

  List<String> warnings() {
    List<String> all = new ArrayList<>(warnings);
    if (firstOutOfRange != null) {
      all.add(firstOutOfRange);
    }
    return all;
  }

  /** Fails if rows were left out, as {@code ingest --wait} does once the rest are processed. */
  void requireNoneRefused() {
    if (firstFuture != null) {
      throw Failure.badInput(firstFuture)
          .and("Refused " + count(future, "such row") + "; the others were processed.");
    }
  }

  private void add(Observation observation, String file, long line) {
    observations++;
    // The service makes a dead letter of such a row and goes on, and both must give the same
    // alerts.
    if (observation.time().isAfter(lastDate)) {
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
      flush(file);
    }
  }

  private void flush(String file) {
    try {
      List<Receipt> receipts = replay.addAll(waiting);
      for (int i = 0; i < receipts.size(); i++) {
        note(receipts.get(i), file, waitingLines.get(i));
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
        note(replay.add(waiting.get(i)), file, waitingLines.get(i));
      } catch (InvalidEventException e) {
        throw Failure.badInput(file + ", line " + waitingLines.get(i) + ": " + e.getMessage());
      }
    }
  }

  private void note(Receipt receipt, String file, long line) {
    if (receipt.outcome() == Receipt.Outcome.DUPLICATE) {
      repeated++;
    }
    drop("outside the valid range", receipt.outOfRangeValues());
    if (firstOutOfRange == null && receipt.rangeWarning() != null) {
      firstOutOfRange = file + ", line " + line + ": " + receipt.rangeWarning();
    }
  }

  private void drop(String reason, long values) {
    if (values > 0) {
      dropped.merge(reason, values, Long::sum);
    }
  }
}

package io.landpulse.app.stream.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.app.stream.control.Finding;
import io.landpulse.app.stream.control.Order;
import io.landpulse.app.stream.control.Share;
import io.landpulse.app.stream.control.WithdrawalJson;
import io.landpulse.app.stream.topics.HeaderNames;
import io.landpulse.model.engine.CellKey;
import io.landpulse.model.engine.CheckedStore;
import io.landpulse.model.engine.Engine;
import io.landpulse.model.engine.Monitor;
import io.landpulse.model.engine.Receipt;
import io.landpulse.model.engine.StateFormatException;
import io.landpulse.model.store.RecordFormat;
import io.landpulse.model.store.VersionedRecords;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.DateWithdrawal;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.spatial.region.CellContributions;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * All that a detection task does in sweeps, and the control records that ask for it: replays of
 * late and corrected cells, withdrawals of dates, republishing, and the removal of monitors.
 *
 * <pre>
 * dropping/MONITOR   version; what its cells added to the summaries has yet to be deleted
 * </pre>
 */
final class DeferredDetection implements Sweeper.Work {
  private static final String DROPPING = "dropping/";
  // The cursor of a sweep that has not reached the engine yet.
  private static final byte[] BEFORE_ENGINE = {};

  private final MonitorProcessor.SharedByTasks shared;
  private final List<String> monitors;
  private final ControlRecords control;
  private final TaskStore store;
  private final Engine engine;
  private final MonitorOutputs outputs;
  private final OpenBatches batches;
  private final FailedCells failures;
  private final VersionedRecords removals;
  private final Sweeper sweeper;
  private boolean recomputing;

  DeferredDetection(
      MonitorProcessor.SharedByTasks shared,
      ControlRecords control,
      TaskStore store,
      Engine engine,
      MonitorOutputs outputs) {
    this.shared = shared;
    this.control = control;
    this.store = store;
    this.engine = engine;
    this.outputs = outputs;
    monitors = shared.served().monitors().stream().map(Monitor::name).toList();
    batches = new OpenBatches(store, control.now());
    engine.holdWhile(batches::holds);
    failures = new FailedCells(store);
    removals =
        new VersionedRecords(
            new CheckedStore(store), new RecordFormat(1, 1), "removal of a monitor");
    recomputing = engine.isRecomputing();
    if (recomputing) {
      shared.recomputing().begin(this);
    }
    engine.storedMonitors().stream()
        .filter(monitor -> !monitors.contains(monitor))
        .forEach(this::warnOfLeftovers);
    sweeper =
        new Sweeper(control, this, new SweepState(store), new SweepSchedule(), shared.slice());
  }

  private void warnOfLeftovers(String monitor) {
    String message =
        ("Monitor %s is not in the settings, but its results and state remain. Put it back, or run"
                + " 'landpulse remove-monitor --monitor %s' to retract its results and free its disk.")
            .formatted(monitor, monitor);
    shared.warnings().warn("leftovers " + monitor, control.now(), message, null);
  }

  void close() {
    shared.recomputing().leave(this);
  }

  /** The name under which the engine knows the batch with an id, or null for no batch. */
  @Nullable String batchName(@Nullable String id, boolean ofBlocks) {
    return batches.nameOf(id, ofBlocks);
  }

  /** Notes the work that an event has left. */
  void accepted(Receipt receipt, @Nullable String batch) {
    if (batch != null) {
      batches.note(batch, receipt, control.now());
    }
    if (receipt.held()) {
      sweeper.watchDeadline();
    } else if (receipt.pending()) {
      sweeper.pending(receipt.outcome() == Receipt.Outcome.LATE);
    }
  }

  /** Takes the marker that follows a batch's last record in one of this task's partitions. */
  void endBatch(Share share, boolean ofBlocks) {
    OpenBatches.Effects batch = batches.end(share.batch(), ofBlocks);
    if (batch.conflicts > 0) {
      control.tell(share.batch(), Finding.counted(Finding.Kind.CONFLICTS, batch.conflicts));
    }
    if (batch.holds) {
      replayAsOneChange(share, "");
    } else if (share.count() > 1) {
      control.toOneGatheringTask(HeaderNames.UNCHANGED, share);
    }
  }

  private void replayAsOneChange(Share share, String withdrawal) {
    control.toAllGatheringTasks(HeaderNames.HOLD, share);
    sweeper.request(new String(share.bytes(), UTF_8), new SweepState.Errand(share, withdrawal));
  }

  void obey(String kind, byte @Nullable [] value) throws InvalidEventException {
    switch (kind) {
      case HeaderNames.WITHDRAW -> control.confirm(value, this::withdraw);
      case HeaderNames.REPUBLISH -> control.confirm(value, this::republish);
      case HeaderNames.REMOVE_MONITOR -> control.confirm(value, this::remove);
      default -> sweeper.obey(kind, value);
    }
  }

  private void withdraw(Order order) throws InvalidEventException {
    engine.withdraw(WithdrawalJson.read(order.id(), order.subject(), monitors));
    replayAsOneChange(
        new Share(order.id(), control.partition(), control.partitions()), order.subject());
  }

  private void republish(Order order) {
    monitors.forEach(engine::republish);
    sweeper.pending(false);
  }

  private void remove(Order order) throws InvalidEventException {
    String monitor = order.subject();
    shared.served().requireAbsent(monitor);
    if (engine.storedMonitors().contains(monitor)) {
      control.tell(order.id(), Finding.counted(Finding.Kind.STORED, 1));
      engine.remove(monitor);
      removals.mark((DROPPING + monitor).getBytes(UTF_8));
      sweeper.pending(false);
    }
  }

  @Override
  public boolean hasPending() {
    return engine.hasPending() || !removals.keys(DROPPING.getBytes(UTF_8)).isEmpty();
  }

  @Override
  public long deadline() {
    return batches.nextLapse();
  }

  @Override
  public byte @Nullable [] settle(byte @Nullable [] cursor, BooleanSupplier keepGoing) {
    long start = System.nanoTime();
    if (batches.lapse(control.now())) {
      String message =
          "A sender has not finished its correction in time, so the part that came is published."
              + " If the sender has stopped, run it again.";
      shared.warnings().warn("lapse", control.now(), message, null);
    }
    if (cursor == null) {
      failures.clear();
    }
    if (!dropContributions(keepGoing)) {
      return cursor == null ? BEFORE_ENGINE : cursor;
    }
    byte[] from = cursor == null || cursor.length == 0 ? null : cursor;
    byte[] next = engine.settle(from, keepGoing, this::publish, this::skip);
    shared.metrics().replayed(System.nanoTime() - start);
    if (recomputing && !engine.isRecomputing()) {
      recomputing = false;
      shared.recomputing().end(this);
    }
    return next;
  }

  private boolean dropContributions(BooleanSupplier keepGoing) {
    for (byte[] key : removals.keys(DROPPING.getBytes(UTF_8))) {
      String monitor = new String(key, UTF_8).substring(DROPPING.length());
      if (!new CellContributions(store).remove(monitor, keepGoing)) {
        return false;
      }
      removals.delete(key);
    }
    return true;
  }

  private void publish(Alert alert) {
    if (monitors.contains(alert.monitor())) {
      outputs.alert(alert);
    } else {
      // The patches of a removed monitor are retracted whole, by the tasks that hold them.
      outputs.alertAlone(alert);
    }
  }

  /**
   * A bug in one cell's replay must not stop the others. The cell stays pending, so the schedule
   * tries it again after pauses that grow.
   */
  private void skip(CellKey cell, RuntimeException fault) {
    if (fault instanceof StateFormatException || store.failedToRead()) {
      throw fault;
    }
    failures.add(cell);
    shared.metrics().replayFailed(cell.monitor());
    String message =
        "The replay of '%s' in monitor %s has failed, so its alerts are out of date"
            .formatted(cell.id(), cell.monitor());
    shared.warnings().warn("replay", control.now(), message, fault);
  }

  @Override
  public void finished(SweepState.Errand errand) {
    Share share = errand.share();
    control.toAllGatheringTasks(HeaderNames.REPLAYED, share);
    if (!errand.withdrawal().isEmpty()) {
      control.tell(share.batch(), withdrawn(share.batch(), errand.withdrawal()));
      failures.findings().forEach(failure -> control.tell(share.batch(), failure));
    }
  }

  private Finding withdrawn(String id, String json) {
    try {
      DateWithdrawal withdrawal = WithdrawalJson.read(id, json, monitors);
      return Finding.counted(Finding.Kind.WITHDRAWN, engine.withdrawnPixels(withdrawal));
    } catch (InvalidEventException monitorHasLeft) {
      return Finding.told(Finding.Kind.REFUSED, "", monitorHasLeft.getMessage());
    }
  }

  @Override
  public List<Finding> findings() {
    List<Finding> findings = new ArrayList<>(failures.findings());
    if (batches.holding() > 0) {
      findings.add(Finding.counted(Finding.Kind.HELD, batches.holding()));
    }
    return findings;
  }
}

package io.landpulse.model.engine;

import io.landpulse.model.series.Frame;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Observation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/**
 * Monitors a finished set of observations. Add them all, in any order, and then run each cell. The
 * records are those that an {@link Engine} gives when it gets the same observations in order.
 */
public final class Replay {
  private final Intake intake;
  private final ByteStore store;

  @SuppressWarnings("ThreadLocalUsage") // Workspaces belong to this replay's monitors.
  private final ThreadLocal<Workspace> workspaces = ThreadLocal.withInitial(Workspace::new);

  /** The store must be this replay's own. */
  public Replay(List<Monitor> monitors, ByteStore store) {
    this.intake = new Intake(monitors);
    this.store = store;
  }

  /** Logs an observation. One thread at a time may add. */
  public Receipt add(Observation observation) throws InvalidEventException {
    return add(intake.of(observation));
  }

  private Receipt add(Intake.Event event) {
    Cell cell = new Cell(event.key(), event.monitor(), store);
    event.locate(cell);
    boolean added = cell.log.add(event.layer());
    cell.save();
    cell.batch.commit(alert -> {});
    return event.receipt(added ? Receipt.Outcome.APPLIED : Receipt.Outcome.DUPLICATE);
  }

  /** The cells added so far, by monitor and id. */
  public List<CellKey> cells() {
    List<CellKey> cells = new ArrayList<>();
    byte[] heads = {Keys.HEAD};
    store.scan(heads, Keys.after(heads), (key, value) -> cells.add(Keys.cellOf(key)));
    cells.sort(Comparator.comparing(CellKey::monitor).thenComparing(CellKey::id));
    return cells;
  }

  /** Runs every detector over one cell. Several threads may do so at once. */
  public CellResult run(CellKey key, boolean trace) {
    Cell cell = new Cell(key, Objects.requireNonNull(intake.find(key.monitor())), store);
    Tracks tracks = workspaces.get().tracks(cell);
    tracks.load(Tracks.NO_SNAPSHOT);
    List<Frame> frames = cell.log.frames(cell.log.oldestDay(), cell.log.newestDay());
    CellResult result = new CellResult(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    for (int d = 0; d < tracks.tracks.size(); d++) {
      new Recorder(cell, tracks.detectors.get(d), tracks.tracks.get(d), cell.places(), result)
          .run(frames, trace);
    }
    return result;
  }
}

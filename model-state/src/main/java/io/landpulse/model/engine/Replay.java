package io.landpulse.model.engine;

import io.landpulse.model.series.Frame;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Observation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Monitors a finished set of observations. Add them all, in any order, and then run each cell. The
 * records are those that an {@link Engine} gives when it gets the same observations in order.
 */
public final class Replay {
  private final Intake intake;
  private final ByteStore store;
  private final Geolocator geolocator;

  @SuppressWarnings("ThreadLocalUsage") // Workspaces belong to this replay's monitors.
  private final ThreadLocal<Workspace> workspaces = ThreadLocal.withInitial(Workspace::new);

  /** A replay whose alerts for blocks carry no longitude and latitude. */
  public Replay(List<Monitor> monitors, ByteStore store) {
    this(monitors, store, Geolocator.NONE);
  }

  /** The store is this replay's own. It may start as a copy of an engine's, to report on that. */
  public Replay(List<Monitor> monitors, ByteStore store, Geolocator geolocator) {
    this.geolocator = geolocator;
    this.intake = new Intake(monitors);
    this.store = store;
  }

  /** The cell whose replay needs this key of an engine's store, or null: a copy can skip it. */
  public static @Nullable CellKey cellNeeding(byte[] key) {
    return Keys.replayedCellOf(key);
  }

  /** Whether a cell copied from an engine was last stepped under this replay's settings. */
  public boolean sharesSettings(CellKey key) {
    Cell cell = new Cell(key, Objects.requireNonNull(intake.find(key.monitor())), store);
    return cell.fingerprint == cell.monitor.fingerprint;
  }

  /** Logs an observation. One thread at a time may add. */
  public Receipt add(Observation observation) throws InvalidEventException {
    return add(intake.of(observation));
  }

  /** Logs a block. One thread at a time may add. */
  public Receipt add(Block block) throws InvalidEventException {
    return add(intake.of(block));
  }

  private Receipt add(Intake.Event event) {
    Cell cell = new Cell(event.key(), event.monitor(), store);
    Extent.Effect placed = event.placing().apply(cell.extent);
    boolean added = cell.log.add(event.layer());
    if (added || placed != Extent.Effect.SAME) {
      cell.save();
      cell.batch.commit(alert -> {});
    }
    return event.receipt(added ? Receipt.Outcome.APPLIED : Receipt.Outcome.DUPLICATE);
  }

  /** The cells added so far, by monitor and id. */
  public List<CellKey> cells() {
    List<CellKey> cells = new ArrayList<>();
    byte[] heads = {Keys.HEAD};
    store.scan(heads, Keys.after(heads), (key, value) -> cells.add(Keys.cellOf(key)));
    cells.removeIf(key -> intake.find(key.monitor()) == null);
    cells.sort(Comparator.comparing(CellKey::monitor).thenComparing(CellKey::id));
    return cells;
  }

  /** Runs every detector over one cell. Several threads may do so at once. */
  public CellResult run(CellKey key, boolean trace) {
    Cell cell = new Cell(key, Objects.requireNonNull(intake.find(key.monitor())), store);
    Tracks tracks = workspaces.get().tracks(cell);
    Places places = new Places(cell, geolocator);
    new Stepper(cell, tracks, places).loadBase();
    List<Frame> frames = cell.log.frames(cell.baseDay, cell.log.newestDay());
    CellResult result = new CellResult(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    for (int d = 0; d < tracks.tracks.size(); d++) {
      new Recorder(cell, tracks.detectors.get(d), tracks.tracks.get(d), places, result)
          .run(frames, trace);
    }
    return result;
  }
}

package io.landpulse.model.engine;

import io.landpulse.model.lifecycle.MonitorRules;
import io.landpulse.model.log.LoggedEvent;
import io.landpulse.model.series.Frame;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Observation;
import io.landpulse.schemas.Plane;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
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
    this.store = new CheckedStore(store);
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

  /**
   * Logs many observations on all cores, with the receipts that one at a time would give. If any is
   * invalid, none is logged.
   */
  public List<Receipt> addAll(List<Observation> observations) throws InvalidEventException {
    List<Intake.Event> events = new ArrayList<>();
    Map<CellKey, List<Integer>> byCell = new LinkedHashMap<>();
    for (Observation observation : observations) {
      Intake.Event event = intake.of(observation);
      byCell.computeIfAbsent(event.key(), key -> new ArrayList<>()).add(events.size());
      events.add(event);
    }
    Receipt[] receipts = new Receipt[events.size()];
    // The store is only read until every batch is ready.
    List<Batch> batches =
        byCell.values().parallelStream().map(own -> log(events, own, receipts)).toList();
    batches.forEach(batch -> batch.commit(alert -> {}));
    return List.of(receipts);
  }

  private Receipt add(Intake.Event event) {
    Receipt[] receipt = new Receipt[1];
    log(List.of(event), List.of(0), receipt).commit(alert -> {});
    return receipt[0];
  }

  /** Adds the events at some places in a list, which are all of one cell. */
  private Batch log(List<Intake.Event> events, List<Integer> places, Receipt[] receipts) {
    Cell cell = open(events.get(places.get(0)).key());
    boolean changed = false;
    for (int place : places) {
      Intake.Event event = events.get(place);
      changed |= event.place(cell) != Extent.Effect.SAME;
      boolean added = cell.log.add(event.layer());
      changed |= added;
      receipts[place] = event.receipt(added ? Receipt.Outcome.APPLIED : Receipt.Outcome.DUPLICATE);
    }
    if (changed) {
      cell.save();
    }
    return cell.batch;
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
    return run(key, trace, 0);
  }

  /** The same, with forecasts for each step in so many days after the cell's newest observation. */
  public CellResult run(CellKey key, boolean trace, int forecastDays) {
    return record(open(key), pixel -> true, trace, forecastDays, new ArrayList<>());
  }

  /** Runs every detector over one cell, and keeps the results of the pixels with some ids. */
  public CellResult run(CellKey key, Predicate<String> wanted, boolean trace) {
    Cell cell = open(key);
    Places places = new Places(cell, geolocator);
    BitSet pixels = new BitSet();
    IntStream.range(0, key.pixels())
        .filter(i -> wanted.test(places.named(i).id()))
        .forEach(pixels::set);
    return pixels.isEmpty()
        ? new CellResult(List.of(), List.of(), List.of(), List.of())
        : record(cell, pixels::get, trace, 0, new ArrayList<>());
  }

  /** All that explains one pixel, of a table or of a scene. Null if it has not been added. */
  public @Nullable PixelStory story(String monitor, String pixel, int forecastDays) {
    Directory.Address address =
        intake.find(monitor) == null ? null : new Directory(store).find(monitor, pixel);
    Cell cell = address == null ? null : open(address.cell());
    if (address == null || cell == null || !cell.extent.covers(address.index())) {
      return null;
    }
    int index = address.index();
    Places.Place place = new Places(cell, geolocator).of(index);
    // A base holds whole blocks, and only a block knows of the land-cover mask.
    boolean apart =
        cell.key.isBlock() && cell.baseDay == MonitorRules.DAWN && !cell.extent.masks(index);
    return apart
        ? storyApart(cell, index, place, forecastDays)
        : story(cell, index, place, forecastDays);
  }

  /** Runs one pixel of a block as events, which gives the same for a thousandth of the work. */
  private PixelStory storyApart(Cell block, int index, Places.Place place, int forecastDays) {
    Cell single =
        new Cell(new CellKey(block.key.monitor(), place.id(), 1), block.monitor, new MemoryStore());
    if (place.lon() != null && place.lat() != null) {
      single.extent.locate(0, place.lon(), place.lat());
    }
    for (Frame frame : block.log.frames(block.log.oldestDay(), block.log.newestDay())) {
      Map<String, Plane> values = new LinkedHashMap<>();
      for (String band : block.monitor.wantedBands()) {
        float[] given = frame.given(band);
        if (given != null) {
          values.put(band, Plane.of(given[index]));
        }
      }
      single.log.add(LoggedEvent.of(frame.day(), 0, values));
    }
    return story(single, 0, place, forecastDays);
  }

  private PixelStory story(Cell cell, int index, Places.Place place, int forecastDays) {
    List<PixelStory.Fit> fits = new ArrayList<>();
    CellResult result = record(cell, pixel -> pixel == index, true, forecastDays, fits);
    Map<String, List<PixelStory.Value>> observations = new LinkedHashMap<>();
    for (String band : cell.monitor.watchedBands()) {
      observations.put(
          band,
          cell.log.frames(cell.log.oldestDay(), cell.log.newestDay()).stream()
              .filter(frame -> !Float.isNaN(frame.band(band)[index]))
              .map(
                  frame ->
                      new PixelStory.Value(
                          LocalDate.ofEpochDay(frame.day()), frame.band(band)[index]))
              .toList());
    }
    return new PixelStory(
        place.lon(),
        place.lat(),
        observations,
        fits,
        result.reports(),
        result.trace(),
        result.alerts(),
        result.forecasts());
  }

  private Cell open(CellKey key) {
    return new Cell(key, Objects.requireNonNull(intake.find(key.monitor())), store);
  }

  private CellResult record(
      Cell cell, IntPredicate wanted, boolean trace, int forecastDays, List<PixelStory.Fit> fits) {
    Tracks tracks = workspaces.get().tracks(cell);
    Places places = new Places(cell, geolocator);
    new Stepper(cell, tracks, places).loadBase();
    int newest = cell.log.newestDay();
    List<Frame> frames = cell.log.frames(cell.baseDay, newest);
    int[] coming =
        IntStream.rangeClosed(newest + 1, newest + forecastDays)
            .filter(day -> cell.monitor.calendar.stepStart(day) == day)
            .toArray();
    CellResult result =
        new CellResult(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    for (int d = 0; d < tracks.tracks.size(); d++) {
      Recorder recorder =
          new Recorder(cell, tracks.detectors.get(d), tracks.tracks.get(d), places, result, wanted);
      recorder.run(frames, trace);
      if (coming.length > 0) {
        recorder.forecast(coming);
      }
      fits.addAll(recorder.fits());
    }
    return result;
  }
}

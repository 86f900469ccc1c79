package io.landpulse.model.engine;

import io.landpulse.model.cell.Cell;
import io.landpulse.model.cell.CellExtent;
import io.landpulse.model.cell.CellId;
import io.landpulse.model.cell.CellKeys;
import io.landpulse.model.cell.CellStore;
import io.landpulse.model.cell.IncomingEvent;
import io.landpulse.model.cell.PixelDirectory;
import io.landpulse.model.lifecycle.MonitorRules;
import io.landpulse.model.lifecycle.PixelPlace;
import io.landpulse.model.log.LogChange;
import io.landpulse.model.series.Frame;
import io.landpulse.model.stepping.CellTracks;
import io.landpulse.model.stepping.EventApplier;
import io.landpulse.model.stepping.ReplayBase;
import io.landpulse.model.stepping.TrackPool;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Observation;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Monitors a finished set of observations. Add them all, in any order, and then run each cell. The
 * records are those that an {@link Engine} gives when it gets the same observations in order.
 */
public final class Replay {
  private final CellStore cells;

  @SuppressWarnings("ThreadLocalUsage") // The pools belong to this replay's monitors.
  private final ThreadLocal<TrackPool> pools = ThreadLocal.withInitial(TrackPool::new);

  /** A replay whose alerts for blocks carry no longitude and latitude. */
  public Replay(List<Monitor> monitors, ByteStore store) {
    this(monitors, store, Geolocator.NONE);
  }

  /** The store is this replay's own. It may start as a copy of an engine's, to report on that. */
  public Replay(List<Monitor> monitors, ByteStore store, Geolocator geolocator) {
    cells = new CellStore(new CheckedStore(store), Monitor.plans(monitors), geolocator::lonLat);
  }

  /** The cell whose replay needs this key of an engine's store, or null: a copy can skip it. */
  public static @Nullable CellKey cellNeeding(byte[] key) {
    CellId cell = CellKeys.replayedCellOf(key);
    return cell == null ? null : CellKey.of(cell);
  }

  /** Whether a cell copied from an engine was last stepped under this replay's settings. */
  public boolean sharesSettings(CellKey key) {
    return cells.open(key.toId()).hasCurrentSettings();
  }

  /** Logs an observation. One thread at a time may add. */
  public Receipt add(Observation observation) throws InvalidEventException {
    return add(IncomingEvent.of(observation, cells.monitors));
  }

  /** Logs a block. One thread at a time may add. */
  public Receipt add(Block block) throws InvalidEventException {
    return add(IncomingEvent.of(block, cells.monitors));
  }

  /**
   * Logs many observations on all cores, with the receipts that one at a time would give. If any is
   * invalid, none is logged.
   */
  public List<Receipt> addAll(List<Observation> observations) throws InvalidEventException {
    List<IncomingEvent> events = new ArrayList<>();
    for (Observation observation : observations) {
      events.add(IncomingEvent.of(observation, cells.monitors));
    }
    return logAll(events);
  }

  private Receipt add(IncomingEvent event) throws InvalidEventException {
    return logAll(List.of(event)).get(0);
  }

  private List<Receipt> logAll(List<IncomingEvent> events) throws InvalidEventException {
    Map<CellId, CellLogging> byCell = new LinkedHashMap<>();
    for (int place = 0; place < events.size(); place++) {
      byCell
          .computeIfAbsent(events.get(place).cell(), unused -> new CellLogging())
          .places
          .add(place);
    }
    Receipt[] receipts = new Receipt[events.size()];
    // The store is only read until every cell is ready.
    List<Cell> logged =
        byCell.values().parallelStream().map(own -> own.log(events, receipts)).toList();
    for (CellLogging own : byCell.values()) {
      if (own.refusal != null) {
        throw own.refusal;
      }
    }
    logged.forEach(cells::commitLog);
    return List.of(receipts);
  }

  /** Logs those events of a list that are of one cell. */
  private final class CellLogging {
    final List<Integer> places = new ArrayList<>();
    @Nullable InvalidEventException refusal;

    Cell log(List<IncomingEvent> events, Receipt[] receipts) {
      Cell cell = cells.open(events.get(places.get(0)).cell());
      boolean changed = false;
      try {
        for (int place : places) {
          IncomingEvent event = events.get(place);
          changed |= event.place(cell) != CellExtent.Effect.SAME;
          LogChange change = cell.log.add(event.values());
          changed |= change.stored();
          receipts[place] =
              Receipt.of(
                  event,
                  new EventApplier.Result(
                      change.changesValues(), false, false, false, change.conflicts()));
        }
      } catch (InvalidEventException e) {
        refusal = e;
      }
      if (changed) {
        cell.save();
      }
      return cell;
    }
  }

  /** The cells added so far, by monitor and id. */
  public List<CellKey> cells() {
    return cells.store.keys(new byte[] {CellKeys.HEAD}).stream()
        .map(CellKeys::cellOf)
        .filter(cells::isMonitored)
        .map(CellKey::of)
        .sorted(Comparator.comparing(CellKey::monitor).thenComparing(CellKey::id))
        .collect(Collectors.toCollection(ArrayList::new));
  }

  /** Runs every detector over one cell. Several threads may do so at once. */
  public CellResult run(CellKey key, boolean trace) {
    return run(key, trace, 0);
  }

  /** The same, with forecasts for each step in so many days after the cell's newest observation. */
  public CellResult run(CellKey key, boolean trace, int forecastDays) {
    return record(cells.open(key.toId()), pixel -> true, trace, forecastDays, new ArrayList<>());
  }

  /** Runs every detector over one cell, and keeps the results of the pixels with some ids. */
  public CellResult run(CellKey key, Predicate<String> wanted, boolean trace) {
    Cell cell = cells.open(key.toId());
    BitSet pixels = new BitSet();
    IntStream.range(0, key.pixels())
        .filter(i -> wanted.test(cell.places.named(i).id()))
        .forEach(pixels::set);
    return pixels.isEmpty()
        ? new CellResult(List.of(), List.of(), List.of(), List.of())
        : record(cell, pixels::get, trace, 0, new ArrayList<>());
  }

  /** All that explains one pixel, of a table or of a scene. Null if it has not been added. */
  public @Nullable PixelStory story(String monitor, String pixel, int forecastDays) {
    PixelDirectory.PixelInCell address =
        cells.monitors.find(monitor) == null
            ? null
            : new PixelDirectory(cells.store).find(monitor, pixel);
    Cell cell = address == null ? null : cells.open(address.cell());
    if (address == null
        || cell == null
        || cell.log.isEmpty()
        || !cell.extent.covers(address.index())) {
      return null;
    }
    int index = address.index();
    PixelPlace place = cell.places.of(index);
    // A base holds whole blocks, and only a block knows of the land-cover mask.
    boolean apart =
        cell.id.isBlock() && cell.baseDay == MonitorRules.DAWN && !cell.extent.masks(index);
    return apart
        ? storyApart(cell, index, place, forecastDays)
        : story(cell, index, place, forecastDays);
  }

  /** Runs one pixel of a block as events, which gives the same for a thousandth of the work. */
  private PixelStory storyApart(Cell block, int index, PixelPlace place, int forecastDays) {
    CellStore apart =
        new CellStore(new CheckedStore(new MemoryStore()), cells.monitors, unused -> null);
    Cell single = apart.open(new CellId(block.id.monitor(), place.id(), 1));
    if (place.lon() != null && place.lat() != null) {
      single.extent.locate(0, place.lon(), place.lat());
    }
    block.log.copyPixel(index, single.log);
    return story(single, 0, place, forecastDays);
  }

  private PixelStory story(Cell cell, int index, PixelPlace place, int forecastDays) {
    List<PixelStory.Fit> fits = new ArrayList<>();
    CellResult result = record(cell, pixel -> pixel == index, true, forecastDays, fits);
    Map<String, List<PixelStory.Value>> observations = new LinkedHashMap<>();
    for (String band : cell.monitor.watchedBands()) {
      observations.put(band, new ArrayList<>());
    }
    for (Frame frame : cell.log.frames(cell.log.oldestDay(), cell.log.newestDay())) {
      observations.forEach(
          (band, values) -> {
            float value = frame.band(band)[index];
            if (!Float.isNaN(value)) {
              values.add(new PixelStory.Value(LocalDate.ofEpochDay(frame.day()), value));
            }
          });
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

  private CellResult record(
      Cell cell, IntPredicate wanted, boolean trace, int forecastDays, List<PixelStory.Fit> fits) {
    CellResult result =
        new CellResult(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    if (cell.log.isEmpty()) {
      return result;
    }
    CellTracks tracks = pools.get().tracks(cell);
    new ReplayBase(cell, tracks).load();
    int newest = cell.log.newestDay();

    int[] coming =
        IntStream.rangeClosed(newest + 1, newest + forecastDays)
            .filter(day -> cell.monitor.calendar.stepStart(day) == day)
            .toArray();
    for (int d = 0; d < tracks.tracks.size(); d++) {
      ResultRecorder recorder =
          new ResultRecorder(cell, tracks.detectors.get(d), tracks.tracks.get(d), result, wanted);
      recorder.run(trace);
      if (coming.length > 0) {
        recorder.forecast(coming);
      }
      fits.addAll(recorder.fits());
    }
    return result;
  }
}

package io.landpulse.model.log;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;
import io.landpulse.model.series.Bands;
import io.landpulse.model.series.Calendar;
import io.landpulse.model.series.Frame;
import io.landpulse.model.series.History;
import io.landpulse.schemas.InvalidEventException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * A cell's observations by date. It gives them as frames, with one observation for each pixel and
 * step of the calendar, and holds no more of them in memory than its budget allows.
 *
 * <pre>
 * the index of ChunkedEvents, then from version 2 of a cell on: i32 newest day that has values
 * </pre>
 */
public final class ObservationLog implements History {
  /** The newest day of an empty log. */
  public static final int EMPTY = Integer.MIN_VALUE;

  // Decoded, a chunk of 16-bit values is held as bytes, as numbers, as floats and as an index.
  private static final int MEMORY_A_STORED_BYTE = 5;
  // A detector that chooses its bands holds the history of several sets at once.
  private static final int HISTORIES_HELD = 3;
  private static final int LEAST_STRIP = 64;
  // Yearly composites are this far apart at most, with a month to spare.
  private static final int LONGEST_USUAL_GAP_DAYS = 400;

  /** Where chunks are kept, by their number. */
  public interface ChunkStore {
    byte[] get(int chunk);

    /** Runs a decoder, and reports its faults as damage. */
    void decode(Runnable decoder);

    void put(int chunk, byte[] bytes);

    void delete(int chunk);
  }

  private final ChunkedEvents events;
  private final int pixels;
  private final Calendar calendar;
  private final ValidRange validRange;
  private final long budget;
  private final Map<Integer, List<Frame>> steps = new HashMap<>();
  private int newestDay = EMPTY;

  /** The log keeps about {@code budget} bytes in memory, and a fit about as much again. */
  public ObservationLog(
      ChunkStore chunks, int pixels, Calendar calendar, ValidRange validRange, long budget) {
    events = new ChunkedEvents(chunks, pixels);
    this.pixels = pixels;
    this.calendar = calendar;
    this.validRange = validRange;
    this.budget = budget;
  }

  /** The day of the newest event that has not been withdrawn, or {@link #EMPTY}. */
  public int newestDay() {
    return newestDay;
  }

  public boolean isEmpty() {
    return newestDay == EMPTY;
  }

  /**
   * How far the series has really come: its newest day that follows another within about a year, or
   * {@link #EMPTY}. Unlike {@link #newestDay}, it is not moved by one stray event dated years
   * ahead.
   */
  public int reachedDay() {
    int day = newestDay;
    while (day != EMPTY) {
      int before = events.dayOfValuesBefore(day);
      if (before != EMPTY && day - before <= LONGEST_USUAL_GAP_DAYS) {
        break;
      }
      day = before;
    }
    return day;
  }

  /** A day no later than the oldest observation. */
  public int oldestDay() {
    return events.firstDay();
  }

  public int chunksRead() {
    return events.chunksRead;
  }

  /** Adds an event, or refuses one that its day has no room for. */
  public LogChange add(LoggedEvent event) throws InvalidEventException {
    DayEvents day = new DayEvents(events.between(event.day, event.day), pixels, validRange);
    LogChange change = day.add(event);
    if (change.stored()) {
      events.replace(event.day, day.kept);
      steps.remove(calendar.stepStart(event.day));
      if (!event.isWithdrawal()) {
        newestDay = Math.max(newestDay, event.day);
      } else if (event.day == newestDay) {
        newestDay = events.dayOfValuesBefore(newestDay + 1);
      }
    }
    return change;
  }

  /**
   * The highest revision of a day's values from a source, or with none from any; -1 without any.
   */
  public long highestRevision(int day, String source) {
    return events.between(day, day).stream()
        .filter(
            event ->
                !event.isWithdrawal()
                    && (source.equals(LoggedEvent.NO_SOURCE) || source.equals(event.source)))
        .mapToLong(event -> event.revision)
        .max()
        .orElse(-1);
  }

  /** Whether the log has the withdrawal that a command made for a day. */
  public boolean hasWithdrawal(int day, long command) {
    return events.between(day, day).stream()
        .anyMatch(event -> event.withdrawal != null && event.withdrawal.command() == command);
  }

  /** Copies all that this log says of one pixel into the empty log of a single pixel. */
  public void copyPixel(int pixel, ObservationLog single) {
    for (int day = events.nextDay(oldestDay()); day <= newestDay; day = events.nextDay(day + 1)) {
      keepWithinBudget();
      List<LoggedEvent> own =
          events.between(day, day).stream().map(event -> event.ofPixel(pixel)).toList();
      if (!own.isEmpty()) {
        single.events.replace(day, own);
      }
    }
    single.newestDay = newestDay;
  }

  @Override
  public Iterable<Frame> frames(int fromDay, int toDay) {
    return () -> new FrameWalk(Math.max(fromDay, oldestDay()), Math.min(toDay, newestDay));
  }

  /** Whether the log has anything between two days. This reads at most a few chunks. */
  public boolean hasFrames(int fromDay, int toDay) {
    int last = events.dayOfValuesBefore(Math.min(toDay, newestDay) + 1);
    return last != EMPTY && last >= fromDay;
  }

  @Override
  public int pixelsThatFit(int fromDay, int toDay, int bands) {
    if (pixels == 1) {
      return 1;
    }
    long bytesAPixel =
        (long) Float.BYTES * bands * Math.max(1, events.chunksBetween(fromDay, toDay));
    return (int) Math.min(pixels, Math.max(LEAST_STRIP, budget / HISTORIES_HELD / bytesAPixel));
  }

  /** Drops the chunks that lie wholly before a day. */
  public void dropBefore(int day) {
    events.dropBefore(day);
  }

  /** Writes the changed chunks to their store, and the index to {@code out}. */
  public void write(ByteWriter out) {
    events.write(out);
    out.i32(newestDay);
  }

  public void read(ByteReader in) {
    events.read(in);
    newestDay = in.version() >= 2 ? in.i32() : events.lastDay;
    if (newestDay != EMPTY && (newestDay > events.lastDay || newestDay < events.firstDay())) {
      throw new IllegalArgumentException("the log's newest day lies outside its index");
    }
  }

  private void keepWithinBudget() {
    if (events.loadedBytes * MEMORY_A_STORED_BYTE > budget) {
      events.unload();
      steps.clear();
    }
  }

  /** The frames of the steps that some events, in order of day, fill. */
  private List<Frame> framesOf(List<LoggedEvent> all) {
    List<Frame> frames = new ArrayList<>();
    for (int start = 0, end; start < all.size(); start = end) {
      int stepEnd = calendar.stepEnd(all.get(start).day);
      end = start + 1;
      while (end < all.size() && all.get(end).day <= stepEnd) {
        end++;
      }
      List<LoggedEvent> own = all.subList(start, end);
      frames.addAll(steps.computeIfAbsent(calendar.stepStart(own.get(0).day), step -> merge(own)));
    }
    return frames;
  }

  private List<Frame> merge(List<LoggedEvent> ofStep) {
    LoggedEvent first = ofStep.get(0);
    if (ofStep.size() == 1 && !first.isWithdrawal()) {
      return List.of(frame(first.day, band -> first.values(band, validRange)));
    }
    List<Frame> frames = new ArrayList<>();
    new StepMerge(ofStep, pixels, validRange)
        .byDay()
        .forEach((day, supply) -> frames.add(frame(day, supply)));
    return frames;
  }

  private Frame frame(int day, Frame.Supply ofStep) {
    return new Frame(day, calendar.time(day), pixels, new LaggingSupply(day, ofStep));
  }

  /** Supplies a step's own bands, and lagged ones from the steps before it. */
  private final class LaggingSupply implements Frame.Supply {
    private final int day;
    private final Frame.Supply own;

    LaggingSupply(int day, Frame.Supply own) {
      this.day = day;
      this.own = own;
    }

    @Override
    public float @Nullable [] given(String band) {
      int lag = Bands.lagOf(band);
      if (lag == 0) {
        return own.given(band);
      }
      int start = calendar == Calendar.DAILY ? day - lag : calendar.day(calendar.time(day) - lag);
      float[] values = null;
      for (Frame frame : frames(start, calendar.stepEnd(start))) {
        float[] then = frame.band(Bands.unlagged(band));
        values = values == null ? then.clone() : values;
        for (int pixel = 0; pixel < pixels; pixel++) {
          values[pixel] = Float.isNaN(then[pixel]) ? values[pixel] : then[pixel];
        }
      }
      return values;
    }

    @Override
    public float[][] together(List<String> bands, float[][] alone) {
      return own.together(bands, alone);
    }
  }

  /**
   * Visits the frames between two days. A block's are read a step at a time, and a pixel's at once.
   */
  private final class FrameWalk implements Iterator<Frame> {
    private final int fromDay;
    private final int toDay;
    private final Deque<Frame> ready = new ArrayDeque<>();
    private int unreadDay;

    FrameWalk(int fromDay, int toDay) {
      this.fromDay = fromDay;
      this.toDay = toDay;
      unreadDay = fromDay > toDay ? Integer.MAX_VALUE : events.nextDay(fromDay);
    }

    @Override
    public boolean hasNext() {
      while (ready.isEmpty() && unreadDay <= toDay) {
        keepWithinBudget();
        int end = calendar.stepEnd(pixels == 1 ? toDay : unreadDay);
        for (Frame frame : framesOf(events.between(calendar.stepStart(unreadDay), end))) {
          if (frame.day() >= fromDay && frame.day() <= toDay) {
            ready.add(frame);
          }
        }
        unreadDay = events.nextDay(end + 1);
      }
      return !ready.isEmpty();
    }

    @Override
    public Frame next() {
      if (!hasNext()) {
        throw new NoSuchElementException();
      }
      return ready.remove();
    }
  }
}

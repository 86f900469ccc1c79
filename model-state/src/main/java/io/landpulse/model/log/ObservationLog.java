package io.landpulse.model.log;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;
import io.landpulse.model.series.Bands;
import io.landpulse.model.series.Calendar;
import io.landpulse.model.series.Frame;
import io.landpulse.model.series.History;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A cell's observations, by date, in chunks that are read on demand. A {@link LogChunk} is one day
 * of a block, or 128 days of a pixel. A pixel's newest chunk lies in the index, so that an
 * observation in order costs one read and one write.
 *
 * <pre>
 * index: i32 first chunk, bytes (a bit for each chunk from there that exists), i32 newest day,
 *        bytes (the newest chunk of a pixel; empty for a block)
 * </pre>
 */
public final class ObservationLog implements History {
  /** The newest day of an empty log. */
  public static final int EMPTY = Integer.MIN_VALUE;

  private static final int PIXEL_CHUNK_BITS = 7;
  // Beyond the years that an event can have, on either side of 1970.
  private static final int FURTHEST_DAY = 100_000;

  /** Where chunks are kept, by their number. */
  public interface Chunks {
    byte[] get(int chunk);

    /** Runs a decoder, and reports its faults as damage. */
    void decode(Runnable decoder);

    void put(int chunk, byte[] bytes);

    void delete(int chunk);
  }

  private final Chunks chunks;
  private final int pixels;
  private final int chunkBits;
  private final Calendar calendar;
  private final ValidRange validRange;
  private final Map<Integer, LogChunk> loaded = new HashMap<>();
  private final Map<Integer, List<Frame>> steps = new HashMap<>();
  private final TreeSet<Integer> changed = new TreeSet<>();
  private int firstChunk;
  private BitSet present = new BitSet();
  private int newestDay = EMPTY;

  public ObservationLog(Chunks chunks, int pixels, Calendar calendar, ValidRange validRange) {
    this.chunks = chunks;
    this.pixels = pixels;
    this.chunkBits = pixels == 1 ? PIXEL_CHUNK_BITS : 0;
    this.calendar = calendar;
    this.validRange = validRange;
  }

  public int newestDay() {
    return newestDay;
  }

  /** A day no later than the oldest observation. */
  public int oldestDay() {
    return (firstChunk + Math.max(0, present.nextSetBit(0))) << chunkBits;
  }

  public int chunksRead() {
    return loaded.size();
  }

  /** The number of events kept for a day. */
  public int eventsOn(int day) {
    return events(day, day).size();
  }

  /** Adds an event and drops those of its day that it outranks. False if it changes nothing. */
  public boolean add(LoggedEvent event) {
    int number = event.day >> chunkBits;
    List<LoggedEvent> kept = events(event.day, event.day);
    kept.add(event);
    if (kept.size() > 1) {
      kept = new StepMerge(kept, pixels, validRange).winners();
      if (!kept.contains(event)) {
        return false;
      }
    }
    if (pixels == 1 && newestDay != EMPTY && number > newestDay >> chunkBits) {
      // The chunk that lay in the index now needs a record of its own.
      changed.add(newestDay >> chunkBits);
    }
    if (!exists(number)) {
      create(number);
    }
    List<LoggedEvent> chunk = decoded(number, event.day);
    chunk.removeIf(other -> other.day == event.day);
    int at = chunk.size();
    while (at > 0 && chunk.get(at - 1).day > event.day) {
      at--;
    }
    chunk.addAll(at, kept);
    changed.add(number);
    steps.remove(calendar.stepStart(event.day));
    newestDay = Math.max(newestDay, event.day);
    return true;
  }

  @Override
  public List<Frame> frames(int fromDay, int toDay) {
    List<Frame> frames = new ArrayList<>();
    int last = Math.min(toDay, newestDay);
    int first = Math.max(fromDay, oldestDay());
    if (first > last) {
      return frames;
    }
    List<LoggedEvent> events = events(calendar.stepStart(first), calendar.stepEnd(last));
    for (int start = 0, end; start < events.size(); start = end) {
      int stepEnd = calendar.stepEnd(events.get(start).day);
      end = start + 1;
      while (end < events.size() && events.get(end).day <= stepEnd) {
        end++;
      }
      for (Frame frame : step(events.subList(start, end))) {
        if (frame.day() >= fromDay && frame.day() <= toDay) {
          frames.add(frame);
        }
      }
    }
    return frames;
  }

  /** Drops the chunks that lie wholly before a day. */
  public void dropBefore(int day) {
    int end = (day >> chunkBits) - firstChunk;
    if (end <= 0) {
      return;
    }
    for (int i = present.nextSetBit(0); i >= 0 && i < end; i = present.nextSetBit(i + 1)) {
      chunks.delete(firstChunk + i);
      changed.remove(firstChunk + i);
    }
    present = present.get(end, Math.max(end, present.length()));
    firstChunk += end;
  }

  /** Writes the changed chunks to their store, and the index to {@code out}. */
  public void write(ByteWriter out) {
    int newest = newestDay >> chunkBits;
    for (int number : changed) {
      if (pixels > 1 || number != newest) {
        LogChunk chunk = chunk(number);
        chunks.put(number, chunk.write(new ByteWriter(chunk.bytes())).toBytes());
      }
    }
    changed.clear();
    out.i32(firstChunk).bytes(present.toByteArray()).i32(newestDay);
    if (pixels == 1) {
      chunk(newest).write(out.varint(chunk(newest).bytes()));
    } else {
      out.varint(0);
    }
  }

  public void read(ByteReader in) {
    firstChunk = in.i32();
    present = BitSet.valueOf(in.bytes());
    newestDay = in.i32();
    // The next observation would stretch the index over any gap.
    if (Math.abs((long) newestDay) > FURTHEST_DAY
        || (long) firstChunk + present.length() - 1 != newestDay >> chunkBits) {
      throw new IllegalArgumentException("the log's index does not end at its newest day");
    }
    byte[] inline = in.bytes();
    if (pixels == 1) {
      int number = newestDay >> chunkBits;
      loaded.put(number, new LogChunk(number << chunkBits, pixels, inline));
    }
  }

  private List<Frame> step(List<LoggedEvent> events) {
    LoggedEvent first = events.get(0);
    int start = calendar.stepStart(first.day);
    List<Frame> frames = steps.get(start);
    if (frames == null) {
      frames =
          events.size() > 1
              ? new StepMerge(events, pixels, validRange).frames(this::frame)
              : List.of(frame(first.day, band -> first.values(band, validRange)));
      steps.put(start, frames);
    }
    return frames;
  }

  private Frame frame(int day, Function<String, float @Nullable []> supplied) {
    return new Frame(
        day,
        calendar.time(day),
        pixels,
        band -> Bands.lagOf(band) == 0 ? supplied.apply(band) : earlier(day, band));
  }

  /** A lagged band: each pixel's value in the step so many before a day's. */
  private float @Nullable [] earlier(int day, String band) {
    int lag = Bands.lagOf(band);
    int start = calendar == Calendar.DAILY ? day - lag : calendar.day(calendar.time(day) - lag);
    float[] values = null;
    for (Frame frame : frames(start, calendar.stepEnd(start))) {
      float[] own = frame.band(Bands.unlagged(band));
      values = values == null ? own.clone() : values;
      for (int pixel = 0; pixel < pixels; pixel++) {
        values[pixel] = Float.isNaN(own[pixel]) ? values[pixel] : own[pixel];
      }
    }
    return values;
  }

  private List<LoggedEvent> events(int fromDay, int toDay) {
    List<LoggedEvent> events = new ArrayList<>();
    int last = (toDay >> chunkBits) - firstChunk;
    int first = Math.max(0, (fromDay >> chunkBits) - firstChunk);
    for (int i = present.nextSetBit(first); i >= 0 && i <= last; i = present.nextSetBit(i + 1)) {
      for (LoggedEvent event : decoded(firstChunk + i, fromDay)) {
        if (event.day >= fromDay && event.day <= toDay) {
          events.add(event);
        }
      }
    }
    return events;
  }

  private boolean exists(int number) {
    return number >= firstChunk && present.get(number - firstChunk);
  }

  private LogChunk chunk(int number) {
    return loaded.computeIfAbsent(number, n -> new LogChunk(n << chunkBits, pixels, chunks.get(n)));
  }

  /** A chunk's events from a day on, and perhaps some before it. */
  private List<LoggedEvent> decoded(int number, int fromDay) {
    LogChunk chunk = chunk(number);
    if (chunk.lacks(fromDay)) {
      chunks.decode(() -> chunk.decodeFrom(fromDay));
    }
    return chunk.events();
  }

  private void create(int number) {
    if (present.isEmpty() || number < firstChunk) {
      BitSet shifted = new BitSet();
      present.stream().forEach(i -> shifted.set(i + firstChunk - number));
      present = shifted;
      firstChunk = number;
    }
    present.set(number - firstChunk);
    loaded.put(number, new LogChunk(number << chunkBits, pixels, new byte[0]));
  }
}

package io.landpulse.model.log;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/**
 * A cell's events by date, in chunks that are read on demand. A {@link LogChunk} is one day of a
 * block, or 128 days of a pixel. A pixel's last chunk lies in the index, so that an observation in
 * order costs one read and one write.
 *
 * <pre>
 * index: i32 first chunk, bytes (a bit for each chunk from there that exists), i32 last day,
 *        bytes (the last chunk of a pixel; empty for a block)
 * </pre>
 */
final class ChunkedEvents {
  private static final int PIXEL_CHUNK_DAYS = 128;
  // This is beyond the years that an event can have, on either side of 1970.
  private static final int FURTHEST_DAY = 100_000;

  private final ObservationLog.ChunkStore store;
  private final int pixels;
  private final int chunkDays;
  private final Map<Integer, LogChunk> loaded = new HashMap<>();
  private final TreeSet<Integer> changed = new TreeSet<>();
  private int firstChunk;
  private BitSet present = new BitSet();

  /** The day of the last event, even if that is only a withdrawal. */
  int lastDay = ObservationLog.EMPTY;

  /** The chunks that have been read or made, as a measure of cost. */
  int chunksRead;

  /** The stored size of the chunks that have been read since the last {@link #unload}. */
  long loadedBytes;

  ChunkedEvents(ObservationLog.ChunkStore store, int pixels) {
    this.store = store;
    this.pixels = pixels;
    chunkDays = pixels == 1 ? PIXEL_CHUNK_DAYS : 1;
  }

  /** A day no later than the first event. */
  int firstDay() {
    return (firstChunk + Math.max(0, present.nextSetBit(0))) * chunkDays;
  }

  /** The first day, from a day on, that may have an event; the greatest int if there is none. */
  int nextDay(int day) {
    int next = present.nextSetBit(Math.max(0, chunkOf(day) - firstChunk));
    return next < 0 ? Integer.MAX_VALUE : Math.max(day, (firstChunk + next) * chunkDays);
  }

  /** The last day before a day on which there are values, or {@link ObservationLog#EMPTY}. */
  int dayOfValuesBefore(int day) {
    int start = Math.max(-1, chunkOf(day) - firstChunk);
    for (int i = present.previousSetBit(start); i >= 0; i = present.previousSetBit(i - 1)) {
      int chunkStart = (firstChunk + i) * chunkDays;
      List<LoggedEvent> events = between(chunkStart, Math.min(day - 1, chunkStart + chunkDays - 1));
      for (int e = events.size() - 1; e >= 0; e--) {
        if (!events.get(e).isWithdrawal()) {
          return events.get(e).day;
        }
      }
    }
    return ObservationLog.EMPTY;
  }

  /** The number of chunks between two days. */
  int chunksBetween(int fromDay, int toDay) {
    int first = Math.max(0, chunkOf(fromDay) - firstChunk);
    return present.get(first, Math.max(first, chunkOf(toDay) - firstChunk + 1)).cardinality();
  }

  /** The events from one day to another, both included, in order of day. */
  List<LoggedEvent> between(int fromDay, int toDay) {
    List<LoggedEvent> events = new ArrayList<>();
    if (fromDay > toDay) {
      return events;
    }
    int last = chunkOf(toDay) - firstChunk;
    int first = Math.max(0, chunkOf(fromDay) - firstChunk);
    for (int i = present.nextSetBit(first); i >= 0 && i <= last; i = present.nextSetBit(i + 1)) {
      for (LoggedEvent event : decoded(firstChunk + i, fromDay)) {
        if (event.day >= fromDay && event.day <= toDay) {
          events.add(event);
        }
      }
    }
    return events;
  }

  /** Replaces the events of a day with at least one other. */
  void replace(int day, List<LoggedEvent> events) {
    int number = chunkOf(day);
    if (pixels == 1 && lastDay != ObservationLog.EMPTY && number > chunkOf(lastDay)) {
      // The chunk that lay in the index now needs a record of its own.
      changed.add(chunkOf(lastDay));
    }
    if (number < firstChunk || !present.get(number - firstChunk)) {
      create(number);
    }
    List<LoggedEvent> chunk = decoded(number, day);
    chunk.removeIf(other -> other.day == day);
    int at = chunk.size();
    while (at > 0 && chunk.get(at - 1).day > day) {
      at--;
    }
    chunk.addAll(at, events);
    changed.add(number);
    lastDay = Math.max(lastDay, day);
  }

  /** Drops the chunks that lie wholly before a day. */
  void dropBefore(int day) {
    int end = chunkOf(day) - firstChunk;
    if (end <= 0) {
      return;
    }
    for (int i = present.nextSetBit(0); i >= 0 && i < end; i = present.nextSetBit(i + 1)) {
      store.delete(firstChunk + i);
      changed.remove(firstChunk + i);
    }
    present = present.get(end, Math.max(end, present.length()));
    firstChunk += end;
  }

  /** Lets go of the chunks that can be read again. */
  void unload() {
    loaded.keySet().removeIf(number -> !changed.contains(number) && number != chunkOf(lastDay));
    loadedBytes = 0;
  }

  /** Writes the changed chunks to their store, and the index to {@code out}. */
  void write(ByteWriter out) {
    int last = chunkOf(lastDay);
    for (int number : changed) {
      if (pixels > 1 || number != last) {
        LogChunk chunk = chunk(number);
        store.put(number, chunk.write(new ByteWriter(chunk.bytes())).toBytes());
      }
    }
    changed.clear();
    out.i32(firstChunk).bytes(present.toByteArray()).i32(lastDay);
    if (pixels == 1) {
      chunk(last).write(out.varint(chunk(last).bytes()));
    } else {
      out.varint(0);
    }
  }

  void read(ByteReader in) {
    firstChunk = in.i32();
    present = BitSet.valueOf(in.bytes());
    lastDay = in.i32();
    // The next observation would stretch the index over any gap.
    if (Math.abs((long) lastDay) > FURTHEST_DAY
        || (long) firstChunk + present.length() - 1 != chunkOf(lastDay)) {
      throw new IllegalArgumentException("the log's index does not end at its newest day");
    }
    byte[] inline = in.bytes();
    if (pixels == 1) {
      load(chunkOf(lastDay), inline);
    }
  }

  private int chunkOf(int day) {
    return Math.floorDiv(Math.max(-2 * FURTHEST_DAY, day), chunkDays);
  }

  private LogChunk chunk(int number) {
    LogChunk chunk = loaded.get(number);
    return chunk != null ? chunk : load(number, store.get(number));
  }

  private LogChunk load(int number, byte[] stored) {
    LogChunk chunk = new LogChunk(number * chunkDays, pixels, stored);
    loaded.put(number, chunk);
    loadedBytes += stored.length;
    chunksRead++;
    return chunk;
  }

  /** A chunk's events from a day on, and perhaps some before it. */
  private List<LoggedEvent> decoded(int number, int fromDay) {
    LogChunk chunk = chunk(number);
    if (chunk.lacks(fromDay)) {
      store.decode(() -> chunk.decodeFrom(fromDay));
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
    load(number, new byte[0]);
  }
}

package io.landpulse.model.log;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;
import java.util.ArrayList;
import java.util.List;

/**
 * A run of events in order of day. Most events want only the last few, so the earlier ones stay
 * bytes until they are asked for.
 *
 * <pre>
 * each event: varint days from the chunk's first day, bytes (the LoggedEvent)
 * </pre>
 */
final class LogChunk {
  private final int firstDay;
  private final int pixels;
  private final byte[] stored;
  private final List<LoggedEvent> events = new ArrayList<>();
  // The stored bytes up to here hold the events before decodedFrom, and the list holds the rest.
  private int undecoded;
  private int decodedFrom = Integer.MAX_VALUE;

  LogChunk(int firstDay, int pixels, byte[] stored) {
    this.firstDay = firstDay;
    this.pixels = pixels;
    this.stored = stored;
    undecoded = stored.length;
  }

  /** Whether {@link #decodeFrom} has anything left to do. */
  boolean lacks(int day) {
    return undecoded > 0 && day < decodedFrom;
  }

  void decodeFrom(int day) {
    ByteReader in = new ByteReader(stored);
    int end = undecoded;
    int count = 0;
    for (int at = 0; at < end; at = in.buffer().position()) {
      int own = firstDay + (int) in.varint();
      int length = in.count();
      if (own < day) {
        in.buffer().position(in.buffer().position() + length);
      } else {
        undecoded = count == 0 ? at : undecoded;
        events.add(count++, LoggedEvent.read(in, own, length, pixels));
      }
    }
    decodedFrom = day;
  }

  /** The events that are decoded, which the caller may change. */
  List<LoggedEvent> events() {
    return events;
  }

  int bytes() {
    int bytes = undecoded;
    for (LoggedEvent event : events) {
      int own = event.bytes();
      bytes +=
          ByteWriter.varintBytes((long) event.day - firstDay) + ByteWriter.varintBytes(own) + own;
    }
    return bytes;
  }

  ByteWriter write(ByteWriter out) {
    out.room(undecoded).put(stored, 0, undecoded);
    for (LoggedEvent event : events) {
      event.write(out.varint((long) event.day - firstDay).varint(event.bytes()));
    }
    return out;
  }
}

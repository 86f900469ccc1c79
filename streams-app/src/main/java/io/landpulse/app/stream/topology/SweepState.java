package io.landpulse.app.stream.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.model.engine.ByteStore;
import io.landpulse.model.engine.CheckedStore;
import io.landpulse.model.engine.StateFormatException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a sweep keeps in the store, so that it commits with the results and survives a crash. Every
 * value ends in the checksum of {@link CheckedStore}.
 *
 * <pre>
 * key          value
 * sweep        version (1 byte), then the engine's cursor; present while a sweep is unfinished
 * waiting/ID   version; a barrier that came after the running sweep began
 * serving/ID   version; a barrier to acknowledge when the running sweep ends
 * </pre>
 */
final class SweepState {
  private static final byte VERSION = 1;
  private static final String SWEEP = "sweep";
  private static final String WAITING = "waiting/";
  private static final String SERVING = "serving/";
  // Sorts after every character of an id.
  private static final String LAST = "~";

  private final ByteStore store;

  SweepState(ByteStore store) {
    this.store = new CheckedStore(store);
  }

  /** Where the running sweep goes on, or null if none is running. */
  byte @Nullable [] cursor() {
    byte[] value = store.get(key(SWEEP));
    return value == null ? null : content(value);
  }

  void addBarrier(String id) {
    store.put(key(WAITING + id), new byte[] {VERSION});
  }

  boolean hasWaitingBarriers() {
    return !barriers(WAITING).isEmpty();
  }

  /** The sweep that now begins will serve the barriers that have come so far. */
  void begin() {
    for (String id : barriers(WAITING)) {
      store.delete(key(WAITING + id));
      store.put(key(SERVING + id), new byte[] {VERSION});
    }
  }

  void pause(byte[] cursor) {
    byte[] value = new byte[1 + cursor.length];
    value[0] = VERSION;
    System.arraycopy(cursor, 0, value, 1, cursor.length);
    store.put(key(SWEEP), value);
  }

  /** Ends the sweep, and returns the barriers that it served. */
  List<String> end() {
    store.delete(key(SWEEP));
    List<String> served = barriers(SERVING);
    served.forEach(id -> store.delete(key(SERVING + id)));
    return served;
  }

  private List<String> barriers(String prefix) {
    List<String> ids = new ArrayList<>();
    store.scan(
        key(prefix),
        key(prefix + LAST),
        (key, value) -> {
          checkVersion(value);
          return ids.add(new String(key, UTF_8).substring(prefix.length()));
        });
    return ids;
  }

  private static byte[] content(byte[] value) {
    checkVersion(value);
    return Arrays.copyOfRange(value, 1, value.length);
  }

  private static void checkVersion(byte[] value) {
    if (value.length == 0 || value[0] != VERSION) {
      throw new StateFormatException(
          "the stored sweep is damaged, or a newer release of landpulse wrote it", null);
    }
  }

  private static byte[] key(String text) {
    return text.getBytes(UTF_8);
  }
}

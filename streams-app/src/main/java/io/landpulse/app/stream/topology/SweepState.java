package io.landpulse.app.stream.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.engine.ByteStore;
import io.landpulse.model.engine.CheckedStore;
import io.landpulse.model.store.RecordFormat;
import io.landpulse.model.store.VersionedRecords;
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

  private static final String SWEEP = "sweep";
  private static final String WAITING = "waiting/";
  private static final String SERVING = "serving/";

  private final VersionedRecords records;

  SweepState(ByteStore store) {
    records =
        new VersionedRecords(new CheckedStore(store), new RecordFormat(1, 1), "state of the sweep");
  }

  /** Where the running sweep goes on, or null if none is running. */
  byte @Nullable [] cursor() {
    return records.get(key(SWEEP), ByteReader::rest);
  }

  void addBarrier(String id) {
    records.mark(key(WAITING + id));
  }

  boolean hasWaitingBarriers() {
    return !barriers(WAITING).isEmpty();
  }

  /** The sweep that now begins will serve the barriers that have come so far. */
  void begin() {
    for (String id : barriers(WAITING)) {
      records.delete(key(WAITING + id));
      records.mark(key(SERVING + id));
    }
  }

  void pause(byte[] cursor) {
    records.put(key(SWEEP), out -> out.rest(cursor));
  }

  /** Ends the sweep, and returns the barriers that it served. */
  List<String> end() {
    records.delete(key(SWEEP));
    List<String> served = barriers(SERVING);
    served.forEach(id -> records.delete(key(SERVING + id)));
    return served;
  }

  private List<String> barriers(String prefix) {
    return records.keys(key(prefix)).stream()
        .filter(records::has)
        .map(key -> new String(key, UTF_8).substring(prefix.length()))
        .toList();
  }

  private static byte[] key(String text) {
    return text.getBytes(UTF_8);
  }
}

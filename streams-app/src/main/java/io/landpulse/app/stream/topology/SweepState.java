package io.landpulse.app.stream.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.app.stream.control.Share;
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
 * waiting/ID   a request that came after the running sweep began
 * serving/ID   a request to answer when the running sweep ends
 * </pre>
 *
 * <p>A request is the version alone for a barrier. For an {@link Errand} there follow text batch,
 * i32 index, i32 count and text withdrawal.
 */
final class SweepState {

  private static final String SWEEP = "sweep";
  private static final String WAITING = "waiting/";
  private static final String SERVING = "serving/";

  /**
   * A task's share of a correction, which is done when a whole sweep has followed it.
   *
   * @param withdrawal its JSON if the correction is the withdrawal of a date, and otherwise empty
   */
  record Errand(Share share, String withdrawal) {}

  /** What waits for a sweep: an errand, or with none a barrier. */
  record Request(String id, @Nullable Errand errand) {}

  private final VersionedRecords records;

  SweepState(ByteStore store) {
    records =
        new VersionedRecords(new CheckedStore(store), new RecordFormat(1, 1), "state of the sweep");
  }

  /** Where the running sweep goes on, or null if none is running. */
  byte @Nullable [] cursor() {
    return records.get(key(SWEEP), ByteReader::rest);
  }

  void add(Request request) {
    put(WAITING, request);
  }

  boolean hasWaitingRequests() {
    return !requests(WAITING).isEmpty();
  }

  /** The sweep that now begins will serve the requests that have come so far. */
  void begin() {
    for (Request request : requests(WAITING)) {
      records.delete(key(WAITING + request.id()));
      put(SERVING, request);
    }
  }

  void pause(byte[] cursor) {
    records.put(key(SWEEP), out -> out.rest(cursor));
  }

  /** Ends the sweep, and returns the requests that it served. */
  List<Request> end() {
    records.delete(key(SWEEP));
    List<Request> served = requests(SERVING);
    served.forEach(request -> records.delete(key(SERVING + request.id())));
    return served;
  }

  private void put(String prefix, Request request) {
    Errand errand = request.errand();
    records.put(
        key(prefix + request.id()),
        out -> {
          if (errand != null) {
            Share share = errand.share();
            out.text(share.batch()).i32(share.index()).i32(share.count()).text(errand.withdrawal());
          }
        });
  }

  private List<Request> requests(String prefix) {
    return records.keys(key(prefix)).stream()
        .map(
            key ->
                records.require(
                    key, in -> read(new String(key, UTF_8).substring(prefix.length()), in)))
        .toList();
  }

  private static Request read(String id, ByteReader in) {
    return new Request(
        id, in.hasMore() ? new Errand(new Share(in.text(), in.i32(), in.i32()), in.text()) : null);
  }

  private static byte[] key(String text) {
    return text.getBytes(UTF_8);
  }
}

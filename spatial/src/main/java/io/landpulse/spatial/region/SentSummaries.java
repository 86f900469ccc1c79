package io.landpulse.spatial.region;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.Hashes;
import io.landpulse.model.store.VersionedRecords;
import io.landpulse.schemas.Summary;
import io.landpulse.schemas.SummaryJson;
import java.util.List;
import java.util.Map;

/**
 * Remembers what was last sent of each summary, and sends what differs from that.
 *
 * <pre>
 * 'rp' monitor, detector, unit, day    varint revision, i64 hash of the content, text id or ""
 * 'rf' monitor                         i32 the highest revision that was deleted with the monitor
 * </pre>
 */
final class SentSummaries {
  private static final int RECORDS_A_STEP = 1000;

  private record LastSent(int revision, long hash, String id) {
    static LastSent read(ByteReader in) {
      return new LastSent((int) in.varint(), in.i64(), in.text());
    }
  }

  private final VersionedRecords records;

  SentSummaries(VersionedRecords records) {
    this.records = records;
  }

  /**
   * Brings a unit's summaries from a day on in line with those that are due, by their first day.
   */
  void update(UnitKey unit, int from, Map<Integer, Summary> due, Summaries.Sink out) {
    byte[] prefix = unit.key('p');
    for (byte[] key :
        records.store().keys(prefix, RegionKeys.dated(prefix, from), Integer.MAX_VALUE)) {
      LastSent sent = records.require(key, LastSent::read);
      Summary now = due.get(RegionKeys.dayOf(key));
      if (!sent.id().isEmpty() && (now == null || !now.id().equals(sent.id()))) {
        out.accept(sent.id(), null);
        // The revision is kept, in case the summary comes back.
        records.put(key, bytes -> bytes.varint(sent.revision()).i64(0).text(""));
      }
    }
    int forgotten = forgottenRevision(unit.monitor());
    due.forEach(
        (start, summary) -> {
          byte[] key = RegionKeys.dated(prefix, start);
          LastSent sent = records.get(key, LastSent::read);
          long hash = hash(summary);
          if (sent == null || sent.hash() != hash) {
            int revision = (sent == null ? forgotten : sent.revision()) + 1;
            records.put(key, bytes -> bytes.varint(revision).i64(hash).text(summary.id()));
            out.accept(summary.id(), summary.revised(revision));
          }
        });
  }

  /** Sends again those of a unit's summaries that were last sent as they are now. */
  void repeat(UnitKey unit, Map<Integer, Summary> due, Summaries.Sink out) {
    due.forEach(
        (start, summary) -> {
          LastSent sent = records.get(RegionKeys.dated(unit.key('p'), start), LastSent::read);
          if (sent != null && sent.hash() == hash(summary)) {
            out.accept(summary.id(), summary.revised(sent.revision()));
          }
        });
  }

  /** A summary that has been sent, with the revision that it was sent under. */
  Summary asSent(UnitKey unit, Summary summary) {
    byte[] key = RegionKeys.dated(unit.key('p'), (int) summary.start().toEpochDay());
    return summary.revised(records.require(key, LastSent::read).revision());
  }

  /** Takes back and forgets some of a monitor's summaries, from a key on. Returns their keys. */
  List<byte[]> removeSome(String monitor, byte[] from, Summaries.Sink out) {
    List<byte[]> keys = records.store().keys(RegionKeys.key('p', monitor), from, RECORDS_A_STEP);
    int highest = forgottenRevision(monitor);
    for (byte[] key : keys) {
      LastSent sent = records.require(key, LastSent::read);
      if (!sent.id().isEmpty()) {
        out.accept(sent.id(), null);
      }
      highest = Math.max(highest, sent.revision());
      records.delete(key);
    }
    int forgotten = highest;
    records.put(RegionKeys.key('f', monitor), bytes -> bytes.i32(forgotten));
    return keys;
  }

  private int forgottenRevision(String monitor) {
    Integer revision = records.get(RegionKeys.key('f', monitor), ByteReader::i32);
    return revision == null ? 0 : revision;
  }

  private static long hash(Summary summary) {
    return Hashes.fingerprint(new String(SummaryJson.write(summary), UTF_8));
  }
}

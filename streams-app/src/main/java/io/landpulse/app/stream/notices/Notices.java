package io.landpulse.app.stream.notices;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.Hashes;
import io.landpulse.model.engine.ByteStore;
import io.landpulse.model.engine.CheckedStore;
import io.landpulse.model.store.RecordFormat;
import io.landpulse.model.store.VersionedRecords;
import io.landpulse.schemas.Patch;
import io.landpulse.schemas.PatchJson;
import io.landpulse.schemas.Summary;
import io.landpulse.schemas.SummaryJson;
import io.landpulse.spatial.region.UnitKey;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Picks out the records that are news to a person, in the same transaction as they are made.
 *
 * <pre>
 * "np/" patch id                     "1": the patch was announced and still stands
 * "nl/" monitor/detector/region      "1 START LEVEL": its newest observed period
 * "nb/" monitor/detector/region      '1', i32 how often that period has been taken back
 * </pre>
 *
 * <p>The 1 is the version. A value ends in the checksum of {@link CheckedStore}.
 */
public final class Notices {
  public static final List<String> TYPES =
      List.of("patch.confirmed", "patch.retracted", "region.level");

  private static final int SCHEMA = 1;
  private static final String NO_PERIOD = "0000-00-00";
  private static final JsonMapper JSON = new JsonMapper();

  /** Takes a notice, with the key that keeps those of one patch or region in order. */
  @FunctionalInterface
  public interface Sink {
    void accept(String key, byte[] json);
  }

  private final VersionedRecords records;
  private final Sink out;

  public Notices(ByteStore store, Sink out) {
    records =
        new VersionedRecords(
            new CheckedStore(store), new RecordFormat('1', '1'), "state of the notices");
    this.out = out;
  }

  public void consider(Patch patch) {
    String key = "np/" + patch.id();
    boolean announced = records.has(key.getBytes(UTF_8));
    if (patch.status().stands() && !announced) {
      records.mark(key.getBytes(UTF_8));
      send(key, notice(TYPES.get(0), patch.id(), patch.revision(), PatchJson.write(patch)));
    } else if (!patch.status().stands() && announced) {
      records.delete(key.getBytes(UTF_8));
      if (patch.status() == Patch.Status.RETRACTED) {
        send(key, notice(TYPES.get(1), patch.id(), patch.revision(), PatchJson.write(patch)));
      }
    }
  }

  /**
   * Announces a change in a region's level. A period that was not observed is no news, and neither
   * is a correction to a period before the newest observed one.
   */
  public void consider(Summary summary) {
    String key = "nl/" + name(new UnitKey(summary.monitor(), summary.detector(), summary.region()));
    String[] last = read(key);
    // Periods are compared by their end, since after a change of the setting the newest month
    // starts before the newest dekad.
    if (summary.level() == Summary.Level.NOT_OBSERVED
        || (last != null && summary.end().toString().compareTo(last[1]) < 0)) {
      return;
    }
    announce(key, last == null ? Summary.Level.NORMAL.label() : last[2], summary, summary.id());
  }

  /**
   * Goes back to a region's newest observed period, if the one that was last considered is gone or
   * no longer observed, as after a withdrawal. Where its level is not the one announced, that is
   * news.
   */
  public void fallBack(UnitKey unit, @Nullable Summary newestObserved) {
    String key = "nl/" + name(unit);
    String[] last = read(key);
    String end = newestObserved == null ? NO_PERIOD : newestObserved.end().toString();
    if (last == null || end.compareTo(last[1]) >= 0) {
      return;
    }
    if (newestObserved == null) {
      keep(key, NO_PERIOD, last[2]);
      return;
    }
    // This revision may have been announced before, and receivers drop an id that they have seen.
    byte[] countKey = ("nb/" + name(unit)).getBytes(UTF_8);
    int times = 1 + Objects.requireNonNullElse(records.get(countKey, ByteReader::i32), 0);
    records.put(countKey, bytes -> bytes.i32(times));
    announce(key, last[2], newestObserved, newestObserved.id() + " again " + times);
  }

  private void announce(String key, String before, Summary summary, String subject) {
    keep(key, summary.start().toString(), summary.level().label());
    if (!before.equals(summary.level().label())) {
      send(
          key,
          notice(TYPES.get(2), subject, summary.revision(), SummaryJson.write(summary))
              .put("previousLevel", before));
    }
  }

  private void keep(String key, String start, String level) {
    records.put(key.getBytes(UTF_8), out -> out.rest((" " + start + " " + level).getBytes(UTF_8)));
  }

  private static String name(UnitKey unit) {
    return unit.monitor() + "/" + unit.detector() + "/" + unit.unit();
  }

  /** Forgets a patch that was retracted with its monitor, which is no news. */
  public void forget(Patch patch) {
    records.delete(("np/" + patch.id()).getBytes(UTF_8));
  }

  /** Forgets the levels of a monitor's regions. Its patches are forgotten one by one. */
  public void remove(String monitor) {
    for (String kind : List.of("nl/", "nb/")) {
      records.keys((kind + monitor + "/").getBytes(UTF_8)).forEach(records::delete);
    }
  }

  private String @Nullable [] read(String key) {
    return records.get(key.getBytes(UTF_8), in -> new String(in.rest(), UTF_8).split(" ", -1));
  }

  private static ObjectNode notice(String type, String subject, int revision, byte[] record) {
    try {
      return JSON.createObjectNode()
          .put("schema", SCHEMA)
          .put("id", Hashes.id(type, subject, "" + revision))
          .put("type", type)
          .set("data", JSON.readTree(record));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void send(String key, ObjectNode notice) {
    out.accept(key, notice.toString().getBytes(UTF_8));
  }
}

package io.landpulse.app.web.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.app.stream.store.KeyRange;
import io.landpulse.app.stream.store.RocksDatabase;
import io.landpulse.app.stream.store.RocksMemory;
import io.landpulse.model.series.Calendar;
import io.landpulse.schemas.InvalidEventException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;

/**
 * The newest committed record of every alert, patch and summary, by place, date and subject. One
 * thread writes; any may read.
 */
public final class ResultIndex implements AutoCloseable {
  private static final byte[] START = {};
  private static final int MOST_CELLS_ACROSS = 56;

  /** A record of a topic; a null value is a tombstone. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Update(
      ResultCollection kind, int partition, long offset, String id, byte @Nullable [] json) {}

  /**
   * The count of alerts in a square whose side is {@code degrees} and whose centre is this place.
   */
  public record Density(double lon, double lat, double degrees, long count) {}

  private final RocksDatabase database;
  private final Map<ResultCollection, Map<RecordGroup, Integer>> groups =
      new EnumMap<>(ResultCollection.class);

  /** Opens or starts an index in a folder of its own under this one. */
  public ResultIndex(Path parent, RocksMemory memory) {
    database = RocksDatabase.forIndex(parent.resolve("index-v" + IndexKeys.LAYOUT), memory);
    for (ResultCollection kind : ResultCollection.values()) {
      Map<RecordGroup, Integer> known = new ConcurrentHashMap<>();
      groups.put(kind, known);
      var all =
          new KeyRange(
              IndexKeys.numbered(IndexKeys.GROUP, kind, 0),
              IndexKeys.numbered(IndexKeys.GROUP, kind, -1));
      database.scan(
          all,
          (key, value) -> {
            String[] names = new String(value, UTF_8).split("\n", -1);
            return known.put(
                    new RecordGroup(names[0], names[1], names[2]), ByteBuffer.wrap(key).getInt(2))
                == null;
          });
    }
  }

  /** Where to go on reading a partition; null at first. */
  @Nullable Long offset(ResultCollection kind, int partition) {
    byte[] next = database.get(IndexKeys.numbered(IndexKeys.OFFSET, kind, partition));
    return next == null ? null : IndexKeys.numberOf(next);
  }

  /** Applies records and their offsets, all or none. */
  public void apply(List<Update> updates) {
    Map<byte[], Update> newest = new TreeMap<>(Arrays::compareUnsigned);
    Map<byte[], Long> offsets = new TreeMap<>(Arrays::compareUnsigned);
    for (Update update : updates) {
      newest.put(IndexKeys.record(update.kind(), update.id()), update);
      offsets.put(
          IndexKeys.numbered(IndexKeys.OFFSET, update.kind(), update.partition()),
          update.offset() + 1);
    }
    database.use(
        db -> {
          IndexBatch changes = new IndexBatch();
          List<byte[]> keys = List.copyOf(newest.keySet());
          List<byte[]> stored = keys.isEmpty() ? keys : db.multiGetAsList(keys);
          int i = 0;
          for (Map.Entry<byte[], Update> entry : newest.entrySet()) {
            replace(db, changes, entry.getKey(), stored.get(i++), entry.getValue());
          }
          offsets.forEach((key, offset) -> changes.put(key, IndexKeys.number(offset)));
          changes.writeTo(db);
          return true;
        });
  }

  private void replace(
      RocksDB db, IndexBatch changes, byte[] key, byte @Nullable [] stored, Update update)
      throws RocksDBException {
    IndexEntry now = item(update.kind(), update.json());
    if (update.json() != null && (now == null || !now.id().equals(update.id()))) {
      // The record was not written by landpulse, so the index ignores it.
      return;
    }
    changes.put(key, update.json());
    IndexEntry before = item(update.kind(), stored);
    changes.refile(before, now);
    if (before != null && !before.equals(now)) {
      changes.remove(before, number(db, before));
    }
    if (now != null && !now.equals(before)) {
      changes.add(now, number(db, now));
    }
  }

  private static @Nullable IndexEntry item(ResultCollection kind, byte @Nullable [] json) {
    try {
      return json == null ? null : kind.read(json);
    } catch (InvalidEventException e) {
      return null;
    }
  }

  private int number(RocksDB db, IndexEntry item) throws RocksDBException {
    Map<RecordGroup, Integer> known = groups(item.kind());
    RecordGroup group = item.group();
    Integer number = known.get(group);
    if (number == null) {
      number = known.size();
      db.put(
          IndexKeys.numbered(IndexKeys.GROUP, item.kind(), number),
          String.join("\n", group.monitor(), group.detector(), group.status()).getBytes(UTF_8));
      known.put(group, number);
    }
    return number;
  }

  public byte @Nullable [] get(ResultCollection kind, String id) {
    return database.get(IndexKeys.record(kind, id));
  }

  /**
   * Gives each match's cursor and record until the visitor says false. A box is matched against the
   * record's own box.
   *
   * @param after empty at first, or the cursor of the last record taken
   */
  public void find(IndexQuery query, byte[] after, BiPredicate<byte[], byte[]> visitor) {
    plan(query, after)
        .scan(
            database,
            after,
            (key, datesAndBox) -> {
              byte[] json = match(query, key, datesAndBox);
              return json == null || visitor.test(key, json);
            });
  }

  private byte @Nullable [] match(IndexQuery query, byte[] key, byte[] datesAndBox) {
    if (key[0] != IndexKeys.PIXEL) {
      return IndexKeys.matches(datesAndBox, query) ? get(query.kind(), IndexKeys.idOf(key)) : null;
    }
    byte[] json = get(query.kind(), IndexKeys.idOf(key));
    IndexEntry alert = item(query.kind(), json);
    return alert != null
            && query.groups().test(alert.group())
            && IndexKeys.matches(IndexKeys.datesAndBox(alert), query)
        ? json
        : null;
  }

  /**
   * Chooses the family of keys with the least to read. A cursor keeps later pages on the family of
   * the first.
   */
  private ScanPlan plan(IndexQuery query, byte[] after) {
    List<Integer> chosen = chosen(query);
    if (query.subjects() != null) {
      return query.kind() == ResultCollection.ALERTS
          ? ScanPlan.byPixel(query)
          : ScanPlan.bySubject(query, chosen);
    }
    ScanPlan byDate = ScanPlan.byDate(query, chosen);
    if (query.boxes().isEmpty()) {
      return byDate;
    }
    ScanPlan byPlace = ScanPlan.byPlace(query, chosen);
    if (after.length > 0) {
      return after[0] == IndexKeys.DATE ? byDate : byPlace;
    }
    // Patches always go by place where they can, since that gives the largest first.
    return query.kind() == ResultCollection.PATCHES
            || database.approximateSize(byPlace.ranges())
                <= database.approximateSize(byDate.ranges())
        ? byPlace
        : byDate;
  }

  /**
   * Counts of the alerts in and just around the query's boxes, whose dates count by whole dekads.
   */
  public List<Density> densities(IndexQuery query) {
    double across =
        query.boxes().stream().mapToDouble(box -> Math.max(box.getWidth(), box.getHeight())).sum();
    int level =
        IndexKeys.COUNT_LEVELS.stream()
            .filter(l -> across / ZOrderCurve.cellDegrees(l) <= MOST_CELLS_ACROSS)
            .reduce(IndexKeys.COUNT_LEVELS.get(0), Math::max);
    int from = Calendar.DEKAD.stepStart(query.fromDay());
    Map<Long, Long> counts = new HashMap<>();
    ScanPlan.ofCounts(query, chosen(query), level)
        .scan(
            database,
            START,
            (key, count) -> {
              if (IndexKeys.dayOf(key) >= from && IndexKeys.dayOf(key) <= query.toDay()) {
                counts.merge(IndexKeys.cellOf(key), IndexKeys.numberOf(count), Long::sum);
              }
              return true;
            });
    List<Density> densities = new ArrayList<>();
    counts.forEach(
        (cell, count) -> {
          Density square =
              new Density(
                  ZOrderCurve.centreLon(cell, level),
                  ZOrderCurve.centreLat(cell, level),
                  ZOrderCurve.cellDegrees(level),
                  count);
          Envelope box = new Envelope(square.lon(), square.lon(), square.lat(), square.lat());
          box.expandBy(square.degrees() / 2);
          if (count > 0 && query.meets(box)) {
            densities.add(square);
          }
        });
    return densities;
  }

  /** The first days of the earliest and the latest record in a query's groups. */
  public IntSummaryStatistics dates(IndexQuery query) {
    IntSummaryStatistics days = new IntSummaryStatistics();
    return database.use(
        db -> {
          try (RocksIterator entries = db.newIterator()) {
            for (KeyRange range : ScanPlan.byDate(query, chosen(query)).ranges()) {
              entries.seek(range.from());
              if (entries.isValid() && Arrays.compareUnsigned(entries.key(), range.to()) < 0) {
                days.accept(IndexKeys.dayOf(entries.key()));
                entries.seekForPrev(range.to());
                days.accept(IndexKeys.dayOf(entries.key()));
              }
            }
          }
          return days;
        });
  }

  /** A box a little larger than the alerts of some groups; empty if none has a place. */
  public Envelope extent(Predicate<RecordGroup> wanted) {
    Envelope box = new Envelope(-180, 180, -90, 90);
    // Each round counts in the box of the last, with finer cells.
    for (int round = 0; round < IndexKeys.COUNT_LEVELS.size() && !box.isNull(); round++) {
      Envelope tighter = new Envelope();
      for (Density square :
          densities(
              new IndexQuery(
                  ResultCollection.ALERTS,
                  wanted,
                  List.of(box),
                  IndexQuery.FIRST_DAY,
                  IndexQuery.LAST_DAY,
                  null))) {
        tighter.expandToInclude(
            square.lon() - square.degrees() / 2, square.lat() - square.degrees() / 2);
        tighter.expandToInclude(
            square.lon() + square.degrees() / 2, square.lat() + square.degrees() / 2);
      }
      if (tighter.covers(box)) {
        break;
      }
      box = tighter.intersection(box);
    }
    return box;
  }

  private List<Integer> chosen(IndexQuery query) {
    return groups(query.kind()).entrySet().stream()
        .filter(entry -> query.groups().test(entry.getKey()))
        .map(Map.Entry::getValue)
        .toList();
  }

  private Map<RecordGroup, Integer> groups(ResultCollection kind) {
    return Objects.requireNonNull(groups.get(kind));
  }

  @Override
  public void close() {
    database.close();
  }
}

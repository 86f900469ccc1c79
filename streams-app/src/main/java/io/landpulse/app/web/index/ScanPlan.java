package io.landpulse.app.web.index;

import io.landpulse.app.stream.store.KeyRange;
import io.landpulse.app.stream.store.RocksDatabase;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BiPredicate;
import org.locationtech.jts.geom.Envelope;

/** The ranges of keys that hold every answer to a query. They are sorted, and do not overlap. */
record ScanPlan(List<KeyRange> ranges) {

  /** Visits the plan's keys above {@code after}, in order, until the visitor says false. */
  void scan(RocksDatabase database, byte[] after, BiPredicate<byte[], byte[]> visitor) {
    // A zero byte at its end makes the lowest key above another.
    byte[] next = Arrays.copyOf(after, after.length + 1);
    for (KeyRange range : ranges) {
      byte[] from = Arrays.compareUnsigned(next, range.from()) > 0 ? next : range.from();
      if (!database.scan(new KeyRange(from, range.to()), visitor)) {
        return;
      }
    }
  }

  static ScanPlan byDate(IndexQuery query, List<Integer> groups) {
    int from = query.kind().earliestStartReaching(query.fromDay());
    return of(
        groups.stream()
            .map(
                g ->
                    new KeyRange(
                        IndexKeys.date(query.kind(), g, from),
                        IndexKeys.date(query.kind(), g, query.toDay() + 1)))
            .toList());
  }

  static ScanPlan byPixel(IndexQuery query) {
    return of(
        Objects.requireNonNull(query.subjects()).stream()
            .map(pixel -> IndexKeys.pixel(pixel, ""))
            .map(
                start -> {
                  byte[] end = Arrays.copyOf(start, start.length + 1);
                  // No UTF-8 text has this byte.
                  end[start.length] = (byte) 0xFF;
                  return new KeyRange(start, end);
                })
            .toList());
  }

  static ScanPlan bySubject(IndexQuery query, List<Integer> groups) {
    List<KeyRange> all = new ArrayList<>();
    for (String subject : Objects.requireNonNull(query.subjects())) {
      groups.forEach(
          g ->
              all.add(
                  new KeyRange(
                      IndexKeys.subject(query.kind(), subject, g),
                      IndexKeys.subject(query.kind(), subject, g + 1))));
    }
    return of(all);
  }

  /** Larger boxes come first, so a map that must stop early loses the smallest. */
  static ScanPlan byPlace(IndexQuery query, List<Integer> groups) {
    List<KeyRange> all = new ArrayList<>();
    boolean points = query.kind() == ResultCollection.ALERTS;
    for (int level :
        IndexKeys.BOX_LEVELS.subList(
            points ? IndexKeys.BOX_LEVELS.size() - 1 : 0, IndexKeys.BOX_LEVELS.size())) {
      for (Envelope box : query.boxes()) {
        // A box is filed by its centre, which may lie outside the one asked for.
        Envelope wider = new Envelope(box);
        wider.expandBy(points ? 0 : ZOrderCurve.cellDegrees(level) / 2);
        add(
            all,
            IndexKeys.PLACE,
            query.kind(),
            level,
            groups,
            ZOrderCurve.cover(wider, ZOrderCurve.DEEPEST));
      }
    }
    return of(all);
  }

  static ScanPlan ofCounts(IndexQuery query, List<Integer> groups, int level) {
    List<KeyRange> all = new ArrayList<>();
    query
        .boxes()
        .forEach(
            box ->
                add(
                    all,
                    IndexKeys.COUNT,
                    query.kind(),
                    level,
                    groups,
                    ZOrderCurve.cover(box, level)));
    return of(all);
  }

  private static void add(
      List<KeyRange> all,
      byte family,
      ResultCollection kind,
      int level,
      List<Integer> groups,
      List<long[]> cells) {
    for (int group : groups) {
      cells.forEach(
          c ->
              all.add(
                  new KeyRange(
                      IndexKeys.place(family, kind, level, group, c[0]),
                      IndexKeys.place(family, kind, level, group, c[1]))));
    }
  }

  private static ScanPlan of(List<KeyRange> unsorted) {
    List<KeyRange> sorted = new ArrayList<>(unsorted);
    sorted.sort((one, other) -> Arrays.compareUnsigned(one.from(), other.from()));
    List<KeyRange> apart = new ArrayList<>();
    for (KeyRange next : sorted) {
      KeyRange last = apart.isEmpty() ? null : apart.get(apart.size() - 1);
      if (last == null || Arrays.compareUnsigned(next.from(), last.to()) > 0) {
        apart.add(next);
      } else if (Arrays.compareUnsigned(next.to(), last.to()) > 0) {
        apart.set(apart.size() - 1, new KeyRange(last.from(), next.to()));
      }
    }
    return new ScanPlan(apart);
  }
}

package io.landpulse.app.web.index;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.locationtech.jts.geom.Envelope;

/** The stretches of one index that hold every answer to a query, in order and apart. */
@SuppressWarnings("ArrayRecordComponent")
record ScanPlan(List<Stretch> stretches) {
  // A summary is filed under the first day of its period.
  private static final int LONGEST_PERIOD = 31;

  /** From a key up to, but without, another. */
  record Stretch(byte[] from, byte[] to) {}

  static ScanPlan byDate(IndexQuery query, List<Integer> groups) {
    int from =
        switch (query.kind()) {
          case ALERTS -> query.fromDay();
          case REGIONS -> query.fromDay() - LONGEST_PERIOD;
          // A patch can grow for years after the day that it is filed under.
          case PATCHES -> IndexQuery.FIRST_DAY;
        };
    return of(
        groups.stream()
            .map(
                g ->
                    new Stretch(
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
                  return new Stretch(start, end);
                })
            .toList());
  }

  static ScanPlan bySubject(IndexQuery query, List<Integer> groups) {
    List<Stretch> all = new ArrayList<>();
    for (String subject : Objects.requireNonNull(query.subjects())) {
      groups.forEach(
          g ->
              all.add(
                  new Stretch(
                      IndexKeys.subject(query.kind(), subject, g),
                      IndexKeys.subject(query.kind(), subject, g + 1))));
    }
    return of(all);
  }

  /** Larger boxes come first, so a map that must stop early loses the smallest. */
  static ScanPlan byPlace(IndexQuery query, List<Integer> groups) {
    List<Stretch> all = new ArrayList<>();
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
    List<Stretch> all = new ArrayList<>();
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
      List<Stretch> all,
      byte family,
      ResultCollection kind,
      int level,
      List<Integer> groups,
      List<long[]> cells) {
    for (int group : groups) {
      cells.forEach(
          c ->
              all.add(
                  new Stretch(
                      IndexKeys.place(family, kind, level, group, c[0]),
                      IndexKeys.place(family, kind, level, group, c[1]))));
    }
  }

  private static ScanPlan of(List<Stretch> unsorted) {
    List<Stretch> sorted = new ArrayList<>(unsorted);
    sorted.sort((one, other) -> Arrays.compareUnsigned(one.from(), other.from()));
    List<Stretch> apart = new ArrayList<>();
    for (Stretch next : sorted) {
      Stretch last = apart.isEmpty() ? null : apart.get(apart.size() - 1);
      if (last == null || Arrays.compareUnsigned(next.from(), last.to()) > 0) {
        apart.add(next);
      } else if (Arrays.compareUnsigned(next.to(), last.to()) > 0) {
        apart.set(apart.size() - 1, new Stretch(last.from(), next.to()));
      }
    }
    return new ScanPlan(apart);
  }
}

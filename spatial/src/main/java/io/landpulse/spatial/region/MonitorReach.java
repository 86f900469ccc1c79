package io.landpulse.spatial.region;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.series.Calendar;
import io.landpulse.model.store.VersionedRecords;
import java.util.List;
import java.util.Objects;

/**
 * The first and the newest day of a monitor's summaries, both of which follow withdrawals. The
 * first is that of its oldest totals, and the newest is the furthest that any cell has reached.
 *
 * <p>Release 1 did not count the cells by how far they had come, and kept only the newest day of
 * any event. That inherited day holds for the cells that have not changed since. If it proves to be
 * a stray or is withdrawn, the newest period with observed pixels takes its place.
 *
 * <pre>
 * 'rm' monitor           i32 first day, i32 newest day, i64 fingerprint of the settings
 * 'rn' monitor, -day     i64 the cells that have reached the period from that day
 * 'ri' monitor           i32 the inherited day, u8 whether a cell has since fallen back from it
 * 'rl' monitor           a look through all totals: i32 first day and i32 newest observed day so far,
 *                        u8 whether totals have vanished meanwhile, and the key to go on from
 * 'rw' monitor           the first or the newest day may have moved
 * </pre>
 */
record MonitorReach(VersionedRecords records, String monitor) {
  // This is what Census.reachedDay allows between two dates, and a month for their periods.
  private static final int LONGEST_USUAL_GAP_DAYS = 431;

  /** The days for which summaries were last made, and the settings that they were made under. */
  record Span(int first, int newest, long fingerprint) {
    static Span read(ByteReader in) {
      return new Span(in.i32(), in.i32(), in.i64());
    }
  }

  private record Inherited(int day, boolean doubted) {
    static Inherited read(ByteReader in) {
      return new Inherited(in.i32(), in.u8() == 1);
    }
  }

  @SuppressWarnings("ArrayRecordComponent")
  private record Look(int first, int observed, boolean again, byte[] next) {
    static Look read(ByteReader in) {
      return new Look(in.i32(), in.i32(), in.u8() == 1, in.rest());
    }
  }

  Span span() {
    return Objects.requireNonNullElse(
        records.get(key('m'), Span::read), new Span(RegionKeys.NEVER, RegionKeys.EVER, 0));
  }

  void keep(Span span) {
    records.put(key('m'), out -> out.i32(span.first()).i32(span.newest()).i64(span.fingerprint()));
  }

  boolean isFromRelease1() {
    return !records.has(key('i'));
  }

  /** Prepares a monitor that is new, or that release 1 stored. */
  void inherit() {
    if (isFromRelease1()) {
      Span span = span();
      keep(span);
      keep(new Inherited(span.newest(), false));
      if (span.newest() != RegionKeys.EVER) {
        lookAgain();
      }
    }
  }

  /**
   * Follows a change that has been added to the totals. Returns whether it moved the first day.
   *
   * @param oldestKept the oldest of the periods that it left with totals
   * @param oldestEmptied the oldest of those that it left with none
   */
  boolean follow(TotalsChange change, int oldestKept, int oldestEmptied) {
    inherit();
    Span span = span();
    Look look = records.get(key('l'), Look::read);
    if (look != null && oldestKept < look.first()) {
      keep(new Look(oldestKept, look.observed(), look.again(), look.next()));
    }
    if (oldestEmptied != RegionKeys.NEVER && (oldestEmptied <= span.first() || look != null)) {
      lookAgain();
    }
    followNewest(change.progress());
    if (oldestKept >= span.first()) {
      return false;
    }
    keep(new Span(oldestKept, span.newest(), span.fingerprint()));
    return true;
  }

  private void followNewest(TotalsChange.Progress cell) {
    if (cell.equals(TotalsChange.Progress.NONE)) {
      return;
    }
    Inherited inherited = records.require(key('i'), Inherited::read);
    if (!cell.countedNow()) {
      // Every period of either kind starts on the first day of a dekad.
      int day = Calendar.DEKAD.stepStart(cell.to());
      if (day > inherited.day()) {
        keep(new Inherited(day, false));
        lookAgain();
      }
      return;
    }
    if (cell.countedBefore()) {
      count(cell.from(), -1);
    }
    count(cell.to(), 1);
    // The cell's periods may be months, and the inherited day is that of a dekad.
    if (cell.to() < cell.from()
        && cell.to() < inherited.day()
        && Calendar.MONTHLY.stepEnd(cell.from()) >= inherited.day()) {
      keep(new Inherited(inherited.day(), true));
      lookAgain();
    }
    records.mark(key('w'));
  }

  private void count(int day, int cells) {
    if (day != RegionKeys.EVER) {
      byte[] key = RegionKeys.dated(key('n'), -day);
      long count = Objects.requireNonNullElse(records.get(key, ByteReader::i64), 0L) + cells;
      if (count == 0) {
        records.delete(key);
      } else {
        records.put(key, out -> out.i64(count));
      }
    }
  }

  /** The newest day as it is now, which the {@link #span} may not yet have. */
  int newest() {
    int inherited = records.require(key('i'), Inherited::read).day();
    byte[] furthest = records.firstKey(key('n'), key('n'));
    return furthest == null ? inherited : Math.max(inherited, -RegionKeys.dayOf(furthest));
  }

  private void lookAgain() {
    Look look = records.get(key('l'), Look::read);
    keep(
        look == null || look.next().length == 0
            ? new Look(RegionKeys.NEVER, RegionKeys.EVER, false, new byte[0])
            : new Look(look.first(), look.observed(), true, look.next()));
  }

  /**
   * Looks at the next unit's totals. Returns whether that ended the look and moved the first day.
   */
  boolean lookOn() {
    Look look = records.require(key('l'), Look::read);
    byte[] start = records.firstKey(key('a'), look.next().length == 0 ? key('a') : look.next());
    if (start == null) {
      return conclude(look);
    }
    byte[] prefix = RegionKeys.undated(start);
    List<byte[]> keys = records.keys(prefix);
    int inherited = records.require(key('i'), Inherited::read).day();
    int observed = look.observed();
    int before = RegionKeys.EVER;
    for (byte[] key : keys) {
      int day = RegionKeys.dayOf(key);
      if (day <= inherited && records.require(key, PixelSums::read).get(PixelSums.OBSERVED) > 0) {
        observed = day - before <= LONGEST_USUAL_GAP_DAYS ? Math.max(observed, day) : observed;
        before = day;
      }
    }
    int first = Math.min(look.first(), RegionKeys.dayOf(start));
    keep(new Look(first, observed, look.again(), RegionKeys.dated(prefix, RegionKeys.NEVER)));
    return false;
  }

  private boolean conclude(Look look) {
    Inherited inherited = records.require(key('i'), Inherited::read);
    if (inherited.doubted() || inherited.day() - look.observed() > LONGEST_USUAL_GAP_DAYS) {
      keep(new Inherited(look.observed(), inherited.doubted() && look.again()));
    }
    records.delete(key('l'));
    if (look.again()) {
      lookAgain();
    }
    records.mark(key('w'));
    Span span = span();
    keep(new Span(look.first(), span.newest(), span.fingerprint()));
    return look.first() != span.first();
  }

  private void keep(Inherited inherited) {
    records.put(key('i'), out -> out.i32(inherited.day()).u8(inherited.doubted() ? 1 : 0));
  }

  private void keep(Look look) {
    records.put(
        key('l'),
        out ->
            out.i32(look.first()).i32(look.observed()).u8(look.again() ? 1 : 0).rest(look.next()));
  }

  private byte[] key(char kind) {
    return RegionKeys.key(kind, monitor);
  }
}

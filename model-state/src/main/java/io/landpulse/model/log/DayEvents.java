package io.landpulse.model.log;

import io.landpulse.schemas.InvalidEventException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Decides which events of one day the log keeps. An event that loses the merge is kept too, since
 * it counts again if the winner is withdrawn or falls outside a new valid range. Only what can
 * never count again is dropped, so the order of arrival leaves no trace.
 */
final class DayEvents {
  /**
   * Overlapping tiles and reprocessings come to a handful. The limit bounds the cost of a merge.
   */
  static final int MOST = 32;

  /**
   * Withdrawals have a limit of their own, so that they never leave a day without room for values.
   */
  static final int MOST_WITHDRAWALS = 256;

  private final List<LoggedEvent> before;
  private final int pixels;
  private final ValidRange validRange;

  /** The events to keep. */
  final List<LoggedEvent> kept;

  DayEvents(List<LoggedEvent> before, int pixels, ValidRange validRange) {
    this.before = before;
    this.pixels = pixels;
    this.validRange = validRange;
    kept = new ArrayList<>(before);
  }

  /** Adds an event to those that are kept. It may be called once. */
  LogChange add(LoggedEvent event) throws InvalidEventException {
    if (before.isEmpty()) {
      kept.add(event);
      return new LogChange(true, !event.isWithdrawal(), 0, 0);
    }
    if (isWhollyWithdrawn(event)
        || before.stream().anyMatch(other -> makesNeedless(other, event))) {
      return LogChange.NONE;
    }
    kept.removeIf(other -> makesNeedless(event, other));
    kept.add(event);
    kept.removeAll(kept.stream().filter(this::isWhollyWithdrawn).toList());

    String[] bands = Acquisition.bandsOf(Stream.concat(before.stream(), Stream.of(event)).toList());
    List<Acquisition> now = Acquisition.allOf(kept, bands, pixels, validRange);
    LogChange change = compare(Acquisition.allOf(before, bands, pixels, validRange), now, event);
    if (event.withdrawal == null) {
      makeRoom(now, event.day);
    } else {
      requireRoomFor(event.withdrawal, event.day);
    }
    return change;
  }

  private static LogChange compare(
      List<Acquisition> earlier, List<Acquisition> now, LoggedEvent event) {
    boolean changed = earlier.size() != now.size();
    BitSet revised = new BitSet();
    for (Acquisition old : earlier) {
      Optional<Acquisition> same =
          now.stream().filter(own -> own.source.equals(old.source)).findFirst();
      changed |= same.isEmpty() || !same.get().values.areSameAs(old.values);
      revised.or(old.values.revisedBy(same.map(own -> own.values).orElse(null)));
    }
    return new LogChange(
        true,
        changed,
        revised.cardinality(),
        now.stream().mapToInt(own -> own.conflictsOf(event)).sum());
  }

  /**
   * Commands and events are counted apart, so that a correction fits after any number of commands.
   */
  private void requireRoomFor(LoggedEvent.Withdrawal added, int day) throws InvalidEventException {
    long alike =
        kept.stream()
            .filter(
                event ->
                    event.withdrawal != null
                        && (event.withdrawal.command() == 0) == (added.command() == 0))
            .count();
    if (alike > MOST_WITHDRAWALS) {
      throw new InvalidEventException(
          InvalidEventException.Reason.TOO_LARGE,
          "%s has already had %d withdrawals here; send it again with 'ingest --correct'"
              .formatted(LocalDate.ofEpochDay(day), MOST_WITHDRAWALS));
    }
  }

  /** Past the limit, the losers of the lowest revisions go. */
  private void makeRoom(List<Acquisition> acquisitions, int day) throws InvalidEventException {
    int withdrawals = (int) kept.stream().filter(LoggedEvent::isWithdrawal).count();
    int excess = kept.size() - withdrawals - MOST;
    if (excess <= 0) {
      return;
    }
    kept.removeAll(
        acquisitions.stream()
            .flatMap(own -> own.losers().stream())
            .sorted(Comparator.comparingLong(loser -> loser.revision))
            .limit(excess)
            .toList());
    if (kept.size() - withdrawals > MOST) {
      throw new InvalidEventException(
          InvalidEventException.Reason.TOO_LARGE,
          "more than %d events each give some value for %s"
              .formatted(MOST, LocalDate.ofEpochDay(day)));
    }
  }

  private boolean isWhollyWithdrawn(LoggedEvent event) {
    BitSet withdrawn = Acquisition.withdrawnPixels(event, kept);
    if (event.isWithdrawal() || withdrawn.isEmpty()) {
      return false;
    }
    BitSet left = event.pixelsWithValues();
    left.andNot(withdrawn);
    return left.isEmpty();
  }

  /** Whether one event says all that another does, under any settings and whatever comes later. */
  private static boolean makesNeedless(LoggedEvent one, LoggedEvent other) {
    if (one.withdrawal == null || other.withdrawal == null) {
      return one.withdrawal == null
          && other.withdrawal == null
          && one.source.equals(other.source)
          && one.revision >= other.revision
          && other.valuesAreAllIn(one);
    }
    BitSet further = (BitSet) other.withdrawal.pixels().clone();
    further.andNot(one.withdrawal.pixels());
    // A command's withdrawal also records that the command has been carried out here.
    boolean marksMore =
        other.withdrawal.command() != 0 && other.withdrawal.command() != one.withdrawal.command();
    return one.withdraws(other) && further.isEmpty() && !marksMore;
  }
}

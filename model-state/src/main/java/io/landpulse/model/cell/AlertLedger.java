package io.landpulse.model.cell;

import io.landpulse.model.cell.AlertPages.Entry;
import io.landpulse.model.cell.AlertPages.Slot;
import io.landpulse.model.lifecycle.AlertState;
import io.landpulse.model.lifecycle.MonitorRules;
import io.landpulse.model.lifecycle.PixelPlace;
import io.landpulse.model.monitor.DetectorPlan;
import io.landpulse.schemas.Alert;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What a cell has told the world: each alert's last record. It gives records their revisions, and
 * finds what a replay has changed.
 */
public final class AlertLedger {

  // An alert takes about so much memory while it is compared and sent.
  private static final int BYTES_AN_ALERT = 1000;
  // More alert records than this could outlast a transaction.
  private static final int MOST_IN_A_PASS = 100_000;

  /** An alert as a replay found it. */
  private record Found(String method, @Nullable AlertState confirmation, AlertState last) {}

  private final Cell cell;
  private final Map<Slot, Found> found = new LinkedHashMap<>();
  private final Map<Slot, Entry> sent = new TreeMap<>(Slot.ORDER);
  private final long room;
  private final int firstPixel;
  private int endPixel;

  /** A ledger of all pixels, for a few steps. */
  public AlertLedger(Cell cell) {
    this(cell, 0, Long.MAX_VALUE);
  }

  private AlertLedger(Cell cell, int firstPixel, long room) {
    this.cell = cell;
    this.firstPixel = firstPixel;
    this.room = room;
    endPixel = cell.id.pixels();
  }

  /**
   * A ledger for one pass of a replay, which covers as many pixels from one on as memory allows.
   * {@link #endPixel} tells afterwards where the next pass must start.
   */
  public static AlertLedger forPass(Cell cell, int firstPixel) {
    return new AlertLedger(
        cell, firstPixel, Math.min(MOST_IN_A_PASS, cell.home.budget / BYTES_AN_ALERT));
  }

  /** Whether {@link #reconcile} found any alert to retract or to compare. */
  public boolean hasChanges() {
    return !sent.isEmpty() || !found.isEmpty();
  }

  public int endPixel() {
    return endPixel;
  }

  private boolean covers(int pixel) {
    return pixel >= firstPixel && pixel < endPixel;
  }

  /**
   * Leaves half of the pixels to a later pass while there are too many alerts, down to one page.
   */
  private void stayWithinRoom() {
    while (Math.max(found.size(), sent.size()) > room
        && endPixel - firstPixel > AlertPages.PAGE_PIXELS) {
      int pages = (endPixel - firstPixel + AlertPages.PAGE_PIXELS - 1) / AlertPages.PAGE_PIXELS;
      endPixel = firstPixel + pages / 2 * AlertPages.PAGE_PIXELS;
      found.keySet().removeIf(slot -> !covers(slot.pixel()));
      sent.keySet().removeIf(slot -> !covers(slot.pixel()));
    }
  }

  /** Sends each change of a detector as it happens. */
  public AlertState.Sink sending(DetectorPlan detector) {
    return (pixel, state) ->
        send(new Slot(detector.name(), pixel, state.dates().opened()), detector.method(), state);
  }

  /** Notes each change of a detector, for {@link #reconcile} or {@link #forgetBefore}. */
  public AlertState.Sink noting(DetectorPlan detector) {
    return (pixel, state) -> {
      if (!covers(pixel)) {
        return;
      }
      Slot slot = new Slot(detector.name(), pixel, state.dates().opened());
      Found before = found.get(slot);
      AlertState confirmation = before == null ? null : before.confirmation();
      if (confirmation == null && state.status() == Alert.Status.CONFIRMED) {
        confirmation = state;
      }
      found.put(slot, new Found(detector.method(), confirmation, state));
      stayWithinRoom();
    };
  }

  /** Sends whatever makes the alerts that stand after a day equal to those noted. */
  public void reconcile(int afterDay) {
    cell.sent.forEach(
        (slot, entry) -> {
          boolean mayBeRetracted =
              entry.state().dates().time() > afterDay && !entry.state().isRetracted();
          if (covers(slot.pixel()) && (mayBeRetracted || found.containsKey(slot))) {
            sent.put(slot, entry);
            stayWithinRoom();
          }
        });
    // With no late observation, the cause is a change of settings.
    int cause = cell.lateDay == MonitorRules.DAWN ? cell.log.newestDay() : cell.lateDay;
    sent.forEach(
        (slot, entry) -> {
          if (!found.containsKey(slot)) {
            send(
                slot,
                entry.method(),
                entry.state().turn(Alert.Status.RETRACTED, Math.max(cause, afterDay + 1)));
          }
        });
    found.forEach((slot, now) -> revise(slot, sent.get(slot), now));
  }

  private void revise(Slot slot, @Nullable Entry before, Found now) {
    AlertState last = now.last();
    boolean stood = before != null && !before.state().isRetracted();
    if (last.isRetracted() && !stood) {
      return;
    }
    if (before != null
        && before.state().isRepeatedBy(last)
        && before.method().equals(now.method())
        && before.position() == position(cell.places.of(slot.pixel()))) {
      return;
    }

    boolean told =
        stood && before != null && before.state().dates().confirmed() == last.dates().confirmed();
    if (!told && now.confirmation() != null && !now.confirmation().equals(last)) {
      // Whoever acts on confirmations must get one, even for an alert that has since ended.
      send(slot, now.method(), now.confirmation());
    }
    send(slot, now.method(), last);
  }

  /** Forgets the alerts last changed before a day, except those noted, which can still change. */
  public void forgetBefore(int day) {
    List<Slot> old = new ArrayList<>();
    cell.sent.forEach(
        (slot, entry) -> {
          if (Math.max(slot.opened(), entry.state().dates().time()) < day
              && !found.containsKey(slot)) {
            old.add(slot);
          }
        });
    old.forEach(cell.sent::forget);
  }

  /** Gives each alert as it was last sent. */
  public void forEach(BiConsumer<Slot, AlertState> visitor) {
    cell.sent.forEach((slot, entry) -> visitor.accept(slot, entry.state()));
  }

  /** Gives the last record of each alert again, with the revision that it had. */
  public void repeatAll(Consumer<Alert> out) {
    cell.sent.forEach(
        (slot, entry) ->
            out.accept(
                entry
                    .state()
                    .toRecord(
                        cell.id.monitor(),
                        slot.detector(),
                        entry.method(),
                        cell.places.of(slot.pixel()),
                        entry.revision())));
  }

  private void send(Slot slot, String method, AlertState state) {
    PixelPlace place = cell.places.of(slot.pixel());
    int revision = cell.sent.revise(slot, method, position(place), state);
    cell.outbox.add(state.toRecord(cell.id.monitor(), slot.detector(), method, place, revision));
  }

  private static int position(PixelPlace place) {
    return Objects.hash(place.lon(), place.lat());
  }
}

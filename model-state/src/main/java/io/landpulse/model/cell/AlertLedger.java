package io.landpulse.model.cell;

import io.landpulse.model.cell.AlertPages.Entry;
import io.landpulse.model.cell.AlertPages.Slot;
import io.landpulse.model.lifecycle.AlertState;
import io.landpulse.model.lifecycle.MonitorRules;
import io.landpulse.model.lifecycle.PixelPlace;
import io.landpulse.model.monitor.DetectorPlan;
import io.landpulse.schemas.Alert;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * What a cell has told the world: each alert's last record. It gives records their revisions, and
 * finds what a replay has changed.
 */
public final class AlertLedger {

  /** An alert as a replay found it. */
  private record Found(String method, @Nullable AlertState confirmation, AlertState last) {}

  private final Cell cell;

  private final Map<Slot, Found> found = new LinkedHashMap<>();

  public AlertLedger(Cell cell) {
    this.cell = cell;
  }

  /** Sends each change of a detector as it happens. */
  public AlertState.Sink sending(DetectorPlan detector) {
    return (pixel, state) ->
        send(new Slot(detector.name(), pixel, state.dates().opened()), detector.method(), state);
  }

  /** Notes each change of a detector, for {@link #reconcile} or {@link #forgetBefore}. */
  public AlertState.Sink noting(DetectorPlan detector) {
    return (pixel, state) -> {
      Slot slot = new Slot(detector.name(), pixel, state.dates().opened());
      Found before = found.get(slot);
      AlertState confirmation = before == null ? null : before.confirmation();
      if (confirmation == null && state.status() == Alert.Status.CONFIRMED) {
        confirmation = state;
      }
      found.put(slot, new Found(detector.method(), confirmation, state));
    };
  }

  /** Sends whatever makes the alerts that stand after a day equal to those noted. */
  public void reconcile(int afterDay) {
    Map<Slot, Entry> sent = cell.sent.all();
    sent.forEach(
        (slot, entry) -> {
          AlertState state = entry.state();
          if (!found.containsKey(slot) && state.dates().time() > afterDay && !state.isRetracted()) {
            // With no late observation, the cause is a change of settings.
            int cause = cell.lateDay == MonitorRules.DAWN ? cell.log.newestDay() : cell.lateDay;
            int day = Math.max(cause, afterDay + 1);
            send(slot, entry.method(), state.turn(Alert.Status.RETRACTED, day));
          }
        });
    found.forEach((slot, now) -> revise(slot, sent.get(slot), now));
  }

  private void revise(Slot slot, @Nullable Entry sent, Found now) {
    AlertState last = now.last();
    boolean stood = sent != null && !sent.state().isRetracted();
    if (last.isRetracted() && !stood) {
      return;
    }
    if (sent != null
        && sent.state().equals(last)
        && sent.method().equals(now.method())
        && sent.position() == position(cell.places.of(slot.pixel()))) {
      return;
    }

    boolean told =
        stood && sent != null && sent.state().dates().confirmed() == last.dates().confirmed();
    if (!told && now.confirmation() != null && !now.confirmation().equals(last)) {
      // Whoever acts on confirmations must get one, even for an alert that has since ended.
      send(slot, now.method(), now.confirmation());
    }
    send(slot, now.method(), last);
  }

  /** Forgets the alerts last changed before a day, except those noted, which can still change. */
  public void forgetBefore(int day) {
    cell.sent
        .all()
        .forEach(
            (slot, entry) -> {
              if (Math.max(slot.opened(), entry.state().dates().time()) < day
                  && !found.containsKey(slot)) {
                cell.sent.forget(slot);
              }
            });
  }

  /** Gives each alert as it was last sent. */
  public void forEach(BiConsumer<Slot, AlertState> visitor) {
    cell.sent.all().forEach((slot, entry) -> visitor.accept(slot, entry.state()));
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

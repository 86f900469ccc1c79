package io.landpulse.model.engine;

import io.landpulse.model.codec.Hashes;
import io.landpulse.model.engine.Sent.Entry;
import io.landpulse.model.engine.Sent.Slot;
import io.landpulse.model.lifecycle.AlertState;
import io.landpulse.model.lifecycle.MonitorRules;
import io.landpulse.model.series.Bands;
import io.landpulse.schemas.Alert;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * What a cell has told the world: each alert's last record. It gives records their revisions, and
 * finds what a replay has changed.
 */
final class Ledger {
  private static final double[] TENS = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12
  };

  /** An alert as a replay found it. */
  private record Found(String method, @Nullable AlertState confirmation, AlertState last) {}

  private final Cell cell;
  private final Places places;
  private final Map<Slot, Found> found = new LinkedHashMap<>();

  Ledger(Cell cell, Places places) {
    this.cell = cell;
    this.places = places;
  }

  /** Sends each change of a detector as it happens. */
  AlertState.Sink sending(NamedDetector detector) {
    return (pixel, change) ->
        send(new Slot(detector.name(), pixel, change.opened()), detector.method(), change);
  }

  /** Notes each change of a detector, for {@link #reconcile} or {@link #forgetBefore}. */
  AlertState.Sink noting(NamedDetector detector) {
    return (pixel, change) -> {
      Slot slot = new Slot(detector.name(), pixel, change.opened());
      Found before = found.get(slot);
      AlertState confirmation = before == null ? null : before.confirmation();
      if (confirmation == null && change.status() == Alert.Status.CONFIRMED) {
        confirmation = change;
      }
      found.put(slot, new Found(detector.method(), confirmation, change));
    };
  }

  /** Sends whatever makes the alerts that stand after a day equal to those noted. */
  void reconcile(int afterDay) {
    Map<Slot, Entry> sent = cell.sent.all();
    sent.forEach(
        (slot, entry) -> {
          AlertState change = entry.change();
          if (!found.containsKey(slot) && change.time() > afterDay && stands(change)) {
            // With no late observation, the cause is a change of settings.
            int cause = cell.lateDay == MonitorRules.DAWN ? cell.log.newestDay() : cell.lateDay;
            int day = Math.max(cause, afterDay + 1);
            send(slot, entry.method(), change.turn(Alert.Status.RETRACTED, day));
          }
        });
    found.forEach((slot, now) -> revise(slot, sent.get(slot), now));
  }

  private void revise(Slot slot, @Nullable Entry sent, Found now) {
    AlertState last = now.last();
    boolean stood = sent != null && stands(sent.change());
    if (!stands(last) && !stood) {
      return;
    }
    if (sent != null
        && sent.change().equals(last)
        && sent.method().equals(now.method())
        && sent.position() == position(places.of(slot.pixel()))) {
      return;
    }

    boolean told = stood && sent != null && sent.change().confirmed() == last.confirmed();
    if (!told && now.confirmation() != null && !now.confirmation().equals(last)) {
      // Whoever acts on confirmations must get one, even for an alert that has since ended.
      send(slot, now.method(), now.confirmation());
    }
    send(slot, now.method(), last);
  }

  /** Forgets the alerts last changed before a day, except those noted, which can still change. */
  void forgetBefore(int day) {
    cell.sent
        .all()
        .forEach(
            (slot, entry) -> {
              if (Math.max(slot.opened(), entry.change().time()) < day
                  && !found.containsKey(slot)) {
                cell.sent.forget(slot);
              }
            });
  }

  /** Gives each alert as it was last sent. */
  void forEach(BiConsumer<Slot, AlertState> visitor) {
    cell.sent.all().forEach((slot, entry) -> visitor.accept(slot, entry.change()));
  }

  private void send(Slot slot, String method, AlertState change) {
    Places.Place place = places.of(slot.pixel());
    int revision = cell.sent.revise(slot, method, position(place), change);
    cell.batch.emit(alert(cell.key.monitor(), slot.detector(), method, place, revision, change));
  }

  private static boolean stands(AlertState change) {
    return change.status() != Alert.Status.RETRACTED;
  }

  private static int position(Places.Place place) {
    return Objects.hash(place.lon(), place.lat());
  }

  static Alert alert(
      String monitor,
      String detector,
      String method,
      Places.Place place,
      int revision,
      AlertState c) {
    LocalDate opened = LocalDate.ofEpochDay(c.opened());
    return new Alert(
        Hashes.id(monitor, detector, opened.toString(), place.id()),
        revision,
        monitor,
        detector,
        method,
        place.id(),
        c.status(),
        LocalDate.ofEpochDay(c.time()),
        LocalDate.ofEpochDay(c.firstSeen()),
        c.confirmed() == AlertState.NEVER ? null : LocalDate.ofEpochDay(c.confirmed()),
        c.down() ? Alert.Direction.DECREASE : Alert.Direction.INCREASE,
        decimal(c.magnitude()),
        decimal(c.statistic()),
        decimal(c.threshold()),
        place.lon(),
        place.lat(),
        place.onGrid(),
        Bands.names(c.bands()),
        Float.isNaN(c.confidence()) ? null : Math.rint(100.0 * c.confidence()) / 100);
  }

  /** Seven digits are all that a float holds; more would only be noise in the JSON. */
  static double decimal(float value) {
    double size = Math.abs(value);
    // A float times one of these is exact, so this gives what the slow way does.
    for (int i = 0; size < 1e7 && i < TENS.length; i++) {
      if (size * TENS[i] >= 1e6) {
        return Math.rint(value * TENS[i]) / TENS[i];
      }
    }
    return Float.isFinite(value)
        ? new BigDecimal(value).round(MathContext.DECIMAL32).doubleValue()
        : Math.copySign(Float.MAX_VALUE, value);
  }
}

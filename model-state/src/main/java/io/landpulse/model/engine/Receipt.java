package io.landpulse.model.engine;

import io.landpulse.model.cell.IncomingEvent;
import io.landpulse.model.log.LoggedEvent;
import io.landpulse.model.monitor.MonitorPlan;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What became of an event.
 *
 * @param pending whether it left its cell awaiting {@link Engine#settle}, as one in order also can
 * @param observations the pixels in the event
 * @param rangeWarning where values were out of range, a message that names one and the likely cause
 */
public record Receipt(
    String monitor,
    Outcome outcome,
    boolean pending,
    int observations,
    int missingValues,
    int outOfRangeValues,
    @Nullable String rangeWarning) {

  static Receipt of(IncomingEvent event, Outcome outcome, boolean pending) {
    MonitorPlan monitor = event.monitor();
    LoggedEvent.Losses losses = event.values().losses(monitor.validRange, monitor.wantedBands);
    int uncoveredValues = (event.cell().pixels() - event.covered()) * losses.bands();
    return new Receipt(
        monitor.name,
        outcome,
        pending,
        event.covered(),
        Math.max(0, losses.missing() - uncoveredValues),
        losses.outOfRange(),
        losses.outOfRange() == 0
            ? null
            : monitor.validRange.explain(losses.exampleBand(), losses.example()));
  }

  /** How the event stood to those before it. */
  public enum Outcome {
    /** It was in order. */
    APPLIED,
    /** It came late or corrected another, so later steps are replayed. */
    LATE,
    /** It added nothing to what was known. */
    DUPLICATE;

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}

package io.landpulse.model.engine;

import io.landpulse.model.cell.IncomingEvent;
import io.landpulse.model.log.LoggedEvent;
import io.landpulse.model.monitor.MonitorPlan;
import io.landpulse.model.stepping.EventApplier;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What became of an event.
 *
 * @param pending whether it left its cell awaiting {@link Engine#settle}, as one in order also can
 * @param observations the pixels in the event
 * @param rangeWarning where values were out of range, a message that names one and the likely cause
 * @param held whether the replay of its cell waits for the end of its batch
 * @param conflicts the pixels at which it disagrees with an event of the same date, source and
 *     revision
 */
public record Receipt(
    String monitor,
    Outcome outcome,
    boolean pending,
    int observations,
    int missingValues,
    int outOfRangeValues,
    @Nullable String rangeWarning,
    boolean held,
    int conflicts) {

  /** The receipt of an event that is in no batch and no conflict. */
  public Receipt(
      String monitor,
      Outcome outcome,
      boolean pending,
      int observations,
      int missingValues,
      int outOfRangeValues,
      @Nullable String rangeWarning) {
    this(
        monitor,
        outcome,
        pending,
        observations,
        missingValues,
        outOfRangeValues,
        rangeWarning,
        false,
        0);
  }

  static Receipt of(IncomingEvent event, EventApplier.Result result) {
    Outcome order = result.isLate() ? Outcome.LATE : Outcome.APPLIED;
    MonitorPlan monitor = event.monitor();
    LoggedEvent.Losses losses = event.values().losses(monitor.validRange, monitor.wantedBands);
    int uncoveredValues = (event.cell().pixels() - event.covered()) * losses.bands();
    return new Receipt(
        monitor.name,
        result.isNews() ? order : Outcome.DUPLICATE,
        result.leftPending(),
        event.covered(),
        Math.max(0, losses.missing() - uncoveredValues),
        losses.outOfRange(),
        losses.outOfRange() == 0
            ? null
            : monitor.validRange.explain(losses.exampleBand(), losses.example()),
        result.isHeld(),
        result.conflicts());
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

package io.landpulse.model.lifecycle;

import io.landpulse.model.settings.Options;
import java.time.LocalDate;
import java.util.List;

/**
 * When a monitor's pixels are fitted, and how their alerts live.
 *
 * @param monitorFrom the first day that may be monitored
 * @param lookBackDays how far back a fit may reach
 */
public record MonitorRules(
    int monitorFrom,
    boolean refit,
    int lookBackDays,
    boolean provisional,
    int fadeObservations,
    int expiryDays,
    int recoveryObservations,
    int recoveryDays) {

  /** Earlier than any observation. */
  public static final int DAWN = -100_000;

  private enum Refit {
    AUTO,
    NEVER
  }

  /** A sink that leaves out provisional alerts where the settings do not want them. */
  public AlertState.Sink wanted(AlertState.Sink out) {
    if (provisional) {
      return out;
    }
    return (pixel, alert) -> {
      if (alert.wasConfirmed()) {
        out.accept(pixel, alert);
      }
    };
  }

  /** These rules as text that stays the same from release to release. */
  public String canonical() {
    return List.of(
            monitorFrom,
            refit,
            lookBackDays,
            provisional,
            fadeObservations,
            expiryDays,
            recoveryObservations,
            recoveryDays)
        .toString();
  }

  public static MonitorRules read(Options monitor) {
    LocalDate from =
        monitor.optionalDate(
            "monitorFrom",
            "Where history ends. A pixel without enough history by then, or any pixel if unset,"
                + " starts as soon as it has enough.");
    Refit refit =
        monitor.choice(
            "refit",
            Refit.AUTO,
            "auto: after a confirmed alert, or at the end of the horizon, gather new history and"
                + " monitor again. never: keep the first model, as the papers do.");
    int years =
        monitor.integer(
            "logYears",
            40,
            1,
            100,
            "How far behind a pixel's newest observation a late one is accepted, and the longest"
                + " history of a fit.");
    Options alerts = monitor.section("alerts", "The life of an alert.");
    MonitorRules rules =
        new MonitorRules(
            from == null ? DAWN : (int) Math.max(DAWN, Math.min(-DAWN, from.toEpochDay())),
            refit == Refit.AUTO,
            (int) Math.ceil(365.25 * years),
            alerts.flag("provisional", true, "Whether to send alerts before they are confirmed."),
            alerts.integer(
                "fadeObservations",
                2,
                1,
                100,
                "Normal observations in a row that retract a provisional alert."),
            alerts.integer(
                "expiryDays", 180, 1, 3650, "Days after which a provisional alert is retracted."),
            alerts.integer(
                "recoveryObservations",
                4,
                1,
                1000,
                "Observations in a row, back at the level before the break, that end an alert."),
            alerts.integer(
                "recoveryDays", 45, 0, 3650, "The least span of those observations, in days."));
    alerts.finish();
    return rules;
  }
}

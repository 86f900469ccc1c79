package io.landpulse.app.stream.metrics;

import io.landpulse.model.engine.Monitor;
import io.landpulse.model.engine.Receipt;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.InvalidEventException.Reason;
import io.landpulse.spatial.work.Guard;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Timer;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.temporal.ChronoUnit;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.apache.kafka.streams.processor.StateRestoreListener;

/**
 * What one instance has done since it started. Every series exists from the start, at zero, and its
 * labels come from the settings or from a closed set, never from an event.
 */
public final class Metrics {
  private static final long[] PROCESSING_MICROS = {
    10, 30, 100, 300, 1_000, 3_000, 10_000, 100_000, 1_000_000
  };
  private static final long[] LATENCY_MILLIS = {
    10, 30, 100, 300, 1_000, 3_000, 10_000, 30_000, 120_000, 600_000, 3_600_000, 21_600_000
  };

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final MeterFactory meters = new MeterFactory(registry);
  private final Map<String, MonitorCounters> monitors = new HashMap<>();
  private final Map<List<Object>, Counter> alertCounters = new HashMap<>();
  private final Map<Reason, Counter> deadLetters = new EnumMap<>(Reason.class);
  private final Map<Guard.Feature, Counter> setAside = new EnumMap<>(Guard.Feature.class);
  private final Counter rerouted;
  private final Counter restarts;
  private final Timer processing;
  private final Timer replaying;
  private final Timer latency;
  private final StoreGauges holdings;
  private final RestoreProgress restores;

  private record MonitorCounters(
      Map<Receipt.Outcome, Counter> observations,
      Counter missing,
      Counter outOfRange,
      Counter conflicts,
      Counter withdrawals,
      Counter failedReplays) {}

  public Metrics(List<Monitor> watched) {
    registry.config().meterFilter(ResourceGauges.MISNAMED);
    watched.forEach(this::register);
    for (Reason reason : Reason.values()) {
      deadLetters.put(
          reason,
          meters.counter(
              "dead.letters", "Records that could not be used", "reason", reason.label()));
    }
    for (Guard.Feature feature : Guard.Feature.values()) {
      String help = "Times that a part of the patches or regions failed, and was left out of date";
      setAside.put(feature, meters.counter("set.aside", help, "feature", feature.label()));
    }
    rerouted =
        meters.counter("rerouted", "Records that arrived on another partition than their pixel's");
    restarts = meters.counter("restarts", "Times that processing started again after an error");
    processing =
        meters.timer(
            "processing", "Time to process one input record", ChronoUnit.MICROS, PROCESSING_MICROS);
    replaying =
        meters.timer(
            "replay",
            "Time of one slice of replaying pixels that had late observations",
            ChronoUnit.MILLIS);
    latency =
        meters.timer(
            "alert.latency",
            "Time from an input record's arrival in Kafka to the alerts that it causes",
            ChronoUnit.MILLIS,
            LATENCY_MILLIS);
    holdings = new StoreGauges(meters, watched);
    restores = new RestoreProgress(meters);
  }

  private void register(Monitor monitor) {
    String name = monitor.name();
    Map<Receipt.Outcome, Counter> outcomes = new EnumMap<>(Receipt.Outcome.class);
    for (Receipt.Outcome outcome : Receipt.Outcome.values()) {
      String label = outcome.label();
      outcomes.put(
          outcome,
          meters.counter(
              "observations", "Observations accepted", "monitor", name, "outcome", label));
    }
    monitors.put(
        name,
        new MonitorCounters(
            outcomes,
            dropped(name, "missing"),
            dropped(name, "out-of-range"),
            meters.counter(
                "conflicts",
                "Observations that disagree with another of the same pixel, date, source and revision",
                "monitor",
                name),
            meters.counter(
                "withdrawals",
                "Pixels in withdrawal events; the withdrawal of a whole date is not counted",
                "monitor",
                name),
            meters.counter(
                "failed.replays",
                "Attempts to replay a block or a table pixel that failed",
                "monitor",
                name)));
    for (var detector : monitor.detectors()) {
      for (Alert.Status status : Alert.Status.values()) {
        alertCounters.put(
            List.of(name, detector.name(), status), alerts(name, detector.name(), status));
      }
    }
  }

  public void accepted(Receipt receipt) {
    MonitorCounters counters = countersOf(receipt.monitor());
    Objects.requireNonNull(counters.observations().get(receipt.outcome()))
        .increment(receipt.observations());
    counters.missing().increment(receipt.missingValues());
    counters.outOfRange().increment(receipt.outOfRangeValues());
    counters.conflicts().increment(receipt.conflicts());
  }

  public void withdrew(Receipt receipt) {
    countersOf(receipt.monitor()).withdrawals().increment(receipt.observations());
  }

  public void replayFailed(String monitor) {
    countersOf(monitor).failedReplays().increment();
  }

  private MonitorCounters countersOf(String monitor) {
    return Objects.requireNonNull(monitors.get(monitor));
  }

  public void alerted(Alert alert) {
    Counter known = alertCounters.get(List.of(alert.monitor(), alert.detector(), alert.status()));
    // A detector that has left the settings still retracts its alerts.
    (known != null ? known : alerts(alert.monitor(), alert.detector(), alert.status())).increment();
  }

  public void refused(Reason reason) {
    Objects.requireNonNull(deadLetters.get(reason)).increment();
  }

  public void setAside(Guard.Feature feature) {
    Objects.requireNonNull(setAside.get(feature)).increment();
  }

  public void rerouted() {
    rerouted.increment();
  }

  /** The time from a record's timestamp to its alerts. Another machine's clock may run ahead. */
  public void alertedAfter(long millis) {
    latency.record(Math.max(0, millis), TimeUnit.MILLISECONDS);
  }

  public StoreGauges holdings() {
    return holdings;
  }

  public StateRestoreListener restores() {
    return restores;
  }

  public void watchReadiness(BooleanSupplier ready) {
    meters.gauge(
        "ready",
        "1 while observations are being processed, else 0",
        () -> ready.getAsBoolean() ? 1 : 0);
  }

  MeterFactory meters() {
    return meters;
  }

  public void restarted() {
    restarts.increment();
    restores.forget();
  }

  public void processed(long nanos) {
    processing.record(nanos, TimeUnit.NANOSECONDS);
  }

  public void replayed(long nanos) {
    replaying.record(nanos, TimeUnit.NANOSECONDS);
  }

  /** Everything, in Prometheus's text format 0.0.4. */
  public String scrape() {
    return registry.scrape();
  }

  private Counter dropped(String monitor, String reason) {
    return meters.counter(
        "dropped.values", "Band values that no model saw", "monitor", monitor, "reason", reason);
  }

  private Counter alerts(String monitor, String detector, Alert.Status status) {
    String[] labels = {"monitor", monitor, "detector", detector, "status", status.label()};
    return meters.counter("alerts", "Alert records written", labels);
  }
}

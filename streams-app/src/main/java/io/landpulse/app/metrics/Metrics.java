package io.landpulse.app.metrics;

import io.landpulse.model.engine.Monitor;
import io.landpulse.model.engine.Receipt;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.InvalidEventException.Reason;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Timer;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;

/**
 * What one instance has done since it started. Every series exists from the start, at zero, and its
 * labels come from the settings or from a closed set, never from an event.
 */
public final class Metrics {
  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final Map<String, MonitorCounters> monitors = new HashMap<>();
  private final Map<Reason, Counter> deadLetters = new EnumMap<>(Reason.class);
  private final Counter rerouted;
  private final Counter restored;
  private final Counter restarts;
  private final Timer processing;
  private final Timer replaying;

  private record MonitorCounters(
      Map<Receipt.Outcome, Counter> observations, Counter missing, Counter outOfRange) {}

  public Metrics(List<Monitor> watched) {
    watched.forEach(this::register);
    for (Reason reason : Reason.values()) {
      deadLetters.put(
          reason,
          counter("dead.letters", "Records that could not be used", "reason", reason.label()));
    }
    rerouted = counter("rerouted", "Records that arrived on another partition than their pixel's");
    restored = counter("restored.records", "Changelog records read to take over a partition");
    restarts = counter("restarts", "Times that processing started again after an error");
    processing =
        Timer.builder("landpulse.processing")
            .description("Time to process one input record")
            .serviceLevelObjectives(
                LongStream.of(10, 30, 100, 300, 1_000, 3_000, 10_000, 100_000, 1_000_000)
                    .mapToObj(micros -> Duration.ofNanos(micros * 1000))
                    .toArray(Duration[]::new))
            .register(registry);
    replaying =
        Timer.builder("landpulse.replay")
            .description("Time of one slice of replaying pixels that had late observations")
            .register(registry);
  }

  private void register(Monitor monitor) {
    String name = monitor.name();
    Map<Receipt.Outcome, Counter> outcomes = new EnumMap<>(Receipt.Outcome.class);
    for (Receipt.Outcome outcome : Receipt.Outcome.values()) {
      String label = outcome.label();
      outcomes.put(
          outcome,
          counter("observations", "Observations accepted", "monitor", name, "outcome", label));
    }
    monitors.put(
        name,
        new MonitorCounters(outcomes, dropped(name, "missing"), dropped(name, "out-of-range")));
    for (var detector : monitor.detectors()) {
      for (Alert.Status status : Alert.Status.values()) {
        alerts(name, detector.name(), status);
      }
    }
  }

  public void accepted(Receipt receipt) {
    MonitorCounters counters = Objects.requireNonNull(monitors.get(receipt.monitor()));
    Objects.requireNonNull(counters.observations().get(receipt.outcome()))
        .increment(receipt.observations());
    counters.missing().increment(receipt.missingValues());
    counters.outOfRange().increment(receipt.outOfRangeValues());
  }

  public void alerted(Alert alert) {
    alerts(alert.monitor(), alert.detector(), alert.status()).increment();
  }

  public void refused(Reason reason) {
    Objects.requireNonNull(deadLetters.get(reason)).increment();
  }

  public void rerouted() {
    rerouted.increment();
  }

  public void restored(long records) {
    restored.increment((double) records);
  }

  public void restarted() {
    restarts.increment();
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
    return counter(
        "dropped.values", "Band values that no model saw", "monitor", monitor, "reason", reason);
  }

  private Counter alerts(String monitor, String detector, Alert.Status status) {
    String[] labels = {"monitor", monitor, "detector", detector, "status", status.label()};
    return counter("alerts", "Alert records written", labels);
  }

  private Counter counter(String name, String help, String... labels) {
    return Counter.builder("landpulse." + name).description(help).tags(labels).register(registry);
  }
}

package io.landpulse.app.stream.metrics;

import io.landpulse.model.engine.Engine;
import io.landpulse.model.engine.Inventory;
import io.landpulse.model.engine.Monitor;
import io.landpulse.model.engine.NamedDetector;
import io.landpulse.model.engine.PixelState;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * What the stores of this instance's running tasks hold. A task reads its totals from its store
 * when it starts, which it also does after an aborted transaction, so nothing is counted twice.
 */
public final class StoreGauges {
  private static final long DAY_SECONDS = Duration.ofDays(1).toSeconds();

  private final List<Monitor> monitors;
  private final Map<Object, Map<String, Inventory>> tasks = new ConcurrentHashMap<>();

  StoreGauges(MeterFactory meters, List<Monitor> monitors) {
    this.monitors = monitors;
    meters.gauge("partitions", "Partitions of the input that this instance runs", tasks::size);
    monitors.forEach(monitor -> register(meters, monitor));
  }

  private void register(MeterFactory meters, Monitor monitor) {
    String name = monitor.name();
    String[] labels = {"monitor", name};
    meters.gauge(
        "newest.scene.timestamp.seconds",
        "Acquisition date of the newest scene or observation, as Unix time",
        () -> newest(name),
        labels);
    meters.gauge(
        "calendar.step.seconds",
        "Mean length of a step of the monitor's calendar",
        () -> 365 * DAY_SECONDS / monitor.calendar().slots(),
        labels);
    meters.gauge(
        "pending.replays",
        "Blocks and table pixels that give no alert until they are replayed",
        () -> of(name).mapToLong(Inventory::pendingCells).sum(),
        labels);
    for (NamedDetector detector : monitor.detectors()) {
      meters.gauge(
          "too.noisy.pixels",
          "Excluded pixels whose noise would hide even a total loss",
          () -> of(name).mapToLong(task -> task.tooNoisyPixels(detector.name())).sum(),
          "monitor",
          name,
          "detector",
          detector.name());
      for (PixelState state : PixelState.values()) {
        String[] all = {"monitor", name, "detector", detector.name(), "state", state.label()};
        meters.gauge(
            "pixels",
            "Pixels in the partitions that this instance runs",
            () -> of(name).mapToLong(task -> task.pixels(detector.name(), state)).sum(),
            all);
      }
    }
  }

  /** Counts a task's store from now on. Call it on the engine's own thread. */
  public void add(Object task, Engine engine) {
    Map<String, Inventory> latest = new ConcurrentHashMap<>();
    monitors.forEach(monitor -> latest.put(monitor.name(), engine.inventory(monitor.name())));
    engine.onInventory(inventory -> latest.put(inventory.monitor(), inventory));
    tasks.put(task, latest);
  }

  public void remove(Object task) {
    tasks.remove(task);
  }

  private Stream<Inventory> of(String monitor) {
    return tasks.values().stream().map(task -> Objects.requireNonNull(task.get(monitor)));
  }

  private double newest(String monitor) {
    return of(monitor)
        .map(Inventory::newest)
        .filter(Objects::nonNull)
        .mapToDouble(date -> (double) (date.toEpochDay() * DAY_SECONDS))
        .max()
        .orElse(Double.NaN);
  }
}

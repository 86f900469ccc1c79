package io.landpulse.model.engine;

import io.landpulse.model.detector.StepResults;
import io.landpulse.model.lifecycle.DetectorTrack;
import io.landpulse.model.monitor.MethodCatalogue;
import io.landpulse.model.monitor.MonitorPlan;
import io.landpulse.model.monitor.MonitorPlans;
import io.landpulse.model.series.Calendar;
import io.landpulse.model.settings.Options;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A named stream of observations, with its calendar and its detectors. It is immutable. */
public final class Monitor {
  final MonitorPlan plan;

  private final Map<String, Object> given;
  private final MethodCatalogue methods;
  private final List<NamedDetector> detectors;

  private Monitor(String name, Options options, MethodCatalogue methods, String census) {
    this.methods = methods;
    given = options.given();
    plan = new MonitorPlan(name, options, methods, census);
    detectors = plan.detectors.stream().map(NamedDetector::new).toList();
  }

  /**
   * Reads a monitor's section of the settings. The caller may read further keys, and then calls
   * {@link Options#finish()}.
   */
  public static Monitor read(String name, Options options) {
    return new Monitor(name, options, Methods.installed(), "");
  }

  /** A monitor from settings as the YAML file has them, in maps and lists. */
  public static Monitor of(String name, Map<String, ?> settings) {
    return of(name, settings, List.of());
  }

  /** The same, where the settings may also name the methods of some plug-ins. */
  public static Monitor of(String name, Map<String, ?> settings, List<DetectorPlugin> plugins) {
    Options options = Options.of(settings);
    Monitor monitor = new Monitor(name, options, Methods.with(Methods.installed(), plugins), "");
    options.finish();
    return monitor;
  }

  /** The same monitor with other detectors, whose settings are given by name. */
  public Monitor withDetectors(Map<String, ?> others) {
    Map<String, Object> settings = new HashMap<>(given);
    settings.put("detectors", others);
    return new Monitor(plan.name, Options.of(settings), methods, "");
  }

  /**
   * The same monitor, of whose cells an engine takes a {@link Census} whenever they change. When
   * {@code version} changes, it takes one of every cell.
   */
  public Monitor counted(String version) {
    return new Monitor(plan.name, Options.of(given), methods, "counted " + version);
  }

  public String name() {
    return plan.name;
  }

  public Calendar calendar() {
    return plan.calendar;
  }

  public List<NamedDetector> detectors() {
    return detectors;
  }

  /** The bands that the detectors watch, and those that their indices are computed from. */
  public Set<String> wantedBands() {
    return plan.wantedBands;
  }

  /**
   * About how many bytes of heap the models of a cell of so many pixels take, with their copies
   * while they are saved. An engine keeps that much for each monitor and size of cell.
   */
  public long modelBytes(int pixels) {
    StepResults results = new StepResults(1);
    // The models themselves, two buffers that they are saved through, and the old and new record.
    long copies = 5;
    return copies
        * pixels
        * plan.detectors.stream()
            .mapToLong(own -> DetectorTrack.of(own.detector(), plan.rules, results).bytesPerPixel())
            .sum();
  }

  /** The watched bands that input with these bands can neither supply nor compute. */
  public List<String> lacking(Set<String> given) {
    return detectors.stream().flatMap(named -> named.lacking(given).stream()).distinct().toList();
  }

  static MonitorPlans plans(List<Monitor> monitors) {
    return new MonitorPlans(monitors.stream().map(monitor -> monitor.plan).toList());
  }
}

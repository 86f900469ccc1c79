package io.landpulse.model.engine;

import io.landpulse.model.detector.Detector;
import io.landpulse.model.monitor.DetectorPlan;
import io.landpulse.model.series.Bands;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** One of a monitor's detectors. */
public final class NamedDetector {
  private final DetectorPlan plan;
  private final Detector detector;

  NamedDetector(DetectorPlan plan) {
    this.plan = plan;
    detector = plan.detector();
  }

  public String name() {
    return plan.name();
  }

  public String method() {
    return plan.method();
  }

  /** Whether its statistic has a sign, and so has a threshold on either side of zero. */
  public boolean hasSignedStatistic() {
    return detector.hasSignedStatistic();
  }

  /** Its settings, as they were given. */
  public Map<String, Object> settings() {
    return plan.options().given();
  }

  /**
   * Whether it picks a pixel's bands from those that come, and so needs only some of its {@link
   * #bands}.
   */
  public boolean chooses() {
    return detector.chooses();
  }

  /**
   * The bands for input of one unnamed kind, such as a simulation: all, or NDVI if that will do.
   */
  public List<String> plainBands() {
    return bandsAmong("ndvi"::equals);
  }

  /** Its best set of bands that can be had, or else the best of all. */
  public List<String> bandsAmong(Predicate<String> available) {
    return chooses() ? detector.bandsAmong(available) : bands();
  }

  /**
   * What input with some bands cannot give. Where any of its sets of bands will do, that is
   * nothing.
   */
  List<String> lacking(Set<String> given) {
    return bandsAmong(band -> Bands.canGive(given, band)).stream()
        .filter(band -> !Bands.canGive(given, band))
        .toList();
  }

  /** The bands that it watches, and then any covariates. */
  public List<String> bands() {
    return plan.bands();
  }
}

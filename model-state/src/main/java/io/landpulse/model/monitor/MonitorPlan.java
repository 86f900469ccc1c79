package io.landpulse.model.monitor;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.model.detector.Detector;
import io.landpulse.model.detector.DetectorContext;
import io.landpulse.model.detector.HistoryNeeds;
import io.landpulse.model.lifecycle.MonitorRules;
import io.landpulse.model.log.ValidRange;
import io.landpulse.model.series.Bands;
import io.landpulse.model.series.Calendar;
import io.landpulse.model.settings.Options;
import io.landpulse.schemas.Limits;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * What an engine needs to know of a monitor: its calendar, rules and detectors. It is immutable.
 */
public final class MonitorPlan {
  static final List<Double> DEFAULT_VALID = List.of(-1.0, 2.0);

  private static final Pattern NAME =
      Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{N}._-]{0," + (Limits.NAME_LENGTH - 1) + "}");
  // A name's length is one byte of a key.
  private static final int NAME_BYTES = 200;
  private static final int MAX_DETECTORS = 64;

  public final String name;
  public final Calendar calendar;
  public final MonitorRules rules;
  public final ValidRange validRange;
  public final List<DetectorPlan> detectors;

  /** The bands that the detectors watch, and those that their indices are computed from. */
  public final Set<String> wantedBands;

  /** Changes whenever anything does that this monitor's results depend on. */
  public final long fingerprint;

  final List<Double> valid;
  final boolean validIsSet;

  /** Names how the cells are counted for summaries. It is empty where they are not. */
  final String census;

  private final Map<String, Long> detectorFingerprints = new HashMap<>();

  /** Reads the engine's keys of a monitor's section, and leaves the others to the caller. */
  public MonitorPlan(String name, Options options, MethodCatalogue methods, String census) {
    this.name = checked(name, options);
    this.census = census;
    calendar =
        options.choice(
            "calendar", Calendar.DAILY, "The steps of time; a pixel has one observation in each.");
    rules = MonitorRules.read(options);
    valid = readValid(options);
    validIsSet = options.has("valid");
    detectors = readDetectors(options, methods, new DetectorContext(calendar, rules.monitorFrom()));
    detectors.forEach(plan -> requireRoom(plan, options));
    Set<String> wanted = new LinkedHashSet<>();
    for (String band : watchedBands()) {
      wanted.add(band);
      wanted.addAll(Bands.sources(band));
    }
    wantedBands = Collections.unmodifiableSet(wanted);
    validRange =
        new ValidRange(
            (float) Math.max(-ValidRange.WIDEST, valid.get(0)),
            (float) Math.min(ValidRange.WIDEST, valid.get(1)),
            validIsSet ? rangedBands() : Set.of());
    detectors.forEach(
        plan -> detectorFingerprints.put(plan.name(), Fingerprints.ofDetector(this, plan)));
    fingerprint = Fingerprints.ofMonitor(detectorFingerprints.values(), census);
  }

  private static List<Double> readValid(Options options) {
    List<Double> range =
        options.numbers(
            "valid",
            DEFAULT_VALID,
            "The least and greatest input value, after scaling; others are missing. Unless set,"
                + " it holds for the known bands alone, and never for other covariates.");
    if (range.size() != 2 || range.get(0) >= range.get(1)) {
      throw options.refuse("valid", "needs the least and then the greatest value, as in [0, 1]");
    }
    return range;
  }

  private static List<DetectorPlan> readDetectors(
      Options options, MethodCatalogue methods, DetectorContext context) {
    Map<String, Options> sections =
        options.sections(
            "detectors", "The detectors, by name. With none, the recommended one watches.");
    if (sections.size() > MAX_DETECTORS) {
      throw options.refuse("detectors", "a monitor may have at most " + MAX_DETECTORS);
    }
    if (sections.isEmpty()) {
      sections = Map.of("recommended", Options.of(Map.of("method", "recommended")));
    }
    List<DetectorPlan> plans = new ArrayList<>();
    sections.forEach(
        (key, section) -> {
          String name = checked(key, section);
          Detector detector = methods.read(section, context);
          plans.add(
              new DetectorPlan(
                  name, String.valueOf(section.given().get("method")), detector, section));
        });
    return List.copyOf(plans);
  }

  /** A fit sees only what the log reaches, so a greater need would never be met. */
  private void requireRoom(DetectorPlan plan, Options options) {
    HistoryNeeds needs = plan.detector().needs();
    // The newest observation of a history lies a step before the one that is monitored.
    int days = rules.lookBackDays() + 1 - 365 / calendar.slots();
    int steps = (int) (rules.lookBackDays() / 365.0 * calendar.slots()) + 1;
    if (needs.refitDays() > days || needs.observations() > steps) {
      throw options.refuse(
          "logYears",
          "is too short for a history of %d observations over %d days, so %s could never alert"
              .formatted(needs.observations(), needs.refitDays(), plan.name()));
    }
  }

  private static String checked(String name, Options section) {
    if (!isName(name)) {
      throw section.refuse(
          "a name has up to "
              + Limits.NAME_LENGTH
              + " letters, digits, '.', '_' or '-', and starts with a letter or digit");
    }
    return name;
  }

  private Set<String> rangedBands() {
    Set<String> ranged = watchedBands();
    detectors.forEach(plan -> plan.detector().covariates().forEach(ranged::remove));
    return ranged;
  }

  /** Tells the state that a detector made under these settings from any other. */
  public long fingerprintOf(DetectorPlan detector) {
    return Objects.requireNonNull(detectorFingerprints.get(detector.name()));
  }

  /** Whether the engine takes a census of each cell that changes. */
  public boolean isCounted() {
    return !census.isEmpty();
  }

  /** The most that any detector reaches back from an observation, apart from a fit's history. */
  public int reachDays() {
    return detectors.stream().mapToInt(plan -> plan.detector().reachDays()).max().orElse(0);
  }

  public Set<String> watchedBands() {
    return detectors.stream()
        .flatMap(plan -> plan.bands().stream())
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  /** Whether a monitor or a detector can have this name. */
  public static boolean isName(String name) {
    return NAME.matcher(name).matches() && name.getBytes(UTF_8).length <= NAME_BYTES;
  }
}

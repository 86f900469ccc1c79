package io.landpulse.model.engine;

import io.landpulse.model.codec.Hashes;
import io.landpulse.model.detector.DetectorContext;
import io.landpulse.model.detector.HistoryNeeds;
import io.landpulse.model.lifecycle.MonitorRules;
import io.landpulse.model.log.ValidRange;
import io.landpulse.model.series.Bands;
import io.landpulse.model.series.Calendar;
import io.landpulse.model.settings.Options;
import io.landpulse.schemas.Limits;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A named stream of observations, with its calendar and its detectors. It is immutable. */
public final class Monitor {
  private static final Pattern NAME =
      Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{N}._-]{0," + (Limits.NAME_LENGTH - 1) + "}");
  // A name's length is one byte of a key.
  private static final int NAME_BYTES = 200;
  private static final int MAX_DETECTORS = 64;

  private final String name;
  private final Map<String, Object> given;
  private final String census;
  private final List<NamedDetector> detectors;
  private final Set<String> wanted = new LinkedHashSet<>();
  final Calendar calendar;
  final MonitorRules rules;
  final ValidRange validity;

  /** Changes whenever a setting does that results depend on. */
  final long fingerprint;

  private Monitor(String name, Options options, String census) {
    this.census = census;
    this.name = checked(name, options);
    given = options.given();
    calendar =
        options.choice(
            "calendar", Calendar.DAILY, "The steps of time; a pixel has one observation in each.");
    rules = MonitorRules.read(options);
    List<Double> range =
        options.numbers(
            "valid",
            List.of(-1.0, 2.0),
            "The least and greatest input value, after scaling; others are missing. Unless set,"
                + " it holds for the known bands alone, and never for other covariates.");
    if (range.size() != 2 || range.get(0) >= range.get(1)) {
      throw options.refuse("valid", "needs the least and then the greatest value, as in [0, 1]");
    }
    Map<String, Options> sections =
        options.sections(
            "detectors", "The detectors, by name. With none, the recommended one watches.");
    if (sections.size() > MAX_DETECTORS) {
      throw options.refuse("detectors", "a monitor may have at most " + MAX_DETECTORS);
    }
    DetectorContext context = new DetectorContext(calendar, rules.monitorFrom());
    String settings = calendar + " " + rules.canonical() + range + options.has("valid");
    List<NamedDetector> read = new ArrayList<>();
    sections.forEach(
        (key, section) ->
            read.add(Methods.read(checked(key, section), section, context, settings)));
    if (read.isEmpty()) {
      read.add(
          Methods.read(
              "recommended", Options.of(Map.of("method", "recommended")), context, settings));
    }
    detectors = List.copyOf(read);
    for (NamedDetector named : detectors) {
      requireRoom(named, calendar, rules.lookBackDays(), options);
    }
    for (String band : watchedBands()) {
      wanted.add(band);
      wanted.addAll(Bands.sources(band));
    }
    validity =
        new ValidRange(
            (float) Math.max(-ValidRange.WIDEST, range.get(0)),
            (float) Math.min(ValidRange.WIDEST, range.get(1)),
            options.has("valid") ? rangedBands() : Set.of());
    fingerprint =
        Hashes.fingerprint(
            Stream.concat(
                    read.stream().map(d -> Long.toString(d.fingerprint)).sorted(),
                    Stream.of(census).filter(text -> !text.isEmpty()))
                .toArray(String[]::new));
  }

  /**
   * Reads a monitor's section of the settings. The caller may read further keys, and then calls
   * {@link Options#finish()}.
   */
  public static Monitor read(String name, Options options) {
    return new Monitor(name, options, "");
  }

  /** A monitor from settings as the YAML file has them, in maps and lists. */
  public static Monitor of(String name, Map<String, ?> settings) {
    Options options = Options.of(settings);
    Monitor monitor = read(name, options);
    options.finish();
    return monitor;
  }

  /** The same monitor with other detectors, whose settings are given by name. */
  public Monitor withDetectors(Map<String, ?> others) {
    Map<String, Object> settings = new HashMap<>(given);
    settings.put("detectors", others);
    return read(name, Options.of(settings));
  }

  /** A fit sees only what the log reaches, so a greater need would never be met. */
  private static void requireRoom(
      NamedDetector named, Calendar calendar, int lookBackDays, Options options) {
    HistoryNeeds needs = named.detector.needs();
    // The newest observation of a history lies a step before the one that is monitored.
    int days = lookBackDays + 1 - 365 / calendar.slots();
    int steps = (int) (lookBackDays / 365.0 * calendar.slots()) + 1;
    if (needs.refitDays() > days || needs.observations() > steps) {
      throw options.refuse(
          "logYears",
          "is too short for a history of %d observations over %d days, so %s could never alert"
              .formatted(needs.observations(), needs.refitDays(), named.name()));
    }
  }

  /**
   * The same monitor, of whose cells an engine takes a {@link Census} whenever they change. When
   * {@code version} changes, it takes one of every cell.
   */
  public Monitor counted(String version) {
    return new Monitor(name, Options.of(given), "counted " + version);
  }

  boolean isCounted() {
    return !census.isEmpty();
  }

  private static String checked(String name, Options section) {
    if (!NAME.matcher(name).matches()
        || name.getBytes(StandardCharsets.UTF_8).length > NAME_BYTES) {
      throw section.refuse(
          "a name has up to "
              + Limits.NAME_LENGTH
              + " letters, digits, '.', '_' or '-', and starts with a letter or digit");
    }
    return name;
  }

  public String name() {
    return name;
  }

  public Calendar calendar() {
    return calendar;
  }

  public List<NamedDetector> detectors() {
    return detectors;
  }

  /** The bands that the detectors watch, and those that their indices are computed from. */
  public Set<String> wantedBands() {
    return Collections.unmodifiableSet(wanted);
  }

  /** The watched bands that input with these bands can neither supply nor compute. */
  public List<String> lacking(Set<String> given) {
    return detectors.stream().flatMap(named -> named.lacking(given).stream()).distinct().toList();
  }

  private Set<String> rangedBands() {
    Set<String> ranged = watchedBands();
    detectors.forEach(named -> named.detector.covariates().forEach(ranged::remove));
    return ranged;
  }

  /** The most that any detector reaches back from an observation, apart from a fit's history. */
  int reachDays() {
    return detectors.stream().mapToInt(named -> named.detector.reachDays()).max().orElse(0);
  }

  Set<String> watchedBands() {
    return detectors.stream()
        .flatMap(detector -> detector.bands().stream())
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }
}

package io.landpulse.model.monitor;

import io.landpulse.model.bfast.Bfast;
import io.landpulse.model.ccdc.Ccdc;
import io.landpulse.model.delta.YearlyDelta;
import io.landpulse.model.detector.Detector;
import io.landpulse.model.detector.DetectorContext;
import io.landpulse.model.difference.SeasonalDifference;
import io.landpulse.model.ewma.Ewma;
import io.landpulse.model.iqr.Iqr;
import io.landpulse.model.kalman.Kalman;
import io.landpulse.model.recommended.Recommended;
import io.landpulse.model.series.Calendar;
import io.landpulse.model.settings.Options;
import io.landpulse.model.settings.SettingException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** The methods that a detector's settings can name. It is immutable. */
public final class MethodCatalogue {
  /** Makes a detector from its settings, all of which it reads. */
  @FunctionalInterface
  public interface Factory {
    Detector configure(Options options, DetectorContext context);
  }

  public static final MethodCatalogue BUILT_IN =
      new MethodCatalogue(Map.of())
          .with("recommended", (options, context) -> Recommended.read(options))
          .with("bfast", Bfast::new)
          .with("kalman", (options, context) -> new Kalman(options))
          .with("yearly-delta", YearlyDelta::new)
          .with("seasonal-difference", SeasonalDifference::new)
          .with("ewma", Ewma::new)
          .with("ccdc", Ccdc::new)
          .with("iqr", Iqr::new);

  // Every method can work with this calendar.
  private static final DetectorContext ANY_MONITOR = new DetectorContext(Calendar.SIXTEEN_DAY, 0);

  private final Map<String, Factory> factories;

  private MethodCatalogue(Map<String, Factory> factories) {
    this.factories = factories;
  }

  /** These methods and one more. */
  public MethodCatalogue with(String method, Factory factory) {
    Map<String, Factory> more = new LinkedHashMap<>(factories);
    if (more.put(method, factory) != null) {
      throw new IllegalArgumentException("two methods are named " + method);
    }
    return new MethodCatalogue(more);
  }

  public List<String> names() {
    return List.copyOf(factories.keySet());
  }

  /** Reads a detector's section of the settings, and refuses the keys that its method lacks. */
  Detector read(Options options, DetectorContext context) {
    String method = options.choice("method", null, names(), "The detection method.");
    Detector detector = Objects.requireNonNull(factories.get(method)).configure(options, context);
    options.finish();
    return detector;
  }

  /** A method's settings as they are read when none is given. */
  public Options defaults(String method) {
    Options options = Options.of(Map.of("method", method));
    try {
      read(options, ANY_MONITOR);
    } catch (SettingException required) {
      // A plug-in may require a setting, and has by then declared it and those before it.
      return options;
    }
    return options;
  }

  /** The methods that {@link Detector#judgesEachImage judge each image}. */
  public Set<String> judgingEachImage() {
    return names().stream()
        .filter(method -> read(Options.of(Map.of("method", method)), ANY_MONITOR).judgesEachImage())
        .collect(Collectors.toSet());
  }
}

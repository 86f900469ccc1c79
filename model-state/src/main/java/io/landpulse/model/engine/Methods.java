package io.landpulse.model.engine;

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
import io.landpulse.model.settings.Option;
import io.landpulse.model.settings.Options;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;

/** The methods that a detector can name. */
public final class Methods {
  private static final Map<String, BiFunction<Options, DetectorContext, Detector>> ALL =
      new LinkedHashMap<>();

  static {
    ALL.put("recommended", (options, context) -> new Recommended(options));
    ALL.put("bfast", Bfast::new);
    ALL.put("kalman", (options, context) -> new Kalman(options));
    ALL.put("yearly-delta", YearlyDelta::new);
    ALL.put("seasonal-difference", SeasonalDifference::new);
    ALL.put("ewma", Ewma::new);
    ALL.put("ccdc", Ccdc::new);
    ALL.put("iqr", Iqr::new);
  }

  private Methods() {}

  public static List<String> names() {
    return List.copyOf(ALL.keySet());
  }

  /** The settings of a method, {@code method} itself first. */
  public static Collection<Option> describe(String method) {
    Options options = Options.of(Map.of("method", method));
    read("", options, new DetectorContext(Calendar.SIXTEEN_DAY, 0), "");
    return options.declared();
  }

  /** Reads one detector. {@code settings} is whatever else its results depend on. */
  static NamedDetector read(
      String name, Options options, DetectorContext context, String settings) {
    String method = options.choice("method", null, names(), "The detection method.");
    Detector detector = Objects.requireNonNull(ALL.get(method)).apply(options, context);
    options.finish();
    return new NamedDetector(
        name, method, detector, options.given(), settings + options.canonical());
  }
}

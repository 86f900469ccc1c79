package io.landpulse.model.engine;

import io.landpulse.model.bfast.Bfast;
import io.landpulse.model.detector.Detector;
import io.landpulse.model.kalman.Kalman;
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
  private static final Map<String, BiFunction<Options, Calendar, Detector>> ALL =
      new LinkedHashMap<>();

  static {
    ALL.put("bfast", Bfast::new);
    ALL.put("kalman", (options, calendar) -> new Kalman(options));
  }

  private Methods() {}

  public static List<String> names() {
    return List.copyOf(ALL.keySet());
  }

  /** The settings of a method, {@code method} itself first. */
  public static Collection<Option> describe(String method) {
    Options options = Options.of(Map.of("method", method));
    read("", options, Calendar.SIXTEEN_DAY, "");
    return options.declared();
  }

  /** Reads one detector. {@code context} is whatever else its results depend on. */
  static NamedDetector read(String name, Options options, Calendar calendar, String context) {
    String method = options.choice("method", null, names(), "The detection method.");
    Detector detector = Objects.requireNonNull(ALL.get(method)).apply(options, calendar);
    options.finish();
    return new NamedDetector(name, method, detector, context + options.canonical());
  }
}

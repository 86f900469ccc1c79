package io.landpulse.app.stream.metrics;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.function.Supplier;

/** Registers landpulse's own series. Labels are given as name, value, name, value. */
record MeterFactory(MeterRegistry registry) {
  private static final String PREFIX = "landpulse.";

  Counter counter(String name, String help, String... labels) {
    return Counter.builder(PREFIX + name).description(help).tags(labels).register(registry);
  }

  void gauge(String name, String help, Supplier<Number> value, String... labels) {
    Gauge.builder(PREFIX + name, value).description(help).tags(labels).register(registry);
  }

  /** A timer, which is also a histogram if it is given bounds. */
  Timer timer(String name, String help, ChronoUnit unit, long... bounds) {
    return Timer.builder(PREFIX + name)
        .description(help)
        .serviceLevelObjectives(
            Arrays.stream(bounds).mapToObj(n -> Duration.of(n, unit)).toArray(Duration[]::new))
        .register(registry);
  }
}

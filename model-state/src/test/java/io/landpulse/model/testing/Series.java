package io.landpulse.model.testing;

import io.landpulse.schemas.Observation;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** A simulated NDVI series for one pixel, built stretch by stretch. */
public final class Series {
  public static final LocalDate START = LocalDate.of(2000, 1, 1);

  private final List<Observation> observations = new ArrayList<>();
  private final Random random;
  private final int stepDays;
  private double amplitude;
  private LocalDate next = START;

  public Series(long seed, int stepDays) {
    this.random = new Random(seed);
    this.stepDays = stepDays;
  }

  public Series season(double size) {
    amplitude = size;
    return this;
  }

  public Series add(int count, double level, double noise) {
    for (int i = 0; i < count; i++) {
      double season = amplitude * Math.cos(2 * Math.PI * next.toEpochDay() / 365.25);
      observations.add(ndvi(next, level + season + noise * random.nextGaussian()));
      next = next.plusDays(stepDays);
    }
    return this;
  }

  /** The date of the next observation to be added. */
  public LocalDate next() {
    return next;
  }

  public List<Observation> list() {
    return observations;
  }

  public static Observation ndvi(LocalDate time, double value) {
    return ndvi(time, value, 0);
  }

  public static Observation ndvi(LocalDate time, double value, long revision) {
    return new Observation(null, "p", time, Map.of("ndvi", value), null, null, revision);
  }
}

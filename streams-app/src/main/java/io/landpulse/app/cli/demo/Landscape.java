package io.landpulse.app.cli.demo;

import java.time.LocalDate;
import java.time.Period;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * A simulated forest with seasons, noise and clouds, one clearing and one area of drought. A value
 * depends only on the seed, the place and the date, so it can be asked for in any order.
 */
final class Landscape {
  static final int WIDTH = 30;
  static final int HEIGHT = 14;
  static final LocalDate START = LocalDate.of(2019, 1, 1);
  static final LocalDate MONITOR_FROM = LocalDate.of(2022, 1, 1);
  static final LocalDate END = LocalDate.of(2023, 1, 1);

  private static final int REVISIT_DAYS = 5;
  private static final int CLOUD_SIZE = 6;
  private static final double CLOUD_SHARE = 0.35;
  private static final double DROUGHT_RAMP_DAYS = 90;

  /** The reflectance of each band under healthy forest, parched forest and bare soil. */
  enum Band {
    RED(0.035, 0.060, 0.14),
    NIR(0.320, 0.270, 0.22),
    SWIR1(0.150, 0.195, 0.30),
    SWIR2(0.065, 0.095, 0.22);

    private final double forest;
    private final double parched;
    private final double soil;

    Band(double forest, double parched, double soil) {
      this.forest = forest;
      this.parched = parched;
      this.soil = soil;
    }
  }

  /** What truly happens to a pixel. */
  enum Truth {
    CLEARING(LocalDate.of(2022, 4, 7)),
    DROUGHT(LocalDate.of(2022, 7, 1)),
    FOREST(null);

    private final @Nullable LocalDate onset;

    Truth(@Nullable LocalDate onset) {
      this.onset = onset;
    }

    @Nullable LocalDate onset() {
      return onset;
    }
  }

  private final long seed;

  Landscape(long seed) {
    this.seed = seed;
  }

  List<LocalDate> dates() {
    return START.datesUntil(END, Period.ofDays(REVISIT_DAYS)).toList();
  }

  Truth truth(int x, int y) {
    if (x >= 4 && x < 10 && y >= 3 && y < 7) {
      return Truth.CLEARING;
    }
    return Math.hypot((x - 21) / 4.5, (y - 8) / 3.2) <= 1 ? Truth.DROUGHT : Truth.FOREST;
  }

  /** The reflectance, or NaN under a cloud. */
  double value(Band band, int x, int y, LocalDate date) {
    long day = date.toEpochDay();
    if (random(0, (x + day) / CLOUD_SIZE, (y + day) / CLOUD_SIZE, day).nextDouble() < CLOUD_SHARE) {
      return Double.NaN;
    }
    // The dry season is a mild form of drought.
    double dryness = 0.25 * Math.sin(2 * Math.PI * day / 365.25);
    Truth truth = truth(x, y);
    long since = truth.onset == null ? -1 : ChronoUnit.DAYS.between(truth.onset, date);
    if (truth == Truth.DROUGHT && since >= 0) {
      dryness += Math.min(1, since / DROUGHT_RAMP_DAYS);
    }
    double mean = band.forest + dryness * (band.parched - band.forest);
    if (truth == Truth.CLEARING && since >= 0) {
      mean += band.soil - band.forest;
    }
    double stand = 1 + 0.05 * random(1, x, y, 0).nextGaussian();
    double noise = random(band.name().hashCode(), x, y, day).nextGaussian() * (0.003 + 0.02 * mean);
    return Math.round((mean * stand + noise) * 1e4) / 1e4;
  }

  private SplittableRandom random(long stream, long x, long y, long day) {
    long state = seed;
    for (long part : new long[] {stream, x, y, day}) {
      state = new SplittableRandom(state ^ part).nextLong();
    }
    return new SplittableRandom(state);
  }
}

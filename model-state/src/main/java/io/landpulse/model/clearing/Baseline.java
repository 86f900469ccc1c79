package io.landpulse.model.clearing;

import io.landpulse.model.codec.ByteReader;
import io.landpulse.model.codec.ByteWriter;
import io.landpulse.model.detector.FitPeriod;
import java.nio.ByteBuffer;

/**
 * What a pixel usually looks like in each season, and how much it varies. It never changes once it
 * has been fitted, since a curve that followed the pixel would swallow a gradual loss.
 *
 * <pre>
 * varint bands, i32 first day, i32 last day, varint observations, f32 numbers[] as the constants
 * below order them, and if cloud is not screened u8 weight[12] of 255 for each month
 * </pre>
 */
final class Baseline {
  /** The noise of the loss, in clearings. */
  static final int SIGMA = 0;

  /** The loss that counts as none, since the newest of the history lay there. */
  static final int LEVEL = 1;

  /** The loss that would leave bare ground. */
  static final int TOTAL = 2;

  /** The leafiness in the pixel's greenest season. */
  static final int PEAK = 3;

  /** The lower triangle of the inverse of X'WX, by rows. */
  static final int MOMENTS = 4;

  /** Each band's sigma, and then its coefficients. */
  static final int CURVES = MOMENTS + 6;

  static final int CURVE_LENGTH = 1 + SeasonalTerms.COUNT;
  static final int FULL_WEIGHT = 255;

  // The time at which leaves come and go varies, which a short history cannot show. So noise grows
  // by this much for each unit of leafiness that the season lacks, and by less after two years.
  private static final double NOISE_OF_BARE_SEASON = 0.6;
  private static final double SHORT_HISTORY_DAYS = 730;

  final LossMeasure measure;
  final FitPeriod period;
  final float[] numbers;

  /** How much a low observation counts in each month; empty where cloud is screened. */
  final byte[] monthWeights;

  Baseline(LossMeasure measure, FitPeriod period) {
    this.measure = measure;
    this.period = period;
    numbers = new float[CURVES + CURVE_LENGTH * measure.bands.size()];
    monthWeights = new byte[measure.screensCloud() ? 0 : SeasonalTerms.MONTHS];
  }

  double sigma() {
    return numbers[SIGMA];
  }

  double level() {
    return numbers[LEVEL];
  }

  double total() {
    return numbers[TOTAL];
  }

  int spanDays() {
    return period.endDay() - period.startDay();
  }

  /** Writes each band's usual value at some terms. */
  void expect(double[] terms, double[] values) {
    for (int b = 0, at = CURVES + 1; at < numbers.length; b++, at += CURVE_LENGTH) {
      values[b] = numbers[at] + numbers[at + 1] * terms[1] + numbers[at + 2] * terms[2];
    }
  }

  /** The noise of the loss at some terms, whose usual values are given. */
  double noise(double[] terms, double[] expected) {
    double bareSeason =
        NOISE_OF_BARE_SEASON
            * Math.max(0, numbers[PEAK] - measure.leafiness(expected))
            * SHORT_HISTORY_DAYS
            / Math.max(SHORT_HISTORY_DAYS, spanDays());
    return Math.sqrt(sigma() * sigma() * widening(terms) + bareSeason * bareSeason);
  }

  /** The noise of one band at some terms. */
  double bandNoise(int band, double[] terms) {
    return numbers[CURVES + band * CURVE_LENGTH] * Math.sqrt(widening(terms));
  }

  /** By how much the variance grows in a season of which the history says little. */
  private double widening(double[] terms) {
    double leverage = 0;
    for (int i = 0, at = MOMENTS; i < SeasonalTerms.COUNT; i++) {
      for (int j = 0; j < i; j++) {
        leverage += 2 * numbers[at++] * terms[i] * terms[j];
      }
      leverage += numbers[at++] * terms[i] * terms[i];
    }
    return 1 + Math.max(0, leverage);
  }

  /** How much a low observation counts on a day, from 0 to 1. It is less where cloud is common. */
  double weightAgainstCloud(int day) {
    return monthWeights.length == 0
        ? 1
        : Byte.toUnsignedInt(monthWeights[SeasonalTerms.month(day)]) / (double) FULL_WEIGHT;
  }

  /** The same for the clearest month. */
  double bestWeightAgainstCloud() {
    int best = monthWeights.length == 0 ? FULL_WEIGHT : 0;
    for (byte weight : monthWeights) {
      best = Math.max(best, Byte.toUnsignedInt(weight));
    }
    return best / (double) FULL_WEIGHT;
  }

  void write(ByteWriter out) {
    out.varint(measure.bits).i32(period.startDay()).i32(period.endDay()).varint(period.count());
    ByteBuffer buffer = out.room(Float.BYTES * numbers.length + monthWeights.length);
    for (float number : numbers) {
      buffer.putFloat(number);
    }
    buffer.put(monthWeights);
  }

  static Baseline read(ByteReader in) {
    Baseline baseline =
        new Baseline(
            LossMeasure.of((int) in.varint()),
            new FitPeriod(in.i32(), in.i32(), (int) in.varint()));
    for (int i = 0; i < baseline.numbers.length; i++) {
      baseline.numbers[i] = in.f32();
    }
    in.buffer().get(baseline.monthWeights);
    return baseline;
  }
}

package io.landpulse.model.recommended;

import io.landpulse.model.codec.StateColumns;
import io.landpulse.model.detector.FitPeriods;
import io.landpulse.model.detector.FitRefusal;
import io.landpulse.model.detector.ForecastSink;
import io.landpulse.model.detector.Model;
import io.landpulse.model.detector.StepResults;
import io.landpulse.model.detector.Verdict;
import io.landpulse.model.series.Frame;
import io.landpulse.model.series.History;
import io.landpulse.model.series.PixelSeries;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A clipped CUSUM of each pixel's loss against its {@link Baselines baseline}. */
final class LossModel implements Model {
  // With no screen for cloud, closer observations count for less: a cloudy spell must not confirm.
  private static final double FULL_WEIGHT_DAYS = 16;
  // Composites of 16 days are closer than that across the new year.
  private static final double NEARLY_FULL = 0.8;
  private static final double SUSPECT_SHARE = 0.5;
  // What has hidden so many observations in a row, over so long, is no weather.
  private static final int LONGEST_HAZE = 12;
  private static final int LONGEST_HAZE_DAYS = 365;

  private final Recommended settings;
  private final Preset preset;
  private final FitPeriods fits;
  private final Baselines baselines;
  private final float[] sums;
  // Of the last observation that was not hazy, and the count of those since.
  private final int[] lastDay;
  private final byte[] hazy;
  private final double[] residuals = new double[Recipe.BARE_GROUND.bands().size()];
  private final float[][][] planes;

  LossModel(Recommended settings, StateColumns columns, FitPeriods fits) {
    this.settings = settings;
    this.fits = fits;
    preset = settings.preset;
    baselines = new Baselines(settings, columns);
    sums = columns.floats(1);
    lastDay = columns.ints(1);
    hazy = columns.bytes(1);
    planes = new float[settings.recipes.size()][][];
  }

  @Override
  public @Nullable FitRefusal fit(int pixel, PixelSeries history) {
    int last = history.size() - 1;
    int from = 0;
    while (history.span(from) > longestDays() && last - from >= settings.needs().observations()) {
      from++;
    }
    FitRefusal refusal = FitRefusal.ofSeasons(history, from);
    refusal = refusal != null ? refusal : baselines.fit(pixel, history, from);
    if (refusal == null) {
      fits.record(pixel, history, from);
      sums[pixel] = 0;
      lastDay[pixel] = history.day(last);
      hazy[pixel] = 0;
    }
    return refusal;
  }

  private double longestDays() {
    return 365.25 * preset.historyYears;
  }

  @Override
  public void step(Frame frame, History history, StepResults results) {
    double[] terms = settings.harmonics.at(frame.day());
    Arrays.fill(planes, null);
    for (int i = 0; i < results.count(); i++) {
      int pixel = results.pixel(i);
      int at = pixel * baselines.width;
      Recipe recipe = observe(frame, terms, pixel, baselines.slices, at);
      hazy[pixel] = (byte) (recipe.isHazy(residuals) ? Math.min(LONGEST_HAZE, hazy[pixel] + 1) : 0);
      if (hazy[pixel] > 0
          && (hazy[pixel] < LONGEST_HAZE || frame.day() - lastDay[pixel] <= LONGEST_HAZE_DAYS)) {
        results.verdict(pixel).abstains = true;
        results.verdict(pixel).statistic = sums[pixel];
      } else {
        weigh(pixel, frame.day(), recipe, baselines.widening(at, terms), results.verdict(pixel));
      }
      for (int b = 0; results.tracer != null && b < recipe.bands().size(); b++) {
        double sigma = baselines.bandSigma(at, b) * baselines.widening(at, terms);
        String band = recipe.bands().get(b);
        double expected = baselines.expected(baselines.slices, at, b, terms);
        results.tracer.band(
            pixel,
            band,
            frame.bands(recipe.bands())[b][pixel],
            expected,
            sigma * sigma,
            Double.NaN);
      }
    }
  }

  /** Puts a pixel's residuals from a baseline into {@link #residuals}. */
  private Recipe observe(Frame frame, double[] terms, int pixel, float[] slice, int at) {
    int choice = baselines.choice(slice, at);
    Recipe recipe = settings.recipes.get(choice);
    if (planes[choice] == null) {
      planes[choice] = frame.bands(recipe.bands());
    }
    for (int b = 0; b < planes[choice].length; b++) {
      residuals[b] = planes[choice][b][pixel] - baselines.expected(slice, at, b, terms);
    }
    return recipe;
  }

  private double loss(Recipe recipe, float[] slice, int at) {
    return recipe.loss(residuals) - baselines.level(slice, at) - recipe.haze(residuals);
  }

  private void weigh(int pixel, int day, Recipe recipe, double widening, Verdict verdict) {
    double loss = loss(recipe, baselines.slices, pixel * baselines.width);
    double z = settings.sensitivity * loss / (sigma(pixel) * widening);
    double gap = (day - lastDay[pixel]) / FULL_WEIGHT_DAYS;
    double weight = recipe.screens() || gap >= NEARLY_FULL ? 1 : gap;
    double sum = Math.max(0, sums[pixel] + weight * (Math.min(z, preset.clip) - preset.drift));
    double threshold = preset.threshold(recipe);
    lastDay[pixel] = hazy[pixel] == 0 ? day : lastDay[pixel];
    sums[pixel] = sum > threshold ? 0 : (float) sum;
    verdict.down = recipe.falls();
    verdict.building = sum > 0;
    verdict.anomalous = z > preset.drift;
    verdict.suspect = sum > SUSPECT_SHARE * threshold;
    verdict.meetsCriterion = sum > threshold;
    verdict.wantsRefit = sum == 0 && hasOutgrown(pixel, day);
    verdict.residual = (float) (recipe.falls() ? -loss : loss);
    verdict.statistic = (float) sum;
  }

  /** A short history is fitted again each time that it has doubled. A full one is kept. */
  private boolean hasOutgrown(int pixel, int day) {
    int span = fits.endDay(pixel) - fits.startDay(pixel);
    return span < longestDays() / 2 && day - fits.endDay(pixel) > span;
  }

  private Recipe recipe(int pixel) {
    return settings.recipes.get(baselines.choice(baselines.slices, pixel * baselines.width));
  }

  @Override
  public double threshold(int pixel) {
    return preset.threshold(recipe(pixel));
  }

  @Override
  public boolean restartsAtCrossing() {
    return true;
  }

  @Override
  public float confidence(int pixel, float magnitude, boolean confirmed) {
    return preset == Preset.CLEARING
        ? Confidence.of(recipe(pixel), confirmed, Math.abs(magnitude) / sigma(pixel))
        : Float.NaN;
  }

  @Override
  public double sigma(int pixel) {
    return baselines.sigma(baselines.slices, pixel * baselines.width);
  }

  @Override
  public int baselineLength() {
    return baselines.width;
  }

  @Override
  public void keepBaseline(int pixel, Frame frame, float[] kept) {
    System.arraycopy(baselines.slices, pixel * baselines.width, kept, 0, baselines.width);
  }

  @Override
  public double departure(int pixel, Frame frame, float[] kept) {
    Recipe recipe = observe(frame, settings.harmonics.at(frame.day()), pixel, kept, 0);
    double sigmas = loss(recipe, kept, 0) / baselines.sigma(kept, 0);
    // Without the old bands, nothing shows a recovery.
    double known = Double.isNaN(sigmas) ? preset.clip : sigmas;
    return recipe.falls() ? -known : known;
  }

  @Override
  public void rearm(int pixel, Frame frame, float[] kept) {
    sums[pixel] = 0;
  }

  @Override
  public void forecast(
      int pixel, Supplier<PixelSeries> fitted, History history, int[] days, ForecastSink out) {
    int at = pixel * baselines.width;
    List<String> bands = recipe(pixel).bands();
    for (int b = 0; b < bands.size(); b++) {
      for (int day : days) {
        double[] terms = settings.harmonics.at(day);
        double expected = baselines.expected(baselines.slices, at, b, terms);
        out.band(
            day,
            bands.get(b),
            expected,
            baselines.bandSigma(at, b) * baselines.widening(at, terms));
      }
    }
  }
}

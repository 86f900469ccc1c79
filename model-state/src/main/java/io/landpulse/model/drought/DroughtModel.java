package io.landpulse.model.drought;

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

/** A clipped CUSUM of each pixel's loss against its {@link DroughtBaselines baseline}. */
final class DroughtModel implements Model {
  // Closer observations count for less: a cloudy spell must not confirm.
  private static final double FULL_WEIGHT_DAYS = 16;
  // Composites of 16 days are closer than that across the new year.
  private static final double NEARLY_FULL = 0.8;
  private static final double SUSPECT_SHARE = 0.5;

  private final Drought settings;

  private final FitPeriods fits;
  private final DroughtBaselines baselines;
  private final float[] sums;

  private final int[] lastDay;

  private final double[] residuals = new double[1];
  private final float[][][] planes;

  DroughtModel(Drought settings, StateColumns columns, FitPeriods fits) {
    this.settings = settings;
    this.fits = fits;

    baselines = new DroughtBaselines(settings, columns);
    sums = columns.floats(1);
    lastDay = columns.ints(1);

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
    }
    return refusal;
  }

  private double longestDays() {
    return 365.25 * Drought.HISTORY_YEARS;
  }

  @Override
  public void step(Frame frame, History history, StepResults results) {
    double[] terms = settings.harmonics.at(frame.day());
    Arrays.fill(planes, null);
    for (int i = 0; i < results.count(); i++) {
      int pixel = results.pixel(i);
      int at = pixel * baselines.width;
      DroughtRecipe recipe = observe(frame, terms, pixel, baselines.slices, at);

      weigh(pixel, frame.day(), recipe, baselines.widening(at, terms), results.verdict(pixel));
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
  private DroughtRecipe observe(Frame frame, double[] terms, int pixel, float[] slice, int at) {
    int choice = baselines.choice(slice, at);
    DroughtRecipe recipe = settings.recipes.get(choice);
    if (planes[choice] == null) {
      planes[choice] = frame.bands(recipe.bands());
    }
    for (int b = 0; b < planes[choice].length; b++) {
      residuals[b] = planes[choice][b][pixel] - baselines.expected(slice, at, b, terms);
    }
    return recipe;
  }

  private double loss(DroughtRecipe recipe, float[] slice, int at) {
    return recipe.loss(residuals) - baselines.level(slice, at);
  }

  private void weigh(int pixel, int day, DroughtRecipe recipe, double widening, Verdict verdict) {
    double loss = loss(recipe, baselines.slices, pixel * baselines.width);
    double z = settings.sensitivity * loss / (sigma(pixel) * widening);
    double gap = (day - lastDay[pixel]) / FULL_WEIGHT_DAYS;
    double weight = gap >= NEARLY_FULL ? 1 : gap;
    double sum = Math.max(0, sums[pixel] + weight * (Math.min(z, Drought.CLIP) - Drought.DRIFT));
    double threshold = Drought.THRESHOLD;
    lastDay[pixel] = day;
    sums[pixel] = sum > threshold ? 0 : (float) sum;
    verdict.down = recipe.falls();
    verdict.building = sum > 0;
    verdict.anomalous = z > Drought.DRIFT;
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

  private DroughtRecipe recipe(int pixel) {
    return settings.recipes.get(baselines.choice(baselines.slices, pixel * baselines.width));
  }

  @Override
  public double threshold(int pixel) {
    return Drought.THRESHOLD;
  }

  @Override
  public boolean restartsAtCrossing() {
    return true;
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
    DroughtRecipe recipe = observe(frame, settings.harmonics.at(frame.day()), pixel, kept, 0);
    double sigmas = loss(recipe, kept, 0) / baselines.sigma(kept, 0);
    // Without the old bands, nothing shows a recovery.
    double known = Double.isNaN(sigmas) ? Drought.CLIP : sigmas;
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

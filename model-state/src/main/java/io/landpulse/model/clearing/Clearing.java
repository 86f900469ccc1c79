package io.landpulse.model.clearing;

import io.landpulse.model.detector.HistoryNeeds;
import io.landpulse.model.detector.StepResults;
import io.landpulse.model.lifecycle.DetectorTrack;
import io.landpulse.model.lifecycle.MonitorRules;
import io.landpulse.model.series.Bands;
import io.landpulse.model.settings.Options;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The recommended detector of clearing and fire. docs/detectors.md explains it. */
public final class Clearing implements DetectorTrack.Maker {
  private static final int LEAST_OBSERVATIONS = 12;
  // This is a month short of a year, which composites never quite span.
  private static final int HISTORY_DAYS = 330;
  // An observation adds at most 1, so these take two where cloud is screened, and otherwise three.
  private static final double SCREENED_THRESHOLD = 1.8;
  private static final double UNSCREENED_THRESHOLD = 2.7;
  // However high the sensitivity, one observation confirms nothing.
  private static final double LEAST_THRESHOLD = 1.05;

  /** What the sensitivity multiplies a loss in sigmas by. */
  final double gain;

  /** Whether it looks for fire, whose scar an index shows best and which soon greens again. */
  final boolean forFire;

  /** The bands that it may use and those that they are computed from, as {@link Bands#bits}. */
  final int readBands;

  private final double sensitivity;
  private final List<String> bands;
  private final HistoryNeeds needs;

  public Clearing(Options options, Set<String> allowed, double sensitivity, boolean forFire) {
    this.sensitivity = sensitivity;
    this.forFire = forFire;
    gain = Math.sqrt(sensitivity);
    bands = Bands.KNOWN.stream().filter(band -> Bands.canGive(allowed, band)).toList();
    readBands =
        Bands.bits(bands)
            | Bands.bits(bands.stream().flatMap(band -> Bands.sources(band).stream()).toList());
    needs =
        HistoryNeeds.read(options, LEAST_OBSERVATIONS, HISTORY_DAYS)
            .withSeasons(SeasonalTerms.COUNT);
  }

  /** The sum of evidence that confirms an alert. */
  double threshold(LossMeasure measure) {
    double usual = measure.screensCloud() || forFire ? SCREENED_THRESHOLD : UNSCREENED_THRESHOLD;
    return Math.max(LEAST_THRESHOLD, usual / sensitivity);
  }

  /**
   * The best measure of some bands, given as {@link Bands#bits}; null if it may use none of them.
   */
  @Nullable LossMeasure measureOf(int available) {
    return LossMeasure.best(available & Bands.bits(bands), forFire);
  }

  @Override
  public int revision() {
    return 2;
  }

  @Override
  public List<String> bands() {
    return bands;
  }

  @Override
  public boolean chooses() {
    return bands.size() > 1;
  }

  @Override
  public List<String> bandsAmong(Predicate<String> available) {
    LossMeasure best = measureOf(Bands.bits(bands.stream().filter(available).toList()));
    return (best != null ? best : Objects.requireNonNull(measureOf(Bands.bits(bands)))).bands;
  }

  @Override
  public HistoryNeeds needs() {
    return needs;
  }

  @Override
  public DetectorTrack newTrack(MonitorRules rules, StepResults results) {
    return new ClearingTrack(this, rules, results);
  }
}

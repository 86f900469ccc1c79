package io.landpulse.model.kalman;

import io.landpulse.model.codec.StateColumns;
import io.landpulse.model.detector.FitPeriods;
import io.landpulse.model.detector.HistoryNeeds;
import io.landpulse.model.detector.Model;
import io.landpulse.model.detector.ModelDetector;
import io.landpulse.model.regression.Harmonics;
import io.landpulse.model.regression.Quantiles;
import io.landpulse.model.series.Bands;
import io.landpulse.model.settings.Options;
import java.util.List;

/** A structural model per band, with a CUSUM of its innovations (Puhm and others, 2020). */
public final class Kalman implements ModelDetector {
  final Harmonics harmonics;
  final double trendNoise;
  final double seasonNoise;
  final double minSigma;
  final double gate;
  final double drift;
  final double threshold;
  final boolean decrease;
  private final List<String> bands;
  private final HistoryNeeds needs;

  public Kalman(Options options) {
    bands =
        Bands.read(
            options,
            "bands",
            List.of("red", "rededge1", "swir1", "swir2"),
            "The bands to watch, each with a filter of its own.");
    harmonics =
        Harmonics.ofDays(
            options.integer("harmonics", 2, 0, 6, "Pairs of yearly cosine and sine terms."));
    trendNoise =
        options.number(
            "trendNoise", 0.00025, 0, 1, "The level's variance per day, as a share of the noise.");
    seasonNoise =
        options.number(
            "seasonNoise", 0.001, 0, 1, "A harmonic's variance per day, as a share of the noise.");
    minSigma = options.number("minSigma", 0.005, 1e-9, 1e9, "A floor on the noise's sigma.");
    gate =
        Quantiles.twoSidedNormal(
            options.number(
                "alpha", 0.01, 1e-9, 0.5, "The share of normal observations taken for outliers."));
    drift = options.number("drift", 1.5, 0, 10, "What the CUSUM loses at each observation.");
    if (drift >= gate) {
      throw options.refuse(
          "drift",
          "must be under the outlier limit that alpha sets, "
              + (float) gate
              + ", or nothing can alert");
    }
    Double asked =
        options.optionalNumber(
            "threshold",
            0.001,
            1e6,
            "The sum of the bands' CUSUMs that confirms; by default 4 times the number of bands.");
    threshold = options.takesEffect("threshold", asked == null ? 4.0 * bands.size() : asked);
    decrease =
        options
            .choice(
                "direction",
                "increase",
                List.of("increase", "decrease"),
                "The change that alerts: increase suits reflectance, decrease an index.")
            .equals("decrease");
    needs = HistoryNeeds.read(options, harmonics.size() + 1, 365).withSeasons(harmonics.size());
  }

  @Override
  public List<String> bands() {
    return bands;
  }

  @Override
  public HistoryNeeds needs() {
    return needs;
  }

  @Override
  public Model newModel(StateColumns columns, FitPeriods fits) {
    return new KalmanModel(this, columns, fits);
  }
}

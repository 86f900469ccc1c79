package io.landpulse.model.monitor;

import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The default that each setting of a built-in method had when it was first released. A fingerprint
 * leaves out the settings that have this value. So a new setting recomputes nothing, and a changed
 * default recomputes just the detectors that relied on it. Add to this table, and never change it.
 */
final class FirstDefaults {
  private static final String CURVE =
      "band=ndvi harmonics=3 trend=true minSigma=0.001 minHistoryDays=730 direction=both ";
  private static final String CHART = CURVE + "history=all robust=false ";

  // A default that is worked out from other settings, such as minObservations, has no entry.
  // Whoever changes how one is worked out must raise the method's revision.
  private static final Map<String, Map<String, String>> BY_METHOD =
      Map.of(
          "recommended",
              parse(
                  "preset=clearing sensitivity=1 bands=[blue,green,red,rededge1,nir,swir1,swir2,ndvi,ndmi,nbr,ndwi,evi]"),
          "bfast",
              parse(
                  CURVE
                      + "history=roc covariates=[] lags=[0] process=mosum window=0.25 horizon=10"
                      + " alpha=0.05 minMedian=null maxMissing=null"),
          "kalman",
              parse(
                  "bands=[red,rededge1,swir1,swir2] harmonics=2 trendNoise=0.00025 seasonNoise=0.001"
                      + " minSigma=0.005 alpha=0.01 drift=1.5 direction=increase minHistoryDays=365"),
          "yearly-delta",
              parse(
                  "band=ndvi score=vid variabilityYears=3 variability=fixed baselineYears=1"
                      + " minSpread=0.01 direction=decrease"),
          "seasonal-difference", parse("band=ndvi z=null alpha=0.05 minSigma=0.001 direction=both"),
          "ewma", parse(CHART + "lambda=0.3 sensitivity=2"),
          "ccdc", parse(CHART + "bands=[] consecutive=3 sensitivity=3 alpha=0.01"),
          "iqr", parse(CHART + "consecutive=3 sensitivity=1.5"));

  private FirstDefaults() {}

  /** The values by key, in the form of {@link Options#inEffect}. Empty for any other method. */
  static Map<String, String> of(String method) {
    return BY_METHOD.getOrDefault(method, Map.of());
  }

  private static Map<String, String> parse(String pairs) {
    return Stream.of(pairs.split(" ", -1))
        .map(pair -> pair.split("=", 2))
        .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
  }
}

package io.landpulse.model.clearing;

import io.landpulse.model.series.Bands;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How some bands make one measure of loss, and which of them show cloud and shadow. A loss is
 * counted in typical clearings: 0 is the pixel as usual, and 1 is what most clearings do.
 */
final class LossMeasure {
  private static final int NONE = -1;
  private static final List<String> VISIBLE = List.of("blue", "red", "green");
  private static final List<String> SHORTWAVE = List.of("swir1", "swir2");
  private static final List<String> INDICES = List.of("nbr", "ndmi", "ndvi", "evi");
  private static final List<String> INDICES_OF_FIRE = List.of("nbr", "ndmi", "evi", "ndvi");
  private static final List<String> LAST_RESORTS =
      List.of("red", "ndwi", "rededge1", "nir", "green", "blue");

  // The least noise that a measure is taken to have: in clearings for reflectance, and as it is for
  // an index.
  private static final double REFLECTANCE_FLOOR = 0.117;
  private static final double INDEX_FLOOR = 0.035;

  // Cloud, haze and snow raise the visible bands. So does bare ground, but the shortwave far more.
  private static final double BLUE_HAZE = 0.013;
  private static final double BLUE_OF_GROUND = 0.4;
  private static final double RED_HAZE = 0.015;
  private static final double RED_OF_GROUND = 0.6;
  // Haze that is too thin for the screen has added this much loss for each unit of blue.
  private static final double LOSS_OF_THIN_HAZE = 2.7;
  // With no shortwave band, only a red that is brighter than soil tells of cloud or snow.
  private static final double BRIGHTEST_RED_SOIL = 0.3;
  // Shadow leaves less than this share of the near infrared.
  private static final double NIR_IN_SHADOW = 0.65;

  private static final Map<Integer, LossMeasure> BY_BANDS = new ConcurrentHashMap<>();

  /** Every band that it reads, in the order of {@link Bands#KNOWN}. Values come in this order. */
  final List<String> bands;

  /** The same as {@link Bands#bits}. */
  final int bits;

  /** What a typical clearing adds to the weighted sum of the bands, in their own units. */
  final double clearing;

  private final double[] weights;
  private final int index;
  private final int visible;
  private final int nir;
  private final int swir1;
  private final int swir2;
  private final boolean hasBlue;

  private LossMeasure(int bits) {
    this.bits = bits;
    bands = Bands.ofBits(bits);
    index =
        IntStream.range(0, bands.size())
            .filter(b -> Bands.isIndex(bands.get(b)))
            .findFirst()
            .orElse(NONE);
    visible =
        bands.size() == 1
            ? NONE
            : VISIBLE.stream()
                .mapToInt(bands::indexOf)
                .filter(b -> b != NONE)
                .findFirst()
                .orElse(NONE);
    nir = bands.indexOf("nir");
    swir1 = bands.indexOf("swir1");
    swir2 = bands.indexOf("swir2");
    hasBlue = visible != NONE && bands.get(visible).equals("blue");
    weights = new double[bands.size()];
    if (index != NONE || bands.size() == 1) {
      weights[Math.max(0, index)] = 1;
    } else {
      Arrays.setAll(weights, b -> BandSignature.of(bands.get(b)).weight());
    }
    clearing =
        IntStream.range(0, weights.length)
            .mapToDouble(b -> weights[b] * BandSignature.of(bands.get(b)).change())
            .reduce(0, Double::sum);
  }

  /** The measure that reads just these bands. */
  static LossMeasure of(int bits) {
    if (bits <= 0 || bits >= 1 << Bands.KNOWN.size()) {
      throw new IllegalArgumentException("no measure has the bands " + bits);
    }
    return BY_BANDS.computeIfAbsent(bits, LossMeasure::new);
  }

  /**
   * The best that can be made of some bands. That is the sum of all reflectances where a visible
   * and a shortwave band can tell cloud from ground, then an index, and then whatever there is.
   */
  static @Nullable LossMeasure best(int available, boolean prefersIndex) {
    List<String> have = Bands.ofBits(available);
    List<String> visibleOnes = among(have, VISIBLE);
    List<String> shortwave = among(have, SHORTWAVE);
    List<String> indices = among(have, prefersIndex ? INDICES_OF_FIRE : INDICES);
    List<String> chosen = new ArrayList<>();
    if (!visibleOnes.isEmpty() && !shortwave.isEmpty() && (indices.isEmpty() || !prefersIndex)) {
      chosen.add(visibleOnes.get(0));
      chosen.addAll(among(have, List.of("red", "nir", "swir1", "swir2")));
    } else if (!indices.isEmpty()) {
      chosen.add(indices.get(0));
      among(have, List.of("blue", "red")).stream().limit(1).forEach(chosen::add);
    } else if (!shortwave.isEmpty()) {
      chosen.addAll(shortwave);
    } else {
      among(have, LAST_RESORTS).stream().limit(1).forEach(chosen::add);
    }
    return chosen.isEmpty() ? null : of(Bands.bits(chosen));
  }

  private static List<String> among(List<String> have, List<String> wanted) {
    return wanted.stream().filter(have::contains).toList();
  }

  /** Whether its bands can tell an unmasked cloud from bare ground. */
  boolean screensCloud() {
    return hasBlue || (visible != NONE && shortwave() != NONE);
  }

  /** Whether it can see thin haze too, which only blue shows. */
  boolean screensHaze() {
    return hasBlue;
  }

  boolean isIndex() {
    return index != NONE;
  }

  double noiseFloor() {
    return isIndex() ? INDEX_FLOOR / Math.abs(clearing) : REFLECTANCE_FLOOR;
  }

  /** The place of the band in which cloud shows best. */
  int cloudBand() {
    return screensCloud() ? visible : isIndex() ? index : bands.size() - 1;
  }

  /** 1 if cloud raises the {@link #cloudBand}, and -1 if it lowers it. */
  int cloudSign() {
    String band = bands.get(cloudBand());
    return Bands.isIndex(band) && BandSignature.of(band).change() < 0 ? -1 : 1;
  }

  /** The loss that some residuals show. */
  double loss(double[] residuals) {
    double sum = 0;
    for (int b = 0; b < weights.length; b++) {
      sum += weights[b] * residuals[b];
    }
    return sum / clearing;
  }

  /** The same, less what thin haze may have added. */
  double lossUnderHaze(double[] residuals) {
    return loss(residuals) - (hasBlue ? LOSS_OF_THIN_HAZE * Math.max(0, residuals[visible]) : 0);
  }

  /** The loss from some usual values to those of bare ground. */
  double lossToBareGround(double[] usual) {
    double[] residuals = new double[usual.length];
    Arrays.setAll(residuals, b -> BandSignature.of(bands.get(b)).bare() - usual[b]);
    return loss(residuals);
  }

  /** Whether values are too bright for ground, which can be told without a baseline. */
  boolean isPlainlyCloud(double[] values) {
    return visible != NONE && !screensCloud() && values[visible] > BRIGHTEST_RED_SOIL;
  }

  /** Whether cloud, snow or shadow hides the ground. */
  boolean isHidden(double[] values, double[] residuals) {
    if (!screensCloud()) {
      return isPlainlyCloud(values);
    }
    if (isIndex()) {
      double swir2OfGround = BandSignature.of("swir2").change() * loss(residuals);
      return residuals[visible] > BLUE_HAZE + BLUE_OF_GROUND * Math.max(0, swir2OfGround);
    }
    double longest = shortwave() == NONE ? 0 : residuals[shortwave()];
    double highest = Math.max(longest, swir1 == NONE ? 0 : residuals[swir1]);
    boolean isCloud =
        hasBlue
            ? residuals[visible] > BLUE_HAZE + BLUE_OF_GROUND * Math.max(0, longest)
            : residuals[visible] > RED_HAZE + RED_OF_GROUND * Math.max(0, highest);
    // A burn scar is dark in the near infrared too, but not in the longest shortwave band.
    boolean isShadow =
        nir != NONE && longest < 0 && values[nir] < NIR_IN_SHADOW * (values[nir] - residuals[nir]);
    return isCloud || isShadow;
  }

  /** How leafy some values are, on the scale of an index; 0 where these bands cannot tell. */
  double leafiness(double[] values) {
    if (isIndex()) {
      return clearing < 0 ? values[index] : -values[index];
    }
    if (nir == NONE || shortwave() == NONE) {
      return 0;
    }
    double leaves = Math.max(0.01, values[nir]);
    double ground = Math.max(0.01, values[shortwave()]);
    return (leaves - ground) / (leaves + ground);
  }

  private int shortwave() {
    return swir2 != NONE ? swir2 : swir1;
  }
}

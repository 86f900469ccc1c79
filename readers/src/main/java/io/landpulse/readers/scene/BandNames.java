package io.landpulse.readers.scene;

import io.landpulse.model.failure.Failure;
import io.landpulse.model.series.Bands;
import io.landpulse.readers.product.QualityBand;
import io.landpulse.readers.product.SensorProduct;
import io.landpulse.readers.settings.ReaderSettings;
import io.landpulse.readers.table.TableSettings.Mask;
import java.io.IOException;
import java.time.LocalDate;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the band names of a scene list or a stack mean to a monitor. */
public final class BandNames {
  private static final List<QualityBand> QUALITY_BANDS =
      SensorProduct.knownByQualityBand().stream().map(SensorProduct::quality).toList();
  private static final List<String> QUALITY_NAMES =
      QUALITY_BANDS.stream().map(QualityBand::name).toList();

  private final ReaderSettings settings;
  private final Set<String> data;
  private final @Nullable Mask usersMask;

  public BandNames(ReaderSettings settings) {
    this.settings = settings;
    data = settings.scenes().bandsAndSources();
    usersMask = settings.table().mask();
  }

  /** Our name for a band, by {@code input.columns}. */
  String ourName(String written) {
    for (Map.Entry<String, String> rename : settings.table().columns().entrySet()) {
      if (rename.getValue().equalsIgnoreCase(written)) {
        return rename.getKey();
      }
    }
    return written.toLowerCase(Locale.ROOT);
  }

  /** Whether a band has to be read. */
  boolean isUsed(String band) {
    return isData(band) || maskAmong(Set.of(band)) != null;
  }

  boolean isData(String band) {
    return data.contains(band);
  }

  /** Every name that stands for a band, used or not. */
  Set<String> known() {
    Set<String> known = new HashSet<>(Bands.KNOWN);
    known.addAll(data);
    known.addAll(QUALITY_NAMES);
    if (usersMask != null) {
      known.add(usersMask.band());
    }
    return known;
  }

  /** The band that masks the others, if there is one. */
  @Nullable String maskAmong(Set<String> bands) {
    List<String> masks = usersMask == null ? QUALITY_NAMES : List.of(usersMask.band());
    return masks.stream().filter(bands::contains).findFirst().orElse(null);
  }

  /** Refuses a whole file of which no scene could be read. */
  void check(String file, Set<String> bands) {
    String advice = "; if a band has another name there, map it in input.columns";
    if (SelectedBands.watched(settings.monitor()).stream()
        .noneMatch(band -> Bands.canGive(bands, band))) {
      throw Failure.badInput(
          "%s: it has %s, but the detectors need %s%s"
              .formatted(
                  file,
                  SelectedBands.listed(bands),
                  SelectedBands.needs(settings.monitor()),
                  advice));
    }
    if (usersMask != null && !bands.contains(usersMask.band())) {
      throw Failure.badInput(
          "%s: input.mask needs the band '%s', which is not among %s%s"
              .formatted(file, usersMask.band(), SelectedBands.listed(bands), advice));
    }
  }

  /**
   * A scene, masked by a product's quality band unless the settings give a mask.
   *
   * @param masked whether other scenes of the file have a mask, so that this one needs one too
   */
  Scene scene(
      String name, LocalDate time, long revision, Map<String, Scene.Asset> bands, boolean masked)
      throws IOException {
    Scene.Quality quality = usersMask == null && masked ? quality(bands) : null;
    return new Scene(name, time, revision, bands, quality, null, false);
  }

  private static Scene.Quality quality(Map<String, Scene.Asset> bands) throws IOException {
    for (QualityBand known : QUALITY_BANDS) {
      Scene.Asset asset = bands.get(known.name());
      if (asset != null) {
        return new Scene.Quality(asset, known.keep(), known.rejectBits());
      }
    }
    throw new IOException("it lacks the mask that other scenes have, and clouds raise alerts");
  }
}

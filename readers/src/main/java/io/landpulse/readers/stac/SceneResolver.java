package io.landpulse.readers.stac;

import io.landpulse.model.series.Bands;
import io.landpulse.readers.fetch.DisplayText;
import io.landpulse.readers.product.QualityBand;
import io.landpulse.readers.scene.Scene;
import io.landpulse.readers.settings.ReaderSettings;
import io.landpulse.readers.settings.SceneSettings;
import io.landpulse.readers.settings.StacSettings;
import io.landpulse.readers.table.TableSettings;
import io.landpulse.schemas.Limits;
import java.io.IOException;
import java.net.URI;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Turns items into scenes, with just the bands that one monitor needs. */
final class SceneResolver {
  private final ReaderSettings monitor;
  private final StacSettings settings;
  private final SceneSettings scenes;
  private final TableSettings.@Nullable Mask usersMask;
  private final Set<String> warnings = new LinkedHashSet<>();

  SceneResolver(ReaderSettings monitor) {
    this.monitor = monitor;
    settings = monitor.stac();
    usersMask = monitor.table().mask();
    scenes = monitor.scenes();
  }

  LocalDate date(StacItem item) throws IOException {
    LocalDate date = ProductPreset.of(item, settings).date();
    if (date.getYear() < Limits.FIRST_YEAR || date.getYear() > Limits.LAST_YEAR) {
      throw new IOException("its date, " + date + ", cannot be right");
    }
    return date;
  }

  /**
   * Turns an item into a scene. If it cannot be used, the exception's message is worded to follow
   * the item's name.
   */
  Scene scene(StacItem item) throws IOException {
    if (item.id().isBlank() || !item.json().path("assets").isObject()) {
      throw new IOException("it is not a STAC item, which has an id and assets");
    }
    ProductPreset preset = ProductPreset.of(item, settings);
    Map<String, Scene.Asset> bands = new LinkedHashMap<>();
    boolean doubtful = false;
    String crs = null;
    for (Map.Entry<String, ItemAsset> band : assets(item, preset).entrySet()) {
      ItemAsset asset = band.getValue();
      ProductPreset.Scaling scaling = preset.scaling(band.getKey(), asset);
      bands.put(
          band.getKey(),
          new Scene.Asset(
              asset.location(settings),
              asset.index(),
              scaling.scale(),
              scaling.offset(),
              scaling.nodata()));
      doubtful |= scaling.doubtful();
      crs = crs == null ? asset.crs() : crs;
    }
    Scene.Quality quality = null;
    if (usersMask == null) {
      quality = quality(item, preset);
    } else {
      bands.put(usersMask.band(), unscaled(usersMask(item, preset, usersMask.band())));
    }
    return new Scene(item.name(), date(item), preset.revision(), bands, quality, crs, doubtful);
  }

  /** Whether a checkpoint has a scene, as it is read today or as release 1 read it. */
  boolean wasSent(Scene scene, Checkpoint checkpoint) {
    return checkpoint.has(scene) || checkpoint.has(Release1Bands.of(scene, monitor));
  }

  boolean isUsersServer(URI location) {
    URI own = settings.s3Endpoint();
    return own != null && location.normalize().toString().startsWith(own + "/");
  }

  /** Returns the warnings that have come up since the last call, and forgets them. */
  List<String> warnings() {
    List<String> taken = List.copyOf(warnings);
    warnings.clear();
    return taken;
  }

  /**
   * Finds the asset of each band that is needed. An index is read as it is if the product holds it;
   * if not, the bands that it is computed from are read.
   */
  private Map<String, ItemAsset> assets(StacItem item, ProductPreset preset) throws IOException {
    Map<String, ItemAsset> assets = new LinkedHashMap<>();
    Set<String> held = new LinkedHashSet<>();
    for (String band : scenes.bandsAndSources()) {
      if (find(item, preset, band) != null) {
        held.add(band);
      }
    }
    for (String band : scenes.bandsAmong(wanted -> Bands.canGive(held, wanted))) {
      boolean computed = Bands.isIndex(band) && !held.contains(band);
      for (String needed : computed ? Bands.sources(band) : List.of(band)) {
        ItemAsset asset = find(item, preset, needed);
        if (asset == null) {
          throw lacks(item, "for " + needed + "; name one in stac.assets");
        }
        assets.put(needed, asset);
      }
    }
    return assets;
  }

  private @Nullable ItemAsset find(StacItem item, ProductPreset preset, String band)
      throws IOException {
    String chosen = settings.assets().get(band);
    if (chosen != null) {
      return chosen(item, band, chosen);
    }
    ItemAsset asset = item.asset(preset.keys(band));
    return asset != null ? asset : GenericPreset.described(item, band);
  }

  private static ItemAsset chosen(StacItem item, String band, String name) throws IOException {
    ItemAsset asset = item.asset(List.of(name));
    ItemAsset described = GenericPreset.described(item, asset == null ? name : band);
    if (asset == null && described == null) {
      throw lacks(item, DisplayText.quote(name) + ", which stac.assets names for " + band);
    }
    // In a file of several bands, the description tells which one is meant.
    if (described != null && (asset == null || described.key().equals(asset.key()))) {
      return described;
    }
    if (asset == null || asset.bands().size() > 1) {
      throw new IOException(
          "its asset %s has several bands; for %s, name one of them in stac.assets"
              .formatted(DisplayText.quote(name), band));
    }
    return asset;
  }

  private Scene.@Nullable Quality quality(StacItem item, ProductPreset preset) throws IOException {
    String chosen = settings.assets().get(StacSettings.QUALITY);
    if (StacSettings.NONE.equals(chosen)) {
      return null;
    }
    QualityBand mask = preset.mask(settings);
    if (mask == null && chosen != null) {
      throw new IOException(
          "no preset tells how to read its asset %s as a mask; set stac.preset or input.mask"
              .formatted(DisplayText.quote(chosen)));
    }
    if (mask == null) {
      warnings.add(
          "the items have no cloud mask that landpulse knows, and clouds raise false alerts;"
              + " set input.mask, or stac.assets.quality to none if they need no mask");
      return null;
    }
    ItemAsset asset =
        chosen == null ? item.asset(mask.names()) : chosen(item, StacSettings.QUALITY, chosen);
    if (asset == null) {
      throw lacks(
          item,
          "%s to mask clouds with; name one as stac.assets.quality"
              .formatted(DisplayText.quote(mask.names().get(0))));
    }
    return new Scene.Quality(unscaled(asset), mask.keep(), mask.rejectBits());
  }

  private ItemAsset usersMask(StacItem item, ProductPreset preset, String band) throws IOException {
    ItemAsset asset = find(item, preset, band);
    QualityBand usual = preset.mask(settings);
    if (asset == null && usual != null && usual.names().contains(band)) {
      asset = item.asset(usual.names());
    }
    if (asset == null) {
      throw lacks(item, "for " + band + ", the band of input.mask; name one in stac.assets");
    }
    return asset;
  }

  private Scene.Asset unscaled(ItemAsset asset) throws IOException {
    return new Scene.Asset(asset.location(settings), asset.index(), 1.0, 0.0, asset.nodata());
  }

  private static IOException lacks(StacItem item, String what) {
    String keys = item.assets().stream().map(ItemAsset::key).collect(Collectors.joining(", "));
    return new IOException(
        DisplayText.line(
            "it has no asset " + what + ". It has: " + (keys.isEmpty() ? "none" : keys)));
  }
}

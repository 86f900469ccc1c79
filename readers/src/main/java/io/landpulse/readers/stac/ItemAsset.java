package io.landpulse.readers.stac;

import com.fasterxml.jackson.databind.JsonNode;
import io.landpulse.readers.fetch.DisplayText;
import io.landpulse.readers.fetch.Hrefs;
import io.landpulse.readers.settings.StacSettings;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One band of an item's asset, and what the item says about it.
 *
 * @param index the band within the file, from 0
 */
record ItemAsset(StacItem item, String key, JsonNode json, int index) {
  String href() {
    return json.path("href").asText("");
  }

  /** What describes each band: {@code eo:bands} in STAC 1.0, {@code bands} in 1.1. */
  JsonNode bands() {
    return json.has("eo:bands") ? json.path("eo:bands") : json.path("bands");
  }

  ItemAsset band(int other) {
    return new ItemAsset(item, key, json, other);
  }

  boolean isJpeg2000() {
    return json.path("type").asText("").contains("jp2")
        || href().toLowerCase(Locale.ROOT).endsWith(".jp2");
  }

  @Nullable Double scale() throws IOException {
    Double scale = number("scale");
    if (scale != null && scale == 0) {
      throw new IOException("its asset " + DisplayText.quote(key) + " has a scale of 0");
    }
    return scale;
  }

  @Nullable Double offset() throws IOException {
    return number("offset");
  }

  /**
   * The declared no-data value, if it is finite. NaN and the infinities, which STAC spells as text,
   * count as missing anyway.
   */
  List<Double> nodata() {
    double nodata = field("nodata", "nodata").asDouble(Double.NaN);
    return Double.isFinite(nodata) ? List.of(nodata) : List.of();
  }

  private @Nullable Double number(String name) throws IOException {
    JsonNode given = field(name, "raster:" + name);
    if (given.isMissingNode() || given.isNull()) {
      return null;
    }
    double value = given.asDouble(Double.NaN);
    if (!Double.isFinite(value)) {
      throw new IOException(
          "the %s of its asset %s is not a number".formatted(name, DisplayText.quote(key)));
    }
    return value;
  }

  private JsonNode field(String inVersion10, String inVersion11) {
    for (JsonNode place :
        List.of(
            json.path("raster:bands").path(index).path(inVersion10),
            json.path("bands").path(index).path(inVersion11),
            json.path(inVersion11))) {
      if (!place.isMissingNode() && !place.isNull()) {
        return place;
      }
    }
    return item.property(inVersion11);
  }

  URI location(StacSettings settings) throws IOException {
    String href = href();
    if (href.isBlank()) {
      throw new IOException("its asset " + DisplayText.quote(key) + " has no href");
    }
    boolean bucket = Hrefs.isS3(href);
    if (bucket && settings.s3Endpoint() != null) {
      return Hrefs.s3(href, settings.s3Endpoint(), "");
    }
    if (bucket || href.matches("(?i)(gs|az|abfss?)://.*")) {
      for (JsonNode alternate : json.path("alternate")) {
        URI web = Hrefs.web(alternate.path("href").asText(""));
        if (web != null) {
          return web;
        }
      }
    }
    if (!bucket) {
      return Hrefs.resolve(item.base(), href);
    }
    if (inherited("storage:requester_pays").asBoolean(false)) {
      throw new IOException(
          "its asset %s is in a requester-pays bucket, and landpulse reads only public ones"
              .formatted(DisplayText.quote(key)));
    }
    return Hrefs.s3(href, null, inherited("storage:region").asText(""));
  }

  /** The asset's CRS as a grid names it, or null if the item gives none that we can name. */
  @Nullable String crs() {
    String code = inherited("proj:code").asText("").toUpperCase(Locale.ROOT);
    if (code.matches("EPSG:\\d{1,6}")) {
      return code;
    }
    int epsg = inherited("proj:epsg").asInt(0);
    if (epsg > 0) {
      return "EPSG:" + epsg;
    }
    String wkt = inherited("proj:wkt2").asText("");
    return wkt.contains("Sinusoidal") && wkt.contains("6371007.181")
        ? ModisPreset.SINUSOIDAL
        : null;
  }

  private JsonNode inherited(String name) {
    return json.hasNonNull(name) ? json.path(name) : item.property(name);
  }
}

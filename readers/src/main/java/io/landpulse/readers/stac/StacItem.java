package io.landpulse.readers.stac;

import com.fasterxml.jackson.databind.JsonNode;
import io.landpulse.readers.fetch.DisplayText;
import io.landpulse.readers.fetch.Hrefs;
import io.landpulse.spatial.geo.Area;
import java.io.IOException;
import java.net.URI;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A STAC item, of version 1.0 or 1.1.
 *
 * @param base the location that its relative hrefs start from
 */
record StacItem(JsonNode json, URI base) {
  String id() {
    return json.path("id").asText("");
  }

  String name() {
    return id().isBlank() ? "an item with no id in " + Hrefs.display(base) : DisplayText.line(id());
  }

  /** A fingerprint that tells items apart, even two versions under one id. */
  String identity() {
    return Fingerprint.of(List.of(json.path("collection"), id(), json.path("properties")));
  }

  /** Whether its box, if it gives one, meets this one. */
  boolean touches(Area.Bounds box) {
    JsonNode own = json.path("bbox");
    if (own.size() != 4 && own.size() != 6) {
      return true;
    }
    int second = own.size() / 2;
    double west = own.path(0).asDouble(-180);
    double east = own.path(second).asDouble(180);
    return own.path(1).asDouble(-90) <= box.north()
        && own.path(second + 1).asDouble(90) >= box.south()
        && (within(west, box.west(), box.east()) || within(box.west(), west, east));
  }

  /**
   * Whether a longitude is passed on the way from west to east, which may cross the antimeridian.
   */
  private static boolean within(double lon, double west, double east) {
    double span = east >= west ? east - west : east - west + 360;
    return ((lon - west) % 360 + 360) % 360 <= span;
  }

  JsonNode property(String name) {
    return json.path("properties").path(name);
  }

  /** The first of these properties that has a value, or empty. */
  String text(String... names) {
    for (String name : names) {
      String text = property(name).asText("");
      if (!text.isEmpty()) {
        return text;
      }
    }
    return "";
  }

  /** The first of these properties that holds a time. */
  @Nullable Instant time(String... names) {
    for (String name : names) {
      Instant time = instant(text(name));
      if (time != null) {
        return time;
      }
    }
    return null;
  }

  /** The UTC date of a pass, or the first day of a composite. */
  LocalDate date() throws IOException {
    Instant start = time("start_datetime", "datetime");
    if (start == null) {
      String given = text("start_datetime", "datetime");
      throw new IOException(
          given.isEmpty()
              ? "it has neither datetime nor start_datetime"
              : "its time, " + DisplayText.quote(given) + ", is not as in 2020-01-31T10:20:00Z");
    }
    return LocalDate.ofInstant(start, ZoneOffset.UTC);
  }

  /** When it was made, in seconds since 1970, as far as its properties tell; else 0. */
  long made() {
    Instant time = time("s2:generation_time", "processing:datetime", "updated", "created");
    return time == null ? 0 : Math.max(0, time.getEpochSecond());
  }

  /** The cloud cover in percent, or NaN if the item does not give it. */
  double cloudCover() {
    return property("eo:cloud_cover").asDouble(Double.NaN);
  }

  List<ItemAsset> assets() {
    List<ItemAsset> assets = new ArrayList<>();
    json.path("assets")
        .properties()
        .forEach(entry -> assets.add(new ItemAsset(this, entry.getKey(), entry.getValue(), 0)));
    return assets;
  }

  /** The first of these keys that is an asset's, in any case. */
  @Nullable ItemAsset asset(List<String> keys) {
    List<ItemAsset> assets = assets();
    for (String key : keys) {
      for (ItemAsset asset : assets) {
        if (asset.key().equalsIgnoreCase(key)) {
          return asset;
        }
      }
    }
    return null;
  }

  /** Looks for a product's name in these properties, then the id, then the assets' hrefs. */
  @Nullable Matcher find(Pattern product, String... properties) {
    List<String> places = new ArrayList<>(List.of(text(properties), id()));
    assets().forEach(asset -> places.add(asset.href()));
    return places.stream().map(product::matcher).filter(Matcher::find).findFirst().orElse(null);
  }

  /** Whether the id, the collection or the platform has this in it, in lower case. */
  boolean mentions(Pattern words) {
    String about =
        String.join(
            " ",
            id(),
            json.path("collection").asText(""),
            text("constellation", "platform"),
            text("s2:product_type", "product:type", "landsat:correction"));
    return words.matcher(about.toLowerCase(Locale.ROOT)).find();
  }

  static @Nullable Instant instant(String text) {
    String time = text.strip().toUpperCase(Locale.ROOT).replace(' ', 'T');
    if (!time.matches("\\d{4}-.{5,40}")) {
      return null;
    }
    try {
      if (time.length() == "2020-01-31".length()) {
        return LocalDate.parse(time).atStartOfDay().toInstant(ZoneOffset.UTC);
      }
      return time.matches(".*T[\\d:.]*")
          ? LocalDateTime.parse(time).toInstant(ZoneOffset.UTC)
          : OffsetDateTime.parse(time).toInstant();
    } catch (DateTimeException e) {
      return null;
    }
  }
}

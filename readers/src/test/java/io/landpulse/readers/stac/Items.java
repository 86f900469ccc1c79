package io.landpulse.readers.stac;

import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.landpulse.readers.scene.Scene;
import io.landpulse.readers.settings.ReaderSettings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;

/** Made-up items, written in JSON with bare keys and single quotes. */
public final class Items {
  public static final URI REMOTE = URI.create("https://catalogue.invalid/v1/items/a.json");
  private static final ObjectMapper LOOSE =
      JsonMapper.builder()
          .enable(JsonReadFeature.ALLOW_SINGLE_QUOTES, JsonReadFeature.ALLOW_UNQUOTED_FIELD_NAMES)
          .build();

  private Items() {}

  public static ObjectNode json(String text) {
    try {
      return (ObjectNode) LOOSE.readTree(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** An item with the given assets, each at KEY.tif and with the fields in {@code about}. */
  public static ObjectNode item(String id, String properties, String about, String... keys) {
    ObjectNode item = json("{type: 'Feature', stac_version: '1.0.0'}").put("id", id);
    item.set("properties", json("{" + properties + "}"));
    ObjectNode assets = item.putObject("assets");
    for (String key : keys) {
      assets.set(key, json("{" + about + "}").put("href", key + ".tif"));
    }
    return item;
  }

  public static ObjectNode plain(String id, String date) {
    return item(id, "datetime: '" + date + "T10:00:00Z'", "", "ndvi");
  }

  public static ObjectNode asset(ObjectNode item, String key) {
    return (ObjectNode) item.path("assets").path(key);
  }

  public static Scene scene(ObjectNode item, ReaderSettings settings) throws IOException {
    return new SceneResolver(settings).scene(new StacItem(item, REMOTE));
  }

  public static String file(Scene.Asset asset) {
    return asset.location().getPath().replaceFirst(".*/", "");
  }
}

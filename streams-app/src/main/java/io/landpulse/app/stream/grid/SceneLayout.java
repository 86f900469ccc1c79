package io.landpulse.app.stream.grid;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.landpulse.app.stream.settings.ServedMonitor;
import io.landpulse.app.stream.topics.NotesTopic;
import io.landpulse.model.series.Bands;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The settings that decide how a monitor's scenes are cut into pixels and blocks.
 *
 * <pre>
 * {"schema": 1, "monitor": "m", "blockSize": 64, "resolution": 20.0, "bands": ["ndvi", "nir", "red"]}
 * </pre>
 *
 * @param resolution null, and left out of the JSON, where the bands decide it
 * @param bands those that scenes are read for, sorted
 */
record SceneLayout(String monitor, int blockSize, @Nullable Double resolution, List<String> bands) {

  static SceneLayout of(ServedMonitor settings) {
    return new SceneLayout(
        settings.monitor().name(),
        settings.scenes().blockSize(),
        settings.scenes().pixelSize(),
        List.copyOf(settings.scenes().preferredBandsAndSources()));
  }

  static SceneLayout read(JsonNode note) {
    return new SceneLayout(
        note.required("monitor").asText(),
        note.required("blockSize").asInt(),
        note.has("resolution") ? note.get("resolution").asDouble() : null,
        texts(note.required("bands")));
  }

  ObjectNode note() {
    ObjectNode note = NotesTopic.create().put("monitor", monitor).put("blockSize", blockSize);
    if (resolution != null) {
      note.put("resolution", resolution);
    }
    bands.forEach(note.putArray("bands")::add);
    return note;
  }

  /**
   * The bands that come from files. Indices are left out, since a further index reads no other
   * file.
   */
  List<String> measured() {
    return bands.stream().filter(band -> !Bands.isIndex(band)).toList();
  }

  String resolutionText() {
    return resolution == null
        ? "no resolution (the coarsest of " + String.join(", ", measured()) + ")"
        : "resolution: " + plain(resolution);
  }

  static String plain(double size) {
    return BigDecimal.valueOf(size).stripTrailingZeros().toPlainString();
  }

  static List<String> texts(JsonNode array) {
    List<String> texts = new ArrayList<>();
    array.forEach(text -> texts.add(text.asText()));
    return texts;
  }
}

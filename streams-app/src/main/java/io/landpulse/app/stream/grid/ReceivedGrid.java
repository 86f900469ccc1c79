package io.landpulse.app.stream.grid;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.topics.NotesTopic;
import io.landpulse.model.codec.Hashes;
import io.landpulse.schemas.Grid;
import java.util.List;
import java.util.Set;

/**
 * The note that a monitor has taken in blocks: those of a {@link SceneLayout}, with {@code "grid"}
 * and {@code "given"} added. Its key is a hash of its content, so tasks need not agree on who
 * writes it, and compaction leaves one copy.
 *
 * @param given the bands that the blocks had, sorted
 */
record ReceivedGrid(SceneLayout cutting, Grid grid, List<String> given) {
  private static final String KIND = "received/";

  static List<ReceivedGrid> readAll(Cluster cluster) {
    return List.copyOf(NotesTopic.read(cluster, KIND, ReceivedGrid::read).values());
  }

  static Set<String> keysOf(Cluster cluster, String monitor) {
    return NotesTopic.read(cluster, KIND + monitor + "/", note -> note).keySet();
  }

  private static ReceivedGrid read(JsonNode note) {
    return new ReceivedGrid(
        SceneLayout.read(note),
        Grid.parse(note.required("grid").asText()),
        SceneLayout.texts(note.required("given")));
  }

  String key() {
    return KIND + cutting.monitor() + "/" + Hashes.id(note().toString());
  }

  JsonNode note() {
    ObjectNode note = cutting.note().put("grid", grid.toString());
    given.forEach(note.putArray("given")::add);
    return note;
  }
}

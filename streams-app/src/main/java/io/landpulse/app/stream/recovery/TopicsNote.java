package io.landpulse.app.stream.recovery;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.topics.KnownTopics;
import io.landpulse.app.stream.topics.NotesTopic;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;

/**
 * Keeps {@link KnownTopics} in the notes topic, where the next start of any instance finds them.
 *
 * <pre>
 * {"schema": 1, "ids": {TOPIC: ID}, "renewed": false,
 *  "readBefore": {TOPIC: {PARTITION: OFFSET}}, "perhapsReadBefore": the same}
 * </pre>
 */
final class TopicsNote {
  private static final String KEY = "topics/known";

  private TopicsNote() {}

  /** Null for a new deployment, for one of release 1, and if the notes were deleted. */
  static @Nullable KnownTopics read(Cluster cluster) {
    return NotesTopic.read(cluster, KEY, TopicsNote::parse).get(KEY);
  }

  private static KnownTopics parse(JsonNode note) {
    Map<String, Uuid> ids = new HashMap<>();
    note.path("ids")
        .properties()
        .forEach(id -> ids.put(id.getKey(), Uuid.fromString(id.getValue().asText())));
    return new KnownTopics(
        ids,
        offsets(note.path("readBefore")),
        offsets(note.path("perhapsReadBefore")),
        note.path("renewed").asBoolean());
  }

  private static Map<TopicPartition, Long> offsets(JsonNode byTopic) {
    Map<TopicPartition, Long> read = new HashMap<>();
    for (var topic : byTopic.properties()) {
      for (var offset : topic.getValue().properties()) {
        read.put(
            new TopicPartition(topic.getKey(), Integer.parseInt(offset.getKey())),
            offset.getValue().asLong());
      }
    }
    return read;
  }

  static void write(Cluster cluster, KnownTopics known) {
    ObjectNode note = NotesTopic.create().put("renewed", known.renewed());
    ObjectNode ids = note.putObject("ids");
    known.ids().forEach((topic, id) -> ids.put(topic, id.toString()));
    put(note.putObject("readBefore"), known.readBefore());
    put(note.putObject("perhapsReadBefore"), known.perhapsReadBefore());
    NotesTopic.write(cluster, Map.of(KEY, note));
  }

  private static void put(ObjectNode byTopic, Map<TopicPartition, Long> offsets) {
    offsets.forEach(
        (at, offset) ->
            byTopic.withObjectProperty(at.topic()).put(String.valueOf(at.partition()), offset));
  }
}

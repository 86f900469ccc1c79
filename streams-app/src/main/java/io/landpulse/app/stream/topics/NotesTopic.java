package io.landpulse.app.stream.topics;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.kafka.CommittedReader;
import io.landpulse.model.failure.Failure;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/**
 * The few facts that every instance and command must agree on, in a compacted topic. A key starts
 * with the kind of fact; a value is a JSON object with {@code "schema": 1}.
 */
public final class NotesTopic {
  private static final int SCHEMA = 1;
  private static final ObjectMapper MAPPER = new ObjectMapper();

  private NotesTopic() {}

  /** An empty note, for the caller to fill. */
  public static ObjectNode create() {
    return MAPPER.createObjectNode().put("schema", SCHEMA);
  }

  /**
   * The newest note under each key with a prefix.
   *
   * @param parser throws {@link IllegalArgumentException} for a note that it cannot use
   */
  public static <T> Map<String, T> read(
      Cluster cluster, String prefix, Function<JsonNode, T> parser) {
    String topic = cluster.topics().notes();

    // The work of an aborted transaction is repeated, so its notes are true as well. Waiting for
    // a transaction that a crash left open would hold up the restart.

    Map<String, byte[]> newest = new TreeMap<>();
    try (var reader = CommittedReader.withUncommitted(cluster, topic)) {
      reader.readToEnd(
          record -> {
            String key = record.key() == null ? "" : new String(record.key(), UTF_8);
            if (key.startsWith(prefix)) {
              newest.compute(key, (same, older) -> record.value());
            }
          });
    }
    Map<String, T> notes = new TreeMap<>();
    newest.forEach((key, value) -> notes.put(key, parse(topic, key, value, parser)));
    return notes;
  }

  private static <T> T parse(String topic, String key, byte[] value, Function<JsonNode, T> parser) {
    try {
      JsonNode note = MAPPER.readTree(value);
      if (note.path("schema").asInt() != SCHEMA) {
        throw new IllegalArgumentException("its schema is not " + SCHEMA);
      }
      return parser.apply(note);
    } catch (IOException | IllegalArgumentException e) {
      throw Failure.of(
          "the record '%s' in %s is damaged, or a newer release of landpulse wrote it.\nRun that release, or delete the topic and restart the service, which creates it again."
              .formatted(key.replaceAll("\\p{Cc}", "?"), topic),
          e);
    }
  }

  /** Returns once the broker has stored them. */
  public static void write(Cluster cluster, Map<String, JsonNode> notes) {
    send(cluster, notes.keySet(), key -> bytes(Objects.requireNonNull(notes.get(key))));
  }

  /** Returns once the broker has stored the tombstones. */
  public static void delete(Cluster cluster, Set<String> keys) {
    send(cluster, keys, key -> null);
  }

  private static void send(
      Cluster cluster, Set<String> keys, Function<String, byte @Nullable []> values) {
    if (keys.isEmpty()) {
      return;
    }
    String topic = cluster.topics().notes();
    try (Producer<byte[], byte[]> producer = cluster.producer()) {
      keys.stream()
          .map(
              key ->
                  new ProducerRecord<byte[], byte[]>(topic, key.getBytes(UTF_8), values.apply(key)))
          .map(producer::send)
          .toList()
          .forEach(request -> cluster.await(request, "write to " + topic));
    } catch (KafkaException e) {
      throw cluster.failure("write to " + topic, e);
    }
  }

  public static byte[] bytes(JsonNode note) {
    return note.toString().getBytes(UTF_8);
  }
}

package io.landpulse.app.web.webhook;

import com.fasterxml.jackson.databind.JsonNode;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.topics.NotesTopic;
import java.time.Duration;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * How far a webhook's notices have been delivered, as a note. Kafka forgets the offset of the
 * webhook's group after a long stop, and the receiver would then be sent old notices again.
 */
final class DeliveryMark implements AutoCloseable {
  private static final Duration SAVE_EVERY = Duration.ofSeconds(1);

  private final Cluster cluster;
  private final String key;
  private long next;
  private long newest;
  private boolean unsaved;
  private long savedAt = System.nanoTime();

  DeliveryMark(Cluster cluster, String webhook) {
    this.cluster = cluster;
    key = "delivered/" + webhook + "/" + cluster.id(cluster.topics().notices());
  }

  /**
   * Takes up where the last sender stopped, which may have been another instance.
   *
   * @param committed the group's offset, which is all that release 1 kept
   */
  void load(long committed) {
    JsonNode note = NotesTopic.read(cluster, key, json -> json).get(key);
    next = note == null ? 0 : note.path("next").asLong();
    newest = note == null ? 0 : note.path("newest").asLong();
    if (committed > next) {
      pass(committed - 1, System.currentTimeMillis());
    }
  }

  /** A later timestamp shows a new notice at an offset that the broker lost in a power cut. */
  boolean covers(ConsumerRecord<?, ?> notice) {
    return notice.offset() < next && notice.timestamp() <= newest;
  }

  void pass(long offset, long timestamp) {
    next = offset + 1;
    newest = Math.max(newest, timestamp);
    unsaved = true;
  }

  void saveIfDue() {
    if (System.nanoTime() - savedAt > SAVE_EVERY.toNanos()) {
      save();
    }
  }

  private void save() {
    if (unsaved) {
      JsonNode note = NotesTopic.create().put("next", next).put("newest", newest);
      NotesTopic.write(cluster, Map.of(key, note));
      unsaved = false;
      savedAt = System.nanoTime();
    }
  }

  @Override
  public void close() {
    save();
  }
}

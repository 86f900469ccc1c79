package io.landpulse.app.stream.deadletters;

import com.fasterxml.jackson.databind.JsonNode;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.topics.NotesTopic;
import java.util.HashMap;
import java.util.Map;

/**
 * How far the letters of each reason have been sent again. A run takes all letters of a reason or
 * none, so one offset tells. The topic's id keeps the marks from outliving the topic.
 *
 * <pre>
 * resent/TOPIC-ID/PARTITION/REASON   {"schema": 1, "next": the offset after the last one handled}
 * </pre>
 */
public final class ResendMarks {
  private final Cluster cluster;
  private final String prefix;
  private final Map<String, Long> before;
  private final Map<String, JsonNode> marked = new HashMap<>();

  public ResendMarks(Cluster cluster) {
    this.cluster = cluster;
    prefix = "resent/" + cluster.id(cluster.topics().deadLetters()) + "/";
    before = NotesTopic.read(cluster, prefix, note -> note.required("next").asLong());
  }

  /** Whether an earlier run has sent or refused it. */
  public boolean covers(DeadLetter letter) {
    return letter.record().offset() < before.getOrDefault(key(letter), 0L);
  }

  void mark(DeadLetter letter) {
    if (!covers(letter)) {
      marked.put(key(letter), NotesTopic.create().put("next", letter.record().offset() + 1));
    }
  }

  /** To be called once the broker has stored the letters that were marked. */
  void save() {
    NotesTopic.write(cluster, marked);
  }

  private String key(DeadLetter letter) {
    return prefix + letter.record().partition() + "/" + letter.reason();
  }
}

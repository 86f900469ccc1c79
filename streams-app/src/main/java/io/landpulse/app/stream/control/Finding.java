package io.landpulse.app.stream.control;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Something that a task tells a waiting command. It is a JSON object in the progress topic, keyed
 * by the id of the batch, order or barrier, and comes before the task's answer to the barrier.
 *
 * @param monitor empty if it concerns no single one
 */
public record Finding(Kind kind, String monitor, long count, String text) {
  private static final JsonMapper JSON = new JsonMapper();

  /** What a finding says. The names are part of the format. */
  public enum Kind {
    /** So many observations of a batch disagreed with others of the same revision. */
    CONFLICTS,
    /** So many pixels lost a value to a withdrawal. */
    WITHDRAWN,
    /** Some results are out of date because of a fault, which the text names. */
    FAILED,
    /** So many corrections are still open, and hold back the cells that they have touched. */
    HELD,
    /** The task did not take an order, for the reason in the text. */
    REFUSED,
    /** The task has state of a monitor that it was told to remove. */
    STORED
  }

  public static Finding counted(Kind kind, long count) {
    return new Finding(kind, "", count, "");
  }

  public static Finding told(Kind kind, String monitor, String text) {
    return new Finding(kind, monitor, 1, text);
  }

  /** Null for any other record, such as a finding of a later release. */
  public static @Nullable Finding read(byte[] bytes) {
    try {
      JsonNode json = JSON.readTree(bytes);
      return new Finding(
          Kind.valueOf(json.path("kind").asText()),
          json.path("monitor").asText(),
          json.path("count").asLong(),
          json.path("text").asText().replaceAll("\\p{Cc}", "?"));
    } catch (IOException | IllegalArgumentException e) {
      return null;
    }
  }

  public byte[] bytes() {
    return JSON.createObjectNode()
        .put("kind", kind.name())
        .put("monitor", monitor)
        .put("count", count)
        .put("text", text)
        .toString()
        .getBytes(UTF_8);
  }
}

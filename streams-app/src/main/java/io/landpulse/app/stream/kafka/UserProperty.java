package io.landpulse.app.stream.kafka;

import io.landpulse.model.failure.Failure;
import java.util.Map;

/**
 * One Kafka property as the user gave it.
 *
 * @param place a file and line, or a variable's name
 */
record UserProperty(String name, String value, String place) {
  /**
   * An error at the place of this property. The reason must not quote the value, which may hold a
   * secret.
   */
  Failure refuse(String why) {
    return Failure.badInput(place + ": " + why);
  }

  /** Whether one of Kafka's config providers is to fill the value in. */
  boolean isIndirect(Map<String, UserProperty> all) {
    return value.contains("${")
        && all.keySet().stream().anyMatch(other -> other.endsWith("config.providers"));
  }

  @Override
  public String toString() {
    return place;
  }
}

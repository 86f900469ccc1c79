package io.landpulse.app.stream.topics;

import io.landpulse.schemas.Topics;
import java.util.List;

/**
 * The two stores of the topology, in the order of their sub-topologies. Stored state depends on
 * that order and on the names, so neither may change.
 */
public enum LoggedStore {
  STATE("state"),
  SUMMARIES("summaries");

  private final String label;

  LoggedStore(String label) {
    this.label = label;
  }

  public String label() {
    return label;
  }

  /** The topic in which Kafka Streams keeps the store. */
  public String changelog(Topics topics) {
    return topics.group() + "-" + label + "-changelog";
  }

  /** The topics that the store's tasks read. */
  public List<String> inputs(Topics topics) {
    return this == STATE
        ? List.of(topics.observations(), topics.blocks(), topics.rerouted())
        : List.of(topics.gathered());
  }

  /** The number that Kafka Streams gives the store's sub-topology. */
  public int subtopology() {
    return this == STATE ? 0 : 1;
  }
}

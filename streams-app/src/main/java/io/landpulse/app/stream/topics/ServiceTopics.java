package io.landpulse.app.stream.topics;

import static io.landpulse.app.stream.topics.TopicPolicy.FOR_EVER;
import static io.landpulse.app.stream.topics.TopicPolicy.days;

import io.landpulse.schemas.Topics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The list of all topics that a deployment has. */
public final class ServiceTopics {
  private ServiceTopics() {}

  /** The topics that the topology reads. */
  public static List<String> inputs(Topics topics) {
    return List.of(topics.observations(), topics.blocks(), topics.rerouted(), topics.gathered());
  }

  public static List<String> changelogs(Topics topics) {
    return Stream.of(LoggedStore.values()).map(store -> store.changelog(topics)).toList();
  }

  public static Set<String> all(Topics topics) {
    return policies(topics).keySet();
  }

  /** Every topic's policy, by the topic's name. */
  static Map<String, TopicPolicy> policies(Topics topics) {
    Map<String, TopicPolicy> all = new LinkedHashMap<>();
    inputs(topics).forEach(input -> all.put(input, TopicPolicy.INPUT));
    ResultTopic.ALL.forEach(result -> all.put(result.nameIn(topics), TopicPolicy.RESULTS));
    all.put(topics.notices(), TopicPolicy.smallLog(days(7)));
    all.put(topics.deadLetters(), TopicPolicy.smallLog(FOR_EVER));
    all.put(topics.notes(), TopicPolicy.SMALL_TABLE);
    all.put(topics.progress(), TopicPolicy.smallLog(days(1)));
    changelogs(topics).forEach(changelog -> all.put(changelog, TopicPolicy.CHANGELOG));
    return all;
  }
}

package io.landpulse.app.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.awaitility.Awaitility.await;

import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.kafka.CommittedReader;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** Reads and disturbs a deployment's topics, as an operator could with Kafka's own tools. */
public final class Records {
  private Records() {}

  /** Every committed record as "KEY VALUE", sorted. */
  public static List<String> of(Cluster cluster, String topic) {
    List<String> records = new ArrayList<>();
    try (CommittedReader reader = new CommittedReader(cluster, topic, Map.of())) {
      reader.readToEnd(record -> records.add(text(record.key()) + " " + text(record.value())));
    }
    Collections.sort(records);
    return records;
  }

  private static String text(byte[] bytes) {
    return bytes == null ? "" : new String(bytes, ISO_8859_1);
  }

  /** Deletes an idle group, which leaves what the expiry of its offsets leaves. */
  public static void expireOffsets(Cluster cluster, String group) {
    await()
        .atMost(Duration.ofMinutes(1))
        .ignoreExceptions()
        .untilAsserted(() -> cluster.admin().deleteConsumerGroups(List.of(group)).all().get());
  }

  public static void deleteTopic(Cluster cluster, String topic) throws Exception {
    cluster.admin().deleteTopics(List.of(topic)).all().get();
    await().until(() -> cluster.describe(topic) == null);
  }
}

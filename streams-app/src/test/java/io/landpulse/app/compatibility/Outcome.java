package io.landpulse.app.compatibility;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Where a deployment's results and notices have ended up. It leaves out what depends on how the
 * work was cut into commits: revisions, the ids of patches, and records that were taken back.
 */
record Outcome(
    Set<JsonNode> alerts,
    Set<JsonNode> patches,
    Set<JsonNode> summaries,
    Set<JsonNode> announcedPatches,
    Map<String, String> announcedLevels) {

  /** Also checks that revisions only rose, and that each notice follows from the one before. */
  static Outcome of(Deployment deployment) throws IOException {
    Map<String, ObjectNode> patches = newest(deployment, "patches");
    Map<String, ObjectNode> announced = new HashMap<>();
    Map<String, String> levels = new TreeMap<>();
    List<JsonNode> notices = deployment.notices();
    assertThat(notices).extracting(notice -> notice.get("id")).doesNotHaveDuplicates();
    for (JsonNode notice : notices) {
      JsonNode data = notice.get("data");
      String id = data.get("id").asText();
      switch (notice.get("type").asText()) {
        case "patch.confirmed" -> announced.put(id, patches.get(id));
        case "patch.retracted" -> assertThat(announced.remove(id)).as("%s", notice).isNotNull();
        case "region.level" -> {
          String region =
              data.get("monitor") + "/" + data.get("detector") + "/" + data.get("region");
          assertThat(notice.get("previousLevel").asText())
              .as("the level before %s", notice)
              .isEqualTo(levels.getOrDefault(region, "normal"));
          levels.put(region, data.get("level").asText());
        }
        default -> throw new AssertionError("This test does not know the notice " + notice);
      }
    }
    levels.values().removeIf("normal"::equals);
    return new Outcome(
        standing(newest(deployment, "alerts").values(), "revision"),
        standing(patches.values(), "id", "revision"),
        standing(newest(deployment, "regions").values(), "revision"),
        standing(announced.values(), "id", "revision"),
        levels);
  }

  /** The newest record under each key of a topic of results. */
  static Map<String, ObjectNode> newest(Deployment deployment, String topic) throws IOException {
    Map<String, ObjectNode> newest = new TreeMap<>();
    for (var record : deployment.records(topic)) {
      String id = new String(record.key(), UTF_8);
      if (record.value() == null) {
        newest.remove(id);
        continue;
      }
      ObjectNode value = (ObjectNode) Deployment.JSON.readTree(record.value());
      ObjectNode before = newest.put(id, value);
      assertThat(value.get("revision").asLong())
          .as("the revision of %s", value)
          .isGreaterThan(before == null ? 0 : before.get("revision").asLong());
    }
    return newest;
  }

  private static Set<JsonNode> standing(Collection<ObjectNode> records, String... leftOut) {
    List<ObjectNode> standing =
        records.stream()
            .filter(
                record -> !Set.of("retracted", "merged").contains(record.path("status").asText()))
            .map(record -> record.deepCopy().remove(List.of(leftOut)))
            .toList();
    Set<JsonNode> distinct = Set.copyOf(standing);
    assertThat(distinct.size()).as("results, each under one id").isEqualTo(standing.size());
    return distinct;
  }
}

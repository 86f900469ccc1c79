package io.landpulse.app.cli.demo;

import io.landpulse.app.stream.client.CommittedResults;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.topics.ResultTopic;
import io.landpulse.schemas.Patch;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The patches that stand on the service's topic, as lines of text. */
final class PatchTable {
  private PatchTable() {}

  static List<String> lines(Cluster cluster) {
    List<String> lines = new ArrayList<>(List.of("Patches on " + cluster.topics().patches() + ":"));
    newest(cluster).values().stream()
        .filter(patch -> patch.status().stands())
        .sorted(
            Comparator.comparing(Patch::detector)
                .thenComparing(Patch::confirmed)
                .thenComparing(Patch::id))
        .map(
            patch ->
                String.format(
                    Locale.ROOT,
                    "%-8s %5.2f ha  first seen %s  confirmed %s  at lon %.4f, lat %.4f",
                    patch.detector(),
                    patch.hectares(),
                    patch.firstSeen(),
                    patch.confirmed(),
                    patch.lon(),
                    patch.lat()))
        .forEach(lines::add);
    return lines;
  }

  private static Map<String, Patch> newest(Cluster cluster) {
    Map<String, Patch> patches = new HashMap<>();
    new CommittedResults(cluster)
        .read(ResultTopic.PATCHES, patch -> patches.put(patch.id(), patch));
    return patches;
  }
}

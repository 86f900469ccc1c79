package io.landpulse.app.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.kafka.CommittedReader;
import io.landpulse.app.testing.Clearings;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Patch;
import io.landpulse.schemas.PatchJson;
import io.landpulse.schemas.Summary;
import io.landpulse.schemas.SummaryJson;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** What a run committed, as a consumer reads it. */
final class Results {
  final List<String> inOrder = new ArrayList<>();
  final List<String> late = new ArrayList<>();
  final List<Long> alertTimes = new ArrayList<>();
  final List<Long> patchTimes = new ArrayList<>();
  private final Map<String, Patch> patches = new HashMap<>();
  private final Map<String, Summary> summaries = new HashMap<>();

  /** Also checks that each id's revisions count up by one, and that nothing was refused. */
  Results(Cluster cluster) throws InvalidEventException {
    Map<String, Long> revisions = new HashMap<>();
    for (var record : read(cluster, cluster.topics().alerts())) {
      String json = new String(record.value(), UTF_8);
      Alert alert = Clearings.parse(json);
      assertThat((long) alert.revision())
          .as(json)
          .isEqualTo(revisions.merge(alert.id(), 1L, Long::sum));
      (alert.monitor().equals(Load.LATE) ? late : inOrder).add(json);
      alertTimes.add(record.timestamp());
    }
    for (var record : read(cluster, cluster.topics().patches())) {
      Patch patch = PatchJson.read(record.value());
      Patch before = patches.put(patch.id(), patch);
      assertThat(patch.revision())
          .as(patch.id())
          .isEqualTo(before == null ? 1 : before.revision() + 1);
      patchTimes.add(record.timestamp());
    }
    for (var record : read(cluster, cluster.topics().regions())) {
      if (record.value() == null) {
        summaries.remove(new String(record.key(), UTF_8));
      } else {
        Summary summary = SummaryJson.read(record.value());
        Summary before = summaries.put(summary.id(), summary);
        if (before != null) {
          assertThat(summary.revision()).as(summary.id()).isEqualTo(before.revision() + 1);
        }
      }
    }
    assertThat(read(cluster, cluster.topics().deadLetters())).isEmpty();
  }

  static List<ConsumerRecord<byte[], byte[]>> read(Cluster cluster, String topic) {
    List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
    var ends = cluster.ends(topic);
    try (CommittedReader reader = new CommittedReader(cluster, topic, Map.of())) {
      while (!reader.reached(ends)) {
        reader.poll().forEach(records::add);
      }
    }
    return records;
  }

  List<String> standingPatches() {
    return patches.values().stream()
        .filter(patch -> patch.status().stands())
        .map(
            patch -> PatchJson.line(patch).replaceFirst("\"id\":\"[^\"]+\",\"revision\":\\d+,", ""))
        .toList();
  }

  /** How often a summary was revised depends on when the sweeps ran, so that is left out. */
  private List<String> totals() {
    return summaries.values().stream()
        .map(
            summary ->
                new String(SummaryJson.write(summary), UTF_8)
                    .replaceFirst("\"revision\":\\d+,", ""))
        .toList();
  }

  void assertSameAs(Results unbroken) {
    assertSame("alert records of input in order", inOrder, unbroken.inOrder);
    assertSame("standing alerts", Clearings.standing(late), Clearings.standing(unbroken.late));
    assertSame("standing patches", standingPatches(), unbroken.standingPatches());
    assertSame("regional summaries", totals(), unbroken.totals());
    assertThat(summaries.values())
        .as("summaries with alerts")
        .anyMatch(own -> own.alertPixels() > 0);
  }

  // AssertJ's own comparison takes quadratic time, and would print every record.
  private static void assertSame(String what, List<String> actual, List<String> expected) {
    assertThat(expected).as(what).isNotEmpty();
    Map<String, Integer> surplus = new TreeMap<>();
    actual.forEach(record -> surplus.merge(record, 1, Integer::sum));
    expected.forEach(record -> surplus.merge(record, -1, Integer::sum));
    surplus.values().removeIf(count -> count == 0);
    assertThat(surplus.entrySet().stream().limit(10))
        .as("%s: %d differ (-1 is lost, 1 is extra)", what, surplus.size())
        .isEmpty();
  }

  @Override
  public String toString() {
    return "%d alert records of input in order, %d of late input (%d stand), %d patch records (%d stand), %d summaries"
        .formatted(
            inOrder.size(),
            late.size(),
            Clearings.standing(late).size(),
            patchTimes.size(),
            standingPatches().size(),
            summaries.size());
  }
}

package io.landpulse.app.cli.serve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.client.Sender;
import io.landpulse.app.testing.Csv;
import io.landpulse.app.testing.Run;
import io.landpulse.app.testing.TestBroker;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.AlertJson;
import io.landpulse.schemas.Block;
import io.landpulse.spatial.region.Country;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class RegionStreamTest {
  @Test
  void totalsEqualARecountFromTheAlertsAfterShuffledInputAndARestart(@TempDir Path folder)
      throws Exception {
    Path config =
        Files.writeString(
            folder.resolve("s.yaml"),
            TestBroker.isolated(Country.settings(folder, ""), "partitions: 2"));
    List<Block> scenes = new ArrayList<>(Country.scenes());
    Collections.shuffle(scenes, new Random(2));
    int half = scenes.size() / 2;
    for (List<Block> part : List.of(scenes.subList(0, half), scenes.subList(half, scenes.size()))) {
      try (Service service = TestBroker.serve(Settings.load(config), folder.resolve("data"));
          Sender sender = new Sender(service.cluster())) {
        part.forEach(sender::send);
        sender.awaitResults(count -> {});
      }
    }

    Map<String, Alert> latest = new HashMap<>();
    for (String line :
        Run.of("alerts", "--config", config, "--bootstrap", TestBroker.bootstrap())
            .out()
            .lines()
            .toList()) {
      Alert alert = AlertJson.read(line.getBytes(UTF_8));
      latest.put(alert.id(), alert);
    }
    assertThat(latest.values())
        .anyMatch(alert -> alert.status() == Alert.Status.RETRACTED && alert.confirmed() != null);
    Run export =
        Run.of(
            "export",
            "--config",
            config,
            "--bootstrap",
            TestBroker.bootstrap(),
            folder.resolve("out"));
    assertThat(export.status()).as(export.err()).isZero();
    List<Map<String, String>> rows = Csv.rows(folder.resolve("out/k_regions.csv"));
    assertThat(rows).hasSize(3 * 90).anyMatch(row -> row.get("alertPixels").equals("20"));
    assertThat(rows.get(rows.size() - 1)).containsEntry("name", "'" + Country.WEST);
    for (Map<String, String> row : rows) {
      LocalDate start = LocalDate.parse(row.get("start"));
      LocalDate end = LocalDate.parse(row.get("end"));
      long recount =
          latest.values().stream()
              .filter(
                  a ->
                      a.status() != Alert.Status.RETRACTED
                          && a.confirmed() != null
                          && !a.confirmed().isAfter(end))
              .filter(a -> a.status() != Alert.Status.ENDED || a.time().isAfter(start))
              .filter(
                  a ->
                      a.confirmed().plusDays(365).isAfter(start)
                          && Country.unitOf(a.onGrid()).equals(row.get("region")))
              .map(Alert::pixel)
              .distinct()
              .count();
      assertThat(Long.valueOf(row.get("alertPixels"))).as(row.toString()).isEqualTo(recount);
    }
  }
}

package io.landpulse.app.stream.topology;

import static io.landpulse.app.stream.topology.Driver.TOPICS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.control.Finding;
import io.landpulse.app.stream.metrics.Scrape;
import io.landpulse.app.stream.store.SplitValues;
import io.landpulse.app.stream.topics.HeaderNames;
import io.landpulse.app.testing.Logged;
import io.landpulse.app.web.http.JsonReplies;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.AlertJson;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.BlockFormat;
import io.landpulse.schemas.Grid;
import io.landpulse.schemas.GridPixel;
import io.landpulse.spatial.region.Country;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueStore;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class SummaryProcessorTest {
  private static final Grid GRID = new Grid("EPSG:32631", 250, 250, 0, 0);

  @TempDir Path directory;

  /** The alerts of z: 2 on simulated noise, whose tile release 1 could not store. */
  @Test
  void twentyYearsOfNoiseInOneTileMakeNoRecordPastTheLimit() {
    String yaml =
        "monitors: {m: {calendar: 8-day, detectors: {d: {method: seasonal-difference, band: ndvi, z: 2}}}}";
    Random random = new Random(1);
    try (Driver driver = new Driver(Settings.parse(yaml, "test"), 1, directory)) {
      int pixels = 0;
      for (int step = 0; step < 20 * 46; step++) {
        LocalDate date = LocalDate.of(2001 + step / 46, 1, 1).plusDays(8L * (step % 46));
        List<Alert> alerts = new ArrayList<>();
        for (int i = 0; i < 32 * 32; i++) {
          if (random.nextDouble() < 0.0455) {
            alerts.add(alert(new GridPixel(GRID, 1920 + i % 32, -21_920 + i / 32), date));
          }
        }
        pixels += alerts.size();
        String lines = alerts.stream().map(AlertJson::line).collect(joining("\n"));
        driver.send(TOPICS.gathered(), new byte[1], lines.getBytes(UTF_8));
      }
      settle(driver);
      assertThat(
              driver.read(TOPICS.patches()).stream()
                  .mapToInt(r -> JsonReplies.parse(r.value()).get("pixels").asInt())
                  .sum())
          .isEqualTo(pixels);
      assertThat(
              records(driver, MonitorTopology.SUMMARY_STORE).stream()
                  .mapToInt(r -> r.value.length)
                  .max())
          .hasValue(SplitValues.PART_BYTES);
    }
  }

  @Test
  void damagedCountsAndPatchesAreReportedWhileDetectionGoesOn() throws IOException {
    Settings settings = Settings.parse(Country.settings(directory, ""), "test");
    List<Block> scenes = Country.scenes();
    try (Driver driver = new Driver(settings, 1, directory.resolve("state"));
        Logged log = new Logged()) {
      send(driver, scenes.subList(0, 260));
      damage(driver, MonitorTopology.STORE, "rs");
      damage(driver, MonitorTopology.SUMMARY_STORE, "M");
      driver.alerts();
      send(driver, scenes.subList(260, 360));
      assertThat(driver.alerts()).anyMatch(alert -> alert.contains("\"confirmed\":\"2021"));
      Scrape scrape = new Scrape(driver.metrics.scrape());
      assertThat(scrape.sum("landpulse_set_aside_total", "regions")).isGreaterThanOrEqualTo(100);
      assertThat(scrape.sum("landpulse_set_aside_total", "patches")).isPositive();
      assertThat(log.containing("of the regions of monitor m (the count of 'EPSG:4326"))
          .isNotEmpty();
      assertThat(log.containing("of the patches of monitor m (detector k, the 32 by 32"))
          .isNotEmpty();

      driver.send(
          TOPICS.gathered(),
          null,
          "b".getBytes(UTF_8),
          HeaderNames.header(HeaderNames.CONTROL, HeaderNames.BARRIER));
      assertThat(Finding.read(driver.read(TOPICS.progress()).get(0).value()))
          .matches(finding -> finding.kind() == Finding.Kind.FAILED)
          .matches(finding -> finding.text().startsWith("the patches of monitor m (detector k"));
    }
  }

  @Test
  void aStrayDateSilencesNoNoticeAndAWithdrawnDroughtIsTakenBack() throws IOException {
    Settings settings = Settings.parse(Country.settings(directory, "period: month"), "test");
    List<Block> scenes = Country.scenes();
    try (Driver driver = new Driver(settings, 1, directory.resolve("state"))) {
      send(driver, scenes.subList(0, 208));
      LocalDate stray = LocalDate.of(2024, 5, 1);
      send(
          driver,
          scenes.subList(0, 2).stream().map(b -> Country.uniform(b.key(), stray, 0.7f)).toList());
      send(driver, scenes.subList(208, 256));
      assertThat(levels(driver)).endsWith("emergency");
      send(driver, scenes.subList(208, 256).stream().map(block -> block.withdrawal(0)).toList());
      assertThat(levels(driver)).endsWith("normal");
      send(driver, scenes.subList(208, 256).stream().map(block -> block.revised(1)).toList());
      assertThat(levels(driver)).endsWith("emergency");
    }
  }

  private static List<String> levels(Driver driver) {
    return driver.read(TOPICS.notices()).stream()
        .map(notice -> JsonReplies.parse(notice.value()).at("/data/level").asText())
        .filter(level -> !level.isEmpty())
        .toList();
  }

  private static void send(Driver driver, List<Block> blocks) {
    blocks.forEach(block -> driver.send(TOPICS.blocks(), null, BlockFormat.write(block)));
    settle(driver);
  }

  /** Lets the sweeps of both stages come due. */
  private static void settle(Driver driver) {
    driver.pass(Duration.ofHours(7));
    driver.pass(Duration.ofSeconds(2));
  }

  private static List<KeyValue<Bytes, byte[]>> records(Driver driver, String name) {
    List<KeyValue<Bytes, byte[]>> all = new ArrayList<>();
    try (var entries = driver.streams.<Bytes, byte[]>getKeyValueStore(name).all()) {
      entries.forEachRemaining(all::add);
    }
    return all;
  }

  private static void damage(Driver driver, String name, String prefix) {
    KeyValueStore<Bytes, byte[]> store = driver.streams.getKeyValueStore(name);
    for (KeyValue<Bytes, byte[]> record : records(driver, name)) {
      if (new String(record.key.get(), UTF_8).startsWith(prefix)) {
        record.value[1] ^= 1;
        store.put(record.key, record.value);
      }
    }
  }

  private static Alert alert(GridPixel pixel, LocalDate date) {
    return new Alert(
        pixel.id() + date,
        1,
        "m",
        "d",
        "seasonal-difference",
        pixel.id(),
        Alert.Status.CONFIRMED,
        date,
        date,
        date,
        Alert.Direction.DECREASE,
        -0.1,
        2.5,
        2,
        null,
        null,
        pixel);
  }
}

package io.landpulse.app.stream.topology;

import static io.landpulse.app.stream.topology.Driver.TOPICS;
import static io.landpulse.app.testing.Clearings.parse;
import static io.landpulse.app.testing.Clearings.replayed;
import static io.landpulse.app.testing.Clearings.standing;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.topics.HeaderNames;
import io.landpulse.app.testing.Clearings;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.Observation;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.kafka.clients.producer.internals.BuiltInPartitioner;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MonitorTopologyTest {
  private static final Settings SETTINGS = Settings.parse(Clearings.SETTINGS, "test");
  private static final String EVENT =
      "{'pixel': 'a', 'time': '2020-01-01', 'bands': {'ndvi': 0.8}}";

  @TempDir Path directory;

  private static String header(TestRecord<?, ?> record, String name) {
    return HeaderNames.text(record.headers(), name);
  }

  private static List<Observation> newestFirst(List<Observation> observations) {
    List<Observation> reversed = new ArrayList<>(observations);
    Collections.reverse(reversed);
    return reversed;
  }

  @Test
  void historyIsQuietAndAClearingGivesTheRecordsOfReplay() throws Exception {
    List<Observation> all = Clearings.observations(2);
    try (Driver driver = new Driver(SETTINGS, 1, directory)) {
      driver.send(all.subList(0, 2 * 68));
      assertThat(driver.alerts()).isEmpty();

      driver.send(all.subList(2 * 68, all.size()));
      List<String> alerts = new ArrayList<>();
      for (TestRecord<byte[], byte[]> record : driver.read(TOPICS.alerts())) {
        String json = new String(record.value(), UTF_8);
        alerts.add(json);
        assertThat(record.key()).asString(UTF_8).isEqualTo(parse(json).id());
        assertThat(record.getRecordTime()).isEqualTo(Driver.NOW);
      }
      assertThat(alerts).containsExactlyInAnyOrderElementsOf(replayed(SETTINGS, all));
      long confirmed =
          alerts.stream()
              .map(Clearings::parse)
              .filter(a -> a.detector().equals("filter") && a.status() == Alert.Status.CONFIRMED)
              .count();
      assertThat(confirmed).isPositive();
      assertThat(driver.metrics.scrape())
          .contains("landpulse_observations_total{monitor=\"forest\",outcome=\"applied\"} 228.0")
          .contains(
              "{detector=\"filter\",monitor=\"forest\",status=\"confirmed\"} " + confirmed + ".0")
          .contains("landpulse_processing_seconds_count 228");

      driver.send(all);
      driver.pass(Duration.ofHours(1));
      assertThat(driver.alerts()).isEmpty();
      assertThat(driver.read(TOPICS.rerouted())).isEmpty();
    }
  }

  @Test
  void severalMonitorsKeepTheirPixelsApart() throws Exception {
    String second = Clearings.SETTINGS.replace("monitors:\n", "").replace("forest", "park");
    Settings two = Settings.parse(Clearings.SETTINGS + second, "test");
    List<Observation> all = new ArrayList<>();
    for (Observation o : Clearings.observations(2)) {
      String monitor = o.pixel().equals("p0") ? "forest" : "park";
      all.add(Observation.of(monitor, "same", o.time(), o.bands()));
    }
    try (Driver driver = new Driver(two, 1, directory)) {
      driver.send(all);
      assertThat(driver.alerts())
          .isNotEmpty()
          .containsExactlyInAnyOrderElementsOf(replayed(two, all));
      driver.send(EVENT);
      assertThat(header(driver.read(TOPICS.deadLetters()).get(0), HeaderNames.MESSAGE))
          .contains("forest", "park");
    }
  }

  @Test
  void eachBadRecordIsADeadLetterAndLaterOnesAreUnaffected() throws Exception {
    byte[] noise = {(byte) 0xFF, 0, 1};
    try (Driver driver = new Driver(SETTINGS, 1, directory)) {
      driver.send(
          TOPICS.observations(),
          new byte[] {9},
          noise,
          HeaderNames.header("trace", "abc"),
          HeaderNames.header(HeaderNames.ORIGIN_OFFSET, "99"));
      driver.send(TOPICS.observations(), null, null);
      driver.send(EVENT.replace("{'pixel'", "{'monitor': 'desert', 'pixel'"));
      driver.send(EVENT.replace("2020", "2999"));
      driver.send(EVENT.replace("2020-01-01", "2024-06-13"));
      driver.send(EVENT.replace("2020-01-01", "2024-06-12"));
      // One date alone could be a stray, so it takes a second to show how far the series has come.
      driver.send(EVENT.replace("2020-01-01", "2024-06-01"));
      driver.send(EVENT.replace("2020", "1950"));
      driver.send(EVENT.replace("0.8", "'high'"));
      driver.control("unheard-of", "x");

      List<TestRecord<byte[], byte[]>> letters = driver.read(TOPICS.deadLetters());
      assertThat(letters)
          .extracting(letter -> header(letter, HeaderNames.REASON))
          .containsExactly(
              "malformed",
              "tombstone",
              "unknown-monitor",
              "future-date",
              "future-date",
              "too-old",
              "invalid-field",
              "malformed");
      TestRecord<byte[], byte[]> first = letters.get(0);
      assertThat(first.key()).containsExactly(9);
      assertThat(first.value()).isEqualTo(noise);
      assertThat(header(first, "trace")).isEqualTo("abc");
      assertThat(header(first, HeaderNames.ORIGIN_TOPIC)).isEqualTo("t.observations");
      assertThat(header(first, HeaderNames.ORIGIN_PARTITION)).isEqualTo("0");
      assertThat(first.headers().headers(HeaderNames.ORIGIN_OFFSET)).hasSize(1);
      assertThat(header(letters.get(2), HeaderNames.ORIGIN_OFFSET)).isEqualTo("2");
      assertThat(header(letters.get(2), HeaderNames.MESSAGE)).contains("desert");
      assertThat(driver.metrics.scrape())
          .contains("landpulse_dead_letters_total{reason=\"future-date\"} 2.0");

      List<Observation> all = Clearings.observations(1);
      driver.send(all);
      assertThat(driver.alerts()).containsExactlyInAnyOrderElementsOf(replayed(SETTINGS, all));
    }
  }

  @Test
  void aDeadLetterFitsARecordHoweverLargeTheOriginal() {
    byte[] huge = new byte[2 << 20];
    try (Driver driver = new Driver(SETTINGS, 1, directory)) {
      driver.send(TOPICS.observations(), huge, huge, new RecordHeader("big", huge));
      TestRecord<byte[], byte[]> letter = driver.read(TOPICS.deadLetters()).get(0);
      assertThat(header(letter, HeaderNames.REASON)).isEqualTo("too-large");
      assertThat(header(letter, HeaderNames.TRUNCATED)).isEqualTo("key,value,headers");
      assertThat(letter.key().length + letter.value().length).isLessThan(950_000);
      assertThat(letter.headers().lastHeader("big")).isNull();
    }
  }

  @Test
  void onlyAPixelsOwnPartitionKeepsItsState() {
    try (Driver driver = new Driver(SETTINGS, 4, directory)) {
      int atHome = 0;
      for (int i = 0; i < 20; i++) {
        driver.send(EVENT.replace("'a'", "'p" + i + "'"));
        boolean home = BuiltInPartitioner.partitionForKey(("p" + i).getBytes(UTF_8), 4) == 0;
        List<TestRecord<byte[], byte[]>> rerouted = driver.read(TOPICS.rerouted());
        assertThat(rerouted).hasSize(home ? 0 : 1);
        if (home) {
          atHome++;
        } else {
          assertThat(header(rerouted.get(0), HeaderNames.ORIGIN_OFFSET)).isEqualTo("" + i);
          // This driver has one partition, so the copy comes back to the wrong one again.
          TestRecord<byte[], byte[]> letter = driver.read(TOPICS.deadLetters()).get(0);
          assertThat(header(letter, HeaderNames.ORIGIN_TOPIC)).isEqualTo("t.observations");
          assertThat(header(letter, HeaderNames.ORIGIN_OFFSET)).isEqualTo("" + i);
        }
      }
      assertThat(atHome).isBetween(1, 19);
      assertThat(driver.metrics.scrape()).contains("outcome=\"applied\"} " + atHome + ".0");
    }
  }

  @Test
  void lateDataIsReplayedOnTicksAfterALull() throws Exception {
    List<Observation> all = Clearings.observations(4);
    try (Driver driver = new Driver(SETTINGS, 1, directory)) {
      driver.send(newestFirst(all));
      driver.pass(Duration.ofMillis(900));
      assertThat(driver.alerts()).isEmpty();
      assertThat(driver.read(TOPICS.rerouted())).isEmpty();

      driver.pass(Duration.ofMillis(300));
      assertThat(standing(driver.alerts()))
          .isNotEmpty()
          .isEqualTo(standing(replayed(SETTINGS, all)));
      assertThat(driver.read(TOPICS.rerouted()))
          .hasSizeGreaterThanOrEqualTo(4)
          .allMatch(record -> header(record, HeaderNames.CONTROL).equals("tick"));

      driver.pass(Duration.ofHours(1));
      assertThat(driver.read(TOPICS.rerouted())).isEmpty();
    }
  }

  @Test
  void aBarrierIsAnsweredAfterASweepWithNoLull() throws Exception {
    List<Observation> all = Clearings.observations(4);
    try (Driver driver = new Driver(SETTINGS, 1, directory)) {
      driver.send(newestFirst(all));
      driver.send(
          TOPICS.observations(),
          null,
          "forged".getBytes(UTF_8),
          HeaderNames.header(HeaderNames.CONTROL, HeaderNames.BARRIER));
      assertThat(driver.read(TOPICS.progress())).isEmpty();

      driver.control(HeaderNames.BARRIER, "b-1");
      assertThat(standing(driver.alerts())).isEqualTo(standing(replayed(SETTINGS, all)));
      assertThat(driver.read(TOPICS.progress()))
          .extracting(r -> new String(r.key(), UTF_8) + " " + new String(r.value(), UTF_8))
          .containsExactly("b-1 0");
      try (var own =
          driver
              .streams
              .<Bytes, byte[]>getKeyValueStore(MonitorTopology.STORE)
              .range(Bytes.wrap(new byte[] {'a'}), null)) {
        own.forEachRemaining(left -> assertThat(left.key.get()).asString().startsWith("offset/"));
      }
    }
  }
}

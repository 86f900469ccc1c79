package io.landpulse.app.stream.topology;

import static io.landpulse.app.stream.topology.Driver.TOPICS;
import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.metrics.Scrape;
import io.landpulse.app.stream.topics.HeaderNames;
import io.landpulse.app.testing.Clearings;
import io.landpulse.schemas.Observation;
import io.landpulse.schemas.ObservationJson;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LatencyTest {
  private static final Settings SETTINGS = Settings.parse(Clearings.SETTINGS, "test");
  private static final String BUCKET = "landpulse_alert_latency_seconds_bucket";

  @TempDir Path directory;
  private final Instant arrived = Instant.now().minus(Duration.ofHours(2));

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void runsFromTheOriginalsTimestampForEachRecordThatAlerts(boolean rerouted) {
    try (Driver driver = new Driver(SETTINGS, 1, directory)) {
      int alerting = 0;
      for (Observation observation : Clearings.observations(1)) {
        byte[] json = ObservationJson.write(observation);
        if (rerouted) {
          Header origin = HeaderNames.header(HeaderNames.ARRIVED, "" + arrived.toEpochMilli());
          driver.send(TOPICS.rerouted(), null, json, origin);
        } else {
          send(driver, json);
        }
        alerting += driver.alerts().isEmpty() ? 0 : 1;
      }
      Scrape scrape = new Scrape(driver.metrics.scrape());
      assertThat(scrape.sum(BUCKET, "\"3600.0\"")).isZero();
      assertThat(scrape.sum(BUCKET, "\"21600.0\"")).isPositive().isEqualTo(alerting);
    }
  }

  @Test
  void aReroutedCopyCarriesTheTimestampAndADeadLetterDoesNot() {
    try (Driver driver = new Driver(SETTINGS, 64, directory)) {
      send(driver, ObservationJson.write(Clearings.observations(1).get(0)));
      var copy = driver.read(TOPICS.rerouted()).get(0).headers();
      assertThat(ArrivalTime.of(copy, true)).isEqualTo(arrived.toEpochMilli());
      // The driver reads these very headers back, which stamps them, and on the wrong partition.
      assertThat(copy.headers(ArrivalTime.STAMP)).hasSizeLessThan(2);
      assertThat(driver.read(TOPICS.deadLetters()).get(0).headers())
          .extracting(Header::key)
          .doesNotContain(ArrivalTime.STAMP, HeaderNames.ARRIVED);
    }
  }

  private void send(Driver driver, byte[] value) {
    driver
        .streams
        .createInputTopic(
            TOPICS.observations(), new ByteArraySerializer(), new ByteArraySerializer())
        .pipeInput(null, value, arrived);
  }
}

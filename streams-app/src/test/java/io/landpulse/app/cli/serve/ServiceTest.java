package io.landpulse.app.cli.serve;

import static io.landpulse.app.testing.Clearings.replayed;
import static io.landpulse.app.testing.Clearings.standing;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.client.AlertReader;
import io.landpulse.app.stream.client.Sender;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.kafka.CommittedReader;
import io.landpulse.app.stream.topics.HeaderNames;
import io.landpulse.app.testing.Clearings;
import io.landpulse.app.testing.TestBroker;
import io.landpulse.model.engine.CheckedStore;
import io.landpulse.model.engine.MemoryStore;
import io.landpulse.model.failure.Failure;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.Observation;
import io.landpulse.schemas.ObservationJson;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The service on a real broker, with simulated data. */
@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@SuppressWarnings("FutureReturnValueIgnored")
@Tag("slow")
class ServiceTest {
  private static final int PIXELS = 200;
  private static final List<Observation> ALL = Clearings.observations(PIXELS);

  @TempDir Path directory;
  private final Settings settings = isolated();

  private static Settings isolated() {
    return Settings.parse(TestBroker.isolated(Clearings.SETTINGS, "threads: 2"), "test");
  }

  private static void send(Cluster cluster, List<Observation> observations, boolean wait) {
    try (Sender sender = new Sender(cluster)) {
      observations.forEach(sender::send);
      sender.flush();
      if (wait) {
        assertThat(sender.awaitResults(done -> {}).count()).isZero();
      }
    }
  }

  private static List<String> alerts(Cluster cluster) {
    List<String> alerts = new ArrayList<>();
    try (AlertReader reader = new AlertReader(cluster)) {
      reader.readToEnd(alerts::add);
    }
    return alerts;
  }

  private static List<ConsumerRecord<byte[], byte[]>> records(Cluster cluster, String topic) {
    List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
    var ends = cluster.ends(topic);
    try (CommittedReader reader = new CommittedReader(cluster, topic, Map.of())) {
      while (!reader.reached(ends)) {
        reader.poll().forEach(records::add);
      }
    }
    return records;
  }

  private static HttpResponse<String> get(Service service, String path) throws Exception {
    return HttpClient.newBuilder()
        .proxy(HttpClient.Builder.NO_PROXY)
        .build()
        .send(
            HttpRequest.newBuilder(URI.create(service.url() + path)).build(),
            HttpResponse.BodyHandlers.ofString());
  }

  private Cluster connect() {
    return Cluster.connect(TestBroker.bootstrap(), settings.service().topics());
  }

  @Test
  void stoppedMidwayAndWipedItGivesTheAlertsOfAnUnbrokenRunEachOnce() throws Exception {
    List<String> unbroken;
    try (Service service = TestBroker.serve(isolated(), directory.resolve("unbroken"))) {
      send(service.cluster(), ALL, true);
      unbroken = alerts(service.cluster());
    }

    Path data = directory.resolve("broken");
    try (Cluster cluster = connect()) {
      try (Service service = TestBroker.serve(settings, data)) {
        send(service.cluster(), ALL.subList(0, 80 * PIXELS), true);
        // The stop comes while these are being processed.
        send(service.cluster(), ALL.subList(80 * PIXELS, 100 * PIXELS), false);
      }
      assertThat(alerts(cluster)).isNotEmpty().hasSizeLessThan(unbroken.size());
      assertThat(data).isDirectoryRecursivelyContaining("glob:**/rocksdb/state/CURRENT");
      Utils.delete(data.toFile());

      try (Service service = TestBroker.serve(settings, data)) {
        send(service.cluster(), ALL.subList(100 * PIXELS, ALL.size()), true);
      }
      assertThat(alerts(cluster))
          .doesNotHaveDuplicates()
          .containsExactlyInAnyOrderElementsOf(unbroken)
          .containsExactlyInAnyOrderElementsOf(replayed(settings, ALL));
    }

    Schema schema =
        SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
            .getSchema(Alert.class.getResourceAsStream("alert.schema.json"));
    assertThat(unbroken)
        .allSatisfy(a -> assertThat(schema.validate(a, InputFormat.JSON)).isEmpty());
  }

  @Test
  void anyKeyPartitionOrderAndTimestampGiveOneModelAPixel() throws Exception {
    List<Observation> shuffled = new ArrayList<>(Clearings.observations(40));
    Random random = new Random(3);
    Collections.shuffle(shuffled, random);
    byte[][] keys = {null, {}, "another".getBytes(UTF_8)};
    try (Service service = TestBroker.serve(settings, directory);
        Producer<byte[], byte[]> foreign = service.cluster().producer()) {
      Cluster cluster = service.cluster();
      String topic = cluster.topics().observations();
      for (Observation o : shuffled.subList(100, shuffled.size())) {
        long acquired = o.time().atStartOfDay().toInstant(ZoneOffset.UTC).toEpochMilli();
        byte[] key = keys[random.nextInt(keys.length)];
        foreign.send(
            new ProducerRecord<>(
                topic, random.nextInt(4), acquired, key, ObservationJson.write(o)));
      }
      foreign.flush();
      // These come last on every partition, so waiting for them waits for the rest.
      send(cluster, shuffled.subList(0, 100), true);

      assertThat(standing(alerts(cluster)))
          .hasSizeGreaterThan(20)
          .isEqualTo(standing(replayed(settings, shuffled)));
      assertThat(records(cluster, cluster.topics().deadLetters())).isEmpty();
      long yesterday = System.currentTimeMillis() - Duration.ofDays(1).toMillis();
      assertThat(records(cluster, topic)).allMatch(record -> record.timestamp() > yesterday);
    }
  }

  @Test
  void lateDataIsReplayedThoughNobodyWaits() throws Exception {
    List<Observation> reversed = new ArrayList<>(Clearings.observations(20));
    Collections.reverse(reversed);
    List<String> expected = standing(replayed(settings, reversed));
    try (Service service = TestBroker.serve(settings, directory)) {
      send(service.cluster(), reversed, false);
      await()
          .atMost(Duration.ofSeconds(90))
          .untilAsserted(
              () ->
                  assertThat(standing(alerts(service.cluster()))).isNotEmpty().isEqualTo(expected));
    }
  }

  @Test
  void aRecordThatFillsKafkasLimitIsADeadLetterAndShowsInTheMetrics() throws Exception {
    byte[] noise = new byte[1_048_300];
    new Random(4).nextBytes(noise);
    try (Service service = TestBroker.serve(settings, directory);
        Producer<byte[], byte[]> foreign = service.cluster().producer()) {
      Cluster cluster = service.cluster();
      foreign.send(new ProducerRecord<>(cluster.topics().observations(), 2, null, noise)).get();
      send(cluster, ALL.subList(0, PIXELS), true);

      var letters = records(cluster, cluster.topics().deadLetters());
      assertThat(letters).hasSize(1);
      assertThat(HeaderNames.text(letters.get(0).headers(), HeaderNames.TRUNCATED))
          .isEqualTo("value");
      assertThat(HeaderNames.text(letters.get(0).headers(), HeaderNames.ORIGIN_PARTITION))
          .isEqualTo("2");

      assertThat(service.awaitReady()).isTrue();
      assertThat(service.url()).startsWith("http://127.0.0.1:");
      assertThat(get(service, "/health/live").statusCode()).isEqualTo(200);
      await().until(() -> get(service, "/health/ready").statusCode() == 200);
      String metrics = get(service, "/metrics").body();
      assertThat(metrics)
          .contains("landpulse_observations_total{monitor=\"forest\",outcome=\"applied\"} 200.0")
          .contains("landpulse_dead_letters_total{reason=\"too-large\"} 1.0")
          .contains("landpulse_rerouted_total 0.0");
      assertThat(metrics.lines())
          .allMatch(line -> line.matches("(# \\w+ )?(landpulse|jvm|process|system)_.*"));
    }
  }

  @Test
  void stateThatItCannotReadStopsItAndCommitsNothing() throws Exception {
    try (Cluster cluster = connect();
        Producer<byte[], byte[]> foreign = cluster.producer()) {
      try (Service service = TestBroker.serve(settings, directory.resolve("first"))) {
        send(service.cluster(), ALL.subList(0, 1), true);
      }
      String group = cluster.topics().group();
      for (var record : records(cluster, group + "-state-changelog")) {
        if (Character.isUpperCase(record.key()[0]) && record.value() != null) {
          // As a later release would write it: another version, under a good checksum.
          byte[] newer = Arrays.copyOf(record.value(), record.value().length - Integer.BYTES);
          newer[0] = 99;
          MemoryStore sealed = new MemoryStore();
          new CheckedStore(sealed).put(record.key(), newer);
          foreign.send(
              new ProducerRecord<>(
                  record.topic(), record.partition(), record.key(), sealed.get(record.key())));
        }
      }
      foreign.flush();
      var before = cluster.admin().listConsumerGroupOffsets(group).all().get();
      send(cluster, ALL.subList(PIXELS, PIXELS + 1), false);

      try (Service service = TestBroker.serve(settings, directory.resolve("second"))) {
        assertThatThrownBy(service::awaitStop)
            .isInstanceOfSatisfying(Failure.class, e -> assertThat(e.exitStatus()).isEqualTo(1))
            .hasMessageContainingAll("the service stopped", "version");
        assertThat(get(service, "/health/live").statusCode()).isEqualTo(503);
        assertThat(get(service, "/health/ready").statusCode()).isEqualTo(503);
      }
      assertThat(cluster.admin().listConsumerGroupOffsets(group).all().get()).isEqualTo(before);
      assertThat(records(cluster, cluster.topics().deadLetters())).isEmpty();
    }
  }
}

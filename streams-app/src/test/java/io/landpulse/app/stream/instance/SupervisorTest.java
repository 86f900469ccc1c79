package io.landpulse.app.stream.instance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.landpulse.app.cli.serve.Service;
import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.client.Sender;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.metrics.Metrics;
import io.landpulse.app.stream.store.RocksMemory;
import io.landpulse.app.stream.topics.TopicSetup;
import io.landpulse.app.testing.Clearings;
import io.landpulse.app.testing.TestBroker;
import io.landpulse.model.failure.Failure;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.kstream.Consumed;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@Tag("slow")
class SupervisorTest {
  @TempDir Path directory;
  private final Settings settings =
      Settings.parse(
          TestBroker.isolated(Clearings.SETTINGS, "partitions: 1", "instanceId: twin"), "test");

  @Test
  void aRecordThatEndedTheThreadIsProcessedAfterANewStart() {
    AtomicInteger tries = new AtomicInteger();
    StreamsBuilder topology = new StreamsBuilder();
    topology.stream(
            settings.service().topics().observations(),
            Consumed.with(Serdes.Bytes(), Serdes.Bytes()))
        .foreach(
            (key, value) -> {
              if (tries.incrementAndGet() == 1) {
                throw new IllegalStateException(new ProducerFencedException("simulated"));
              }
            });
    List<Throwable> fatal = new CopyOnWriteArrayList<>();
    Metrics metrics = new Metrics(List.of());
    RocksMemory memory = new RocksMemory(16, 1);
    try (Cluster cluster = Cluster.connect(TestBroker.bootstrap(), settings.service().topics())) {
      TopicSetup.run(cluster, settings.service());
      var config =
          new StreamsConfig(
              cluster.properties().streams(settings.service(), "a", directory, memory));
      var listener = new Supervisor.Listener(state -> {}, fatal::add);
      try (Sender sender = new Sender(cluster);
          var supervisor =
              new Supervisor(
                  () -> new KafkaStreams(topology.build(), config),
                  memory,
                  false,
                  metrics,
                  listener)) {
        sender.send(Clearings.observations(1).get(0));
        sender.flush();
        supervisor.start();
        await().atMost(Duration.ofMinutes(2)).until(() -> tries.get() == 2 || !fatal.isEmpty());
      }
    }
    assertThat(fatal).isEmpty();
    assertThat(metrics.scrape()).contains("landpulse_restarts_total 1.0");
  }

  @Test
  void ofTwoInstancesWithOneIdTheOlderStopsAndSaysWhy() throws InterruptedException {
    try (Service older = TestBroker.serve(settings, directory.resolve("older"))) {
      assertThat(older.awaitReady()).isTrue();
      try (Service newer = TestBroker.serve(settings, directory.resolve("newer"))) {
        assertThatThrownBy(older::awaitStop)
            .isInstanceOf(Failure.class)
            .hasMessageContaining("another instance has joined as 'twin'");
        assertThat(newer.awaitReady()).isTrue();
      }
    }
  }
}

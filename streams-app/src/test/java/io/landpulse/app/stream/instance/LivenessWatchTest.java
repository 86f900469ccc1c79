package io.landpulse.app.stream.instance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.landpulse.app.testing.TestBroker;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleSupplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.kstream.Consumed;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;

class LivenessWatchTest {
  private final List<String> events = new CopyOnWriteArrayList<>();

  private LivenessWatch watch(DoubleSupplier silence) {
    return new LivenessWatch(
        silence,
        failure -> events.add(failure.getMessage()),
        words -> events.add(new String(words, UTF_8)),
        Duration.ZERO);
  }

  @Test
  void anErrorThatALibraryOnlyLogsEndsTheServiceAndThenTheProcess() {
    try (LivenessWatch unused = watch(() -> 0)) {
      // This logger is turned off, and the error is not the first argument.
      LoggerFactory.getLogger("org.apache.kafka.clients.Metadata")
          .error("Uncaught in {}", "a thread", new IllegalStateException(new OutOfMemoryError()));
      await().until(() -> events.size() == 2);
    }
    assertThat(events).allMatch(text -> text.contains("out of its heap") && text.contains("-Xmx"));
  }

  @Test
  void onlyAnUnbrokenSilenceIsAHang() {
    AtomicInteger checks = new AtomicInteger();
    try (LivenessWatch unused = watch(() -> checks.incrementAndGet() == 250 ? 0 : 100)) {
      LoggerFactory.getLogger(getClass()).debug("Dealt with", new OutOfMemoryError());
      await().until(() -> !events.isEmpty());
    }
    assertThat(checks).hasValue(550);
    assertThat(events.get(0)).contains("has read no input");
  }

  @Test
  @Tag("slow")
  void theSilenceOfARealStreamThreadIsMeasured(@TempDir Path folder) throws Exception {
    String topic = "hang-" + UUID.randomUUID();
    Map<String, Object> broker = Map.of("bootstrap.servers", TestBroker.bootstrap());
    try (Admin admin = Admin.create(broker);
        var producer =
            new KafkaProducer<>(broker, new StringSerializer(), new StringSerializer())) {
      admin.createTopics(List.of(new NewTopic(topic, 1, (short) 1))).all().get();
      producer.send(new ProducerRecord<>(topic, "one")).get();
    }
    CompletableFuture<Void> released = new CompletableFuture<>();
    StreamsBuilder builder = new StreamsBuilder();
    builder.stream(topic, Consumed.with(Serdes.String(), Serdes.String()))
        .foreach((key, value) -> released.join());
    Map<String, Object> properties = new HashMap<>(broker);
    properties.putAll(Map.of("application.id", topic, "state.dir", folder.toString()));
    try (KafkaStreams client = new KafkaStreams(builder.build(), new StreamsConfig(properties))) {
      client.start();
      try {
        await()
            .atMost(Duration.ofMinutes(1))
            .until(
                () -> released.getNumberOfDependents() > 0 && LivenessWatch.silenceOf(client) >= 3);
      } finally {
        released.complete(null);
      }
      await().until(() -> LivenessWatch.silenceOf(client) < 2);
    }
  }
}

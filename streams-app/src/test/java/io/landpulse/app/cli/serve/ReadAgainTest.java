package io.landpulse.app.cli.serve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpServer;
import io.landpulse.app.testing.Records;
import io.landpulse.schemas.ObservationJson;
import io.landpulse.schemas.Topics;
import io.landpulse.spatial.region.Country;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class ReadAgainTest {
  @TempDir Path folder;

  private final AtomicInteger delivered = new AtomicInteger();

  @Test
  void aServiceThatHasLostItsOffsetsRepeatsNothingAndGoesOn() throws Exception {
    HttpServer receiver =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    receiver.createContext(
        "/",
        exchange -> {
          delivered.incrementAndGet();
          exchange.sendResponseHeaders(204, -1);
          exchange.close();
        });
    receiver.start();
    String hook =
        "webhooks: {rangers: {url: 'http://127.0.0.1:%d', secretFile: '%s'}}\n"
            .formatted(
                receiver.getAddress().getPort(),
                Files.writeString(folder.resolve("key"), "a-key-for-this-test-alone"));
    try (CountryService country = new CountryService(folder, hook)) {
      try (Service unused = country.start()) {
        sendStrays(country);
        country.send(CountryService.FIRST);
        awaitDeliveries(country);
      }
      Map<String, List<String>> before = written(country);
      assertThat(before).allSatisfy((topic, records) -> assertThat(records).as(topic).isNotEmpty());
      Records.expireOffsets(country.cluster, country.topics.group());
      Records.expireOffsets(country.cluster, country.topics.prefix() + ".webhook.rangers");

      // The marks must come back from the changelogs, so this start has no local state either.
      try (Service unused = country.start("other", null)) {
        country.send(List.of());
        assertThat(written(country)).isEqualTo(before);

        country.send(CountryService.SECOND);
        assertThat(country.records(country.topics.notices()).size())
            .isGreaterThan(before.get(country.topics.notices()).size());
        awaitDeliveries(country);
      }
    } finally {
      receiver.stop(0);
    }
  }

  /**
   * Each partition gets a record that is no event, and a pixel that only one of them is home to.
   */
  private static void sendStrays(CountryService country) throws Exception {
    byte[] pixel = ObservationJson.write(Country.pixels(CountryService.FIRST.get(0)).get(0));
    try (Producer<byte[], byte[]> producer = country.cluster.producer()) {
      for (int partition = 0; partition < 2; partition++) {
        for (byte[] value : List.of(pixel, "nonsense".getBytes(UTF_8))) {
          String topic = country.topics.observations();
          producer.send(new ProducerRecord<>(topic, partition, null, value)).get();
        }
      }
    }
  }

  private void awaitDeliveries(CountryService country) throws Exception {
    String notices = country.topics.notices();
    int written = country.records(notices).size();
    await().atMost(Duration.ofMinutes(1)).until(() -> delivered.get() >= written);
    await().during(Duration.ofMillis(500)).until(() -> delivered.get() == written);
  }

  /** All that the service has written, apart from the ticks and answers that any wait causes. */
  private static Map<String, List<String>> written(CountryService country) {
    Topics topics = country.topics;
    Map<String, List<String>> all = new TreeMap<>();
    for (String topic :
        List.of(
            topics.alerts(),
            topics.patches(),
            topics.regions(),
            topics.notices(),
            topics.deadLetters())) {
      all.put(topic, country.records(topic));
    }
    all.put(
        topics.rerouted(),
        country.records(topics.rerouted()).stream().filter(r -> r.contains("\"pixel\"")).toList());
    return all;
  }
}

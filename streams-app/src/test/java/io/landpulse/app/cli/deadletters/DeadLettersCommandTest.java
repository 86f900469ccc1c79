package io.landpulse.app.cli.deadletters;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.landpulse.app.cli.serve.Service;
import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.topics.HeaderNames;
import io.landpulse.app.testing.Blocks;
import io.landpulse.app.testing.Clearings;
import io.landpulse.app.testing.Run;
import io.landpulse.app.testing.TestBroker;
import io.landpulse.app.testing.Traffic;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.BlockFormat;
import io.landpulse.schemas.Observation;
import io.landpulse.schemas.ObservationJson;
import io.landpulse.schemas.Topics;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 180, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@SuppressWarnings("FutureReturnValueIgnored")
@Tag("slow")
class DeadLettersCommandTest {
  @TempDir Path folder;
  private final String yaml =
      TestBroker.isolated(Clearings.SETTINGS + "    blockSize: 4", "partitions: 2");
  private final Settings settings = Settings.parse(yaml, "test");
  private final Topics topics = settings.service().topics();

  private Run run(String... options) {
    Stream<String> common =
        Stream.of(
            "dead-letters", "--bootstrap", TestBroker.bootstrap(), "--prefix", topics.prefix());
    return Run.of(Stream.concat(common, Stream.of(options)).toArray());
  }

  private static List<JsonNode> letters(Run run) throws IOException {
    assertThat(run.status()).as(run.err()).isZero();
    return new ObjectMapper().readerFor(JsonNode.class).<JsonNode>readValues(run.out()).readAll();
  }

  @Test
  void lettersOfAMissingMonitorAreSentOnceAfterItIsAdded() throws Exception {
    List<Observation> pixels = Clearings.observations(2);
    List<Block> blocks = Blocks.scenes(1, 4, Clearings.DATES);
    byte[] key = {(byte) 0xFF};
    List<Header> trace = List.of(HeaderNames.header("trace", "abc"));
    try (Service service =
            TestBroker.serve(Settings.parse(yaml.replace("forest", "park"), "t"), folder);
        var producer = service.cluster().producer()) {
      for (Observation o : pixels) {
        producer.send(
            new ProducerRecord<>(topics.observations(), 0, key, ObservationJson.write(o), trace));
      }
      blocks.forEach(
          b -> producer.send(new ProducerRecord<>(topics.blocks(), BlockFormat.write(b))));
      producer.send(new ProducerRecord<>(topics.observations(), 0, null, new byte[] {'?'}));
      producer.flush();
      Traffic.awaitResults(service.cluster());
    }
    assertThat(letters(run("--reason", "unknown-monitor")))
        .hasSize(342)
        .noneMatch(letter -> letter.get("resent").asBoolean())
        .filteredOn(letter -> letter.has("valueBase64"))
        .hasSize(blocks.size());

    try (Service service = TestBroker.serve(settings, folder)) {
      Cluster cluster = service.cluster();
      assertThat(run("--resend", "--reason", "unknown-monitor").err()).contains("Sent 342 dead");
      Traffic.awaitResults(cluster);
      List<String> expected = new ArrayList<>(Clearings.replayed(settings, pixels));
      expected.addAll(Blocks.replayed(settings, blocks));
      assertThat(Traffic.standing(cluster)).isNotEmpty().isEqualTo(Clearings.standing(expected));
      assertThat(Traffic.records(cluster, topics.observations()))
          .filteredOn(record -> record.key() != null)
          .hasSize(2 * pixels.size())
          .allSatisfy(
              record -> {
                assertThat(record.key()).isEqualTo(key);
                assertThat(record.headers()).containsExactlyElementsOf(trace);
              });
      assertThat(letters(run()))
          .filteredOn(letter -> !letter.get("resent").asBoolean())
          .extracting(letter -> letter.get("value").asText())
          .containsExactly("?");
      assertThat(Traffic.records(cluster, topics.notes()))
          .filteredOn(note -> new String(note.key(), UTF_8).matches("resent/.*/0/unknown-monitor"))
          .singleElement()
          .matches(note -> new String(note.value(), UTF_8).matches("\\{.schema.:1,.next.:\\d+}"));

      assertThat(run("--resend").err()).contains("Sent 1 dead letter again", "Left out 342");
      Traffic.awaitResults(cluster);
      assertThat(letters(run("--reason", "malformed"))).hasSize(2);
      assertThat(run("--resend", "--again").err()).contains("Sent 344 dead");
    }
  }

  @Test
  void anyBytesAreListedSafelyAndWhatCannotBeResentIsNamed() throws Exception {
    String hostile =
        new String(new int[] {0x1B, '[', '2', 'J', 0x9B, 0x7F, 0x202E, 0xE0041, '\n', '$'}, 0, 10);
    try (Service service = TestBroker.serve(settings, folder);
        var producer = service.cluster().producer()) {
      String topic = topics.observations();
      byte[] text = hostile.getBytes(UTF_8);
      producer.send(
          new ProducerRecord<>(topic, 1, text, text, List.of(HeaderNames.header(hostile, "x"))));
      producer.send(new ProducerRecord<>(topic, 1, null, new byte[] {(byte) 0xC3, 0x28}));
      producer.send(new ProducerRecord<>(topic, 1, null, null));
      producer.send(new ProducerRecord<>(topic, 1, null, new byte[950_000]));
      producer.flush();
      Traffic.awaitResults(service.cluster());
      producer.send(new ProducerRecord<>(topics.deadLetters(), text)).get();
    }
    Run list = run();
    assertThat(list.out()).hasLineCount(5).matches("[\\x20-\\x7E\\n]*");
    List<JsonNode> letters = letters(list);
    assertThat(letters.get(0).get("value").asText()).isEqualTo(hostile);
    assertThat(letters.get(0).at("/headers/0/name").asText()).isEqualTo(hostile);
    assertThat(letters.get(1).get("valueBase64").asText()).isEqualTo("wyg=");
    assertThat(letters.get(2).toString())
        .endsWith(
            """
            "reason":"tombstone","message":"the record has no value","origin":\
            {"topic":"%s","partition":1,"offset":2},"resent":false,"headers":[]}"""
                .formatted(topics.observations()));
    assertThat(letters.get(3).get("truncated").asText()).isEqualTo("value");

    Run resend = run("--resend");
    assertThat(resend.status()).isEqualTo(2);
    assertThat(resend.err())
        .contains(
            "offset " + letters.get(3).get("offset") + " is not sent: it was truncated",
            "offset " + letters.get(4).get("offset") + " is not sent: it came from neither",
            "Sent 3 dead letters again.");
    assertThat(letters(run()))
        .extracting(letter -> letter.get("resent").asBoolean())
        .containsExactly(true, true, true, false, false);
    assertThat(run("--resend").status()).isZero();
  }

  @Test
  void badUsageSaysWhatToDo() {
    assertThat(run("--reason", "tombston").err()).contains("tombstone");
    assertThat(run("--again").err()).contains("--again needs --resend");
    assertThat(run().err()).contains("Start 'landpulse serve' first");
  }
}

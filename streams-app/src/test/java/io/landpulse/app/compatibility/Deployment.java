package io.landpulse.app.compatibility;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import io.landpulse.app.cli.Main;
import io.landpulse.app.testing.Run;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * {@code serve} with its built-in broker and the sample's settings, and a receiver for its webhook.
 * It is driven only as a user could drive it, so the same class works with any release's jars.
 */
final class Deployment implements AutoCloseable {
  static final Path SAMPLE = Path.of("src/test/resources/release-1");
  static final ObjectMapper JSON = new ObjectMapper();

  /** The data folder, within the deployment's folder. */
  static final String DATA = "data";

  /** Every notice that the receiver has taken, one a line, in this run or an earlier one. */
  static final String INBOX = "notices.jsonl";

  private static final Duration PATIENCE = Duration.ofMinutes(3);
  private static final Pattern ADDRESSES = Pattern.compile("Kafka at (\\S+), HTTP at (\\S+),");

  private final Path folder;
  private final HttpServer receiver;
  private final Process process;
  private String bootstrap;
  private String url;

  private Deployment(Path folder) throws IOException {
    this.folder = Files.createDirectories(folder);
    Files.writeString(
        folder.resolve(INBOX), "", StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    receiver = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    receiver.createContext(
        "/",
        exchange -> {
          receive(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
          exchange.sendResponseHeaders(204, -1);
          exchange.close();
        });
    receiver.start();
    writeSettings(folder, "http://127.0.0.1:" + receiver.getAddress().getPort());

    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmx512m"));
    command.addAll(Run.QUIET_JAVA);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    command.addAll(List.of("serve", "--config=" + settings(), "--port=0", "--broker-port=0"));
    command.add("--data-dir=" + folder.resolve(DATA));
    process =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("serve.log").toFile())
            .start();
  }

  /** Starts on whatever the folder holds, and returns once the service is ready. */
  static Deployment start(Path folder) throws Exception {
    Deployment deployment = new Deployment(folder);
    try {
      deployment.waitFor("the service to be ready", () -> deployment.log().contains("Ready."));
      Matcher addresses = ADDRESSES.matcher(deployment.log());
      assertThat(addresses.find()).as(deployment.log()).isTrue();
      deployment.bootstrap = addresses.group(1);
      deployment.url = addresses.group(2);
      return deployment;
    } catch (Exception | AssertionError e) {
      deployment.close();
      throw e;
    }
  }

  /** Puts the sample's settings and the files that they name in a folder. */
  static Path writeSettings(Path folder, String receiverUrl) throws IOException {
    for (String name : List.of("districts.geojson", "rangers.key")) {
      Files.write(folder.resolve(name), Files.readAllBytes(SAMPLE.resolve(name)));
    }
    String yaml = Files.readString(SAMPLE.resolve("landpulse.yaml"));
    return Files.writeString(
        folder.resolve("landpulse.yaml"), yaml.replace("RECEIVER", receiverUrl));
  }

  Path settings() {
    return folder.resolve("landpulse.yaml");
  }

  String bootstrap() {
    return bootstrap;
  }

  String url() {
    return url;
  }

  String log() throws IOException {
    return new String(Files.readAllBytes(folder.resolve("serve.log")), UTF_8);
  }

  Admin admin() {
    return Admin.create(Map.of("bootstrap.servers", bootstrap));
  }

  /** Sends each batch, and waits for its results before the next. */
  void send(List<List<ProducerRecord<byte[], byte[]>>> batches) throws Exception {
    Map<String, Object> properties = Map.of("bootstrap.servers", bootstrap);
    try (var producer =
            new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer());
        Admin admin = admin()) {
      for (var batch : batches) {
        Map<TopicPartition, Long> lastSent = new HashMap<>();
        for (Future<RecordMetadata> answer : batch.stream().map(producer::send).toList()) {
          RecordMetadata sent = answer.get();
          lastSent.put(new TopicPartition(sent.topic(), sent.partition()), sent.offset());
        }
        waitFor("the input to be read", () -> hasRead(admin, lastSent));
        settle();
      }
    }
  }

  /** Waits until the service has no work left, and the receiver has every notice. */
  void settle() throws Exception {
    // An observation with no value changes no result, and lets "ingest --wait" do the waiting.
    Path nothing = folder.resolve("nothing.csv");
    Files.writeString(nothing, "pixel,time,red,nir,swir1\np1-0,2020-01-01,,,\n");
    Run ingest =
        Run.of(
            "ingest",
            "--config=" + settings(),
            "--monitor=pixels",
            "--bootstrap=" + bootstrap,
            "--wait",
            nothing);
    assertThat(ingest.status()).as(ingest.err()).isZero();
    List<JsonNode> written = values("notices").stream().map(notice -> notice.get("id")).toList();
    waitFor(
        "the notices to arrive",
        () -> notices().stream().map(notice -> notice.get("id")).toList().containsAll(written));
  }

  synchronized List<JsonNode> notices() throws IOException {
    List<JsonNode> notices = new ArrayList<>();
    for (String line : Files.readAllLines(folder.resolve(INBOX))) {
      notices.add(JSON.readTree(line));
    }
    return notices;
  }

  /** The committed values of a topic, which is named without its prefix. */
  List<JsonNode> values(String topic) throws IOException {
    List<JsonNode> values = new ArrayList<>();
    for (var record : records(topic)) {
      if (record.value() != null) {
        values.add(JSON.readTree(record.value()));
      }
    }
    return values;
  }

  List<ConsumerRecord<byte[], byte[]>> records(String topic) {
    Map<String, Object> properties =
        Map.of(
            "bootstrap.servers",
            bootstrap,
            "isolation.level",
            "read_committed",
            "fetch.max.wait.ms",
            10);
    var bytes = new ByteArrayDeserializer();
    try (var consumer = new KafkaConsumer<>(properties, bytes, bytes)) {
      List<TopicPartition> partitions =
          consumer.partitionsFor("landpulse." + topic).stream()
              .map(info -> new TopicPartition(info.topic(), info.partition()))
              .toList();
      consumer.assign(partitions);
      consumer.seekToBeginning(partitions);
      Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
      List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
      while (partitions.stream().anyMatch(at -> consumer.position(at) < ends.get(at))) {
        consumer.poll(Duration.ofMillis(100)).forEach(records::add);
      }
      return records;
    }
  }

  private synchronized void receive(String notice) throws IOException {
    Files.writeString(folder.resolve(INBOX), notice + "\n", StandardOpenOption.APPEND);
  }

  private static boolean hasRead(Admin admin, Map<TopicPartition, Long> lastSent) throws Exception {
    var next =
        admin.listConsumerGroupOffsets("landpulse.service").partitionsToOffsetAndMetadata().get();
    return lastSent.keySet().stream()
        .allMatch(at -> next.get(at) != null && next.get(at).offset() > lastSent.get(at));
  }

  private void waitFor(String what, Callable<Boolean> condition) {
    await(what)
        .atMost(PATIENCE)
        .dontCatchUncaughtExceptions()
        .failFast(() -> assertThat(process.isAlive()).as("serve runs: %s", log()).isTrue())
        .until(condition);
  }

  /** Stops the service as Ctrl-C would. */
  @Override
  public void close() {
    process.destroy();
    process.onExit().completeOnTimeout(process, 1, TimeUnit.MINUTES).join();
    process.destroyForcibly().onExit().join();
    receiver.stop(0);
  }
}

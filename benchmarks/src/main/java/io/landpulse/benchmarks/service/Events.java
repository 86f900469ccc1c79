package io.landpulse.benchmarks.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.benchmarks.work.Cube;
import io.landpulse.schemas.Plane;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Sends a cube's pixels as JSON events. A missing value is not sent. */
final class Events implements AutoCloseable {
  private static final int PIXELS = Cube.BLOCK * Cube.BLOCK;

  private final Cluster cluster;
  private final Producer<byte[], byte[]> producer;
  private volatile @Nullable Exception lost;
  boolean scattered = true;

  Events(Cluster cluster) {
    this.cluster = cluster;
    producer = cluster.producer();
  }

  /** Up to the fit, a pixel at a time, which the store's cache makes quick. */
  void sendHistory(Cube cube) throws InterruptedException {
    short[][] numbers = new short[cube.history() + 1][];
    for (int block = 0; block < cube.blocks(); block++) {
      for (int i = 0; i < numbers.length; i++) {
        numbers[i] = cube.numbers(i - cube.history(), block, 0);
      }
      for (int pixel = 0; pixel < PIXELS; pixel++) {
        for (int i = 0; i < numbers.length; i++) {
          if (numbers[i][pixel] != Plane.MISSING_SIGNED) {
            send(event(cube, i - cube.history(), block * PIXELS + pixel, numbers[i][pixel]));
          }
        }
      }
    }
    awaitCommit();
  }

  /** Scene by scene, so that a pixel's events are far apart. */
  List<ProducerRecord<byte[], byte[]>> scenes(Cube cube, int first, int count) {
    List<ProducerRecord<byte[], byte[]>> events = new ArrayList<>();
    for (int scene = first; scene < first + count; scene++) {
      for (int block = 0; block < cube.blocks(); block++) {
        short[] numbers = cube.numbers(scene, block, 0);
        for (int pixel = 0; pixel < PIXELS; pixel++) {
          events.add(event(cube, scene, block * PIXELS + pixel, numbers[pixel]));
        }
      }
    }
    return events;
  }

  ProducerRecord<byte[], byte[]> event(Cube cube, int scene, int pixel, int number) {
    String id = id(cube, pixel);
    String json =
        "{\"pixel\":\""
            + id
            + "\",\"time\":\""
            + Cube.date(scene)
            + "\",\"bands\":{\"ndvi\":"
            + number / 1e4
            + "}}";
    return new ProducerRecord<>(
        cluster.topics().observations(), id.getBytes(UTF_8), json.getBytes(UTF_8));
  }

  /** Pixels sent in the order of their ids share the blocks of RocksDB; scattered ones do not. */
  String id(Cube cube, int pixel) {
    return HexFormat.of().toHexDigits(((cube.area() << 26) + pixel) * (scattered ? 0x9E3779B1 : 1));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback keeps a failure.
  void send(ProducerRecord<byte[], byte[]> event) {
    producer.send(event, (stored, failure) -> lost = failure == null ? lost : failure);
  }

  /** Returns once the server has committed the offset of every event. */
  void awaitCommit() throws InterruptedException {
    while (!isCommitted()) {
      Thread.sleep(25);
    }
  }

  boolean isCommitted() {
    producer.flush();
    if (lost != null) {
      throw new IllegalStateException("an event was not stored", lost);
    }
    Map<TopicPartition, Long> ends = cluster.ends(cluster.topics().observations());
    var request = cluster.admin().listConsumerGroupOffsets(cluster.topics().group());
    Map<TopicPartition, OffsetAndMetadata> offsets =
        cluster.await(request.partitionsToOffsetAndMetadata(), "read the offsets");
    return ends.entrySet().stream()
        .allMatch(
            end ->
                offsets.getOrDefault(end.getKey(), new OffsetAndMetadata(0)).offset()
                    >= end.getValue());
  }

  @Override
  public void close() {
    producer.close();
  }
}

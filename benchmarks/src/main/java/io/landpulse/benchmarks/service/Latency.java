package io.landpulse.benchmarks.service;

import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.app.stream.kafka.CommittedReader;
import io.landpulse.benchmarks.work.Cube;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.AlertJson;
import io.landpulse.schemas.InvalidEventException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;

/**
 * Milliseconds from when an event was due to be sent to when its committed alert was read. Counting
 * from when it was due keeps a stalled sender from hiding a delay.
 *
 * @param rate the events sent each second meanwhile
 */
public record Latency(double rate, int alerts, double median, double p99, double most) {
  private static final int SCENES = 10;
  private static final int FIRST = Cube.SCENES + 1;
  // One pixel in so many is cleared in each scene, each once.
  private static final int SPACING = 256;
  private static final int CLEARED = -10_000;

  static Latency of(Cluster cluster, Events events, Cube cube, double rate) {
    var load = events.scenes(cube, FIRST, SCENES);
    int pixels = (int) cube.pixels();
    Map<String, Integer> probes = new HashMap<>();
    for (int scene = 0; scene < SCENES; scene++) {
      for (int pixel = scene; pixel < pixels; pixel += SPACING) {
        load.set(scene * pixels + pixel, events.event(cube, FIRST + scene, pixel, CLEARED));
        probes.put(events.id(cube, pixel) + Cube.date(FIRST + scene), scene * pixels + pixel);
      }
    }
    // The sender's own garbage must not be collected on the clock.
    System.gc();
    String topic = cluster.topics().alerts();
    List<Double> millis = new ArrayList<>();
    try (CommittedReader alerts = new CommittedReader(cluster, topic, cluster.ends(topic))) {
      alerts.poll();
      long start = System.nanoTime();
      var sending =
          CompletableFuture.runAsync(
              () -> {
                for (int i = 0; i < load.size(); i++) {
                  long early = start + (long) (i * 1e9 / rate) - System.nanoTime();
                  LockSupport.parkNanos(early > 1_000_000 ? early : 0);
                  events.send(load.get(i));
                }
              },
              task -> new Thread(task).start());
      Runnable read =
          () -> {
            for (var record : alerts.poll()) {
              Alert alert = parse(record.value());
              Integer index = probes.remove(alert.pixel() + alert.time());
              if (index != null) {
                millis.add((System.nanoTime() - start) / 1e6 - index * 1e3 / rate);
              }
            }
          };
      while (!sending.isDone() || !events.isCommitted()) {
        read.run();
      }
      sending.join();
      for (var ends = cluster.ends(topic); !alerts.reached(ends); ) {
        read.run();
      }
    }
    Collections.sort(millis);
    int n = millis.size();
    return new Latency(rate, n, millis.get(n / 2), millis.get(n * 99 / 100), millis.get(n - 1));
  }

  private static Alert parse(byte[] json) {
    try {
      return AlertJson.read(json);
    } catch (InvalidEventException e) {
      throw new IllegalStateException(e);
    }
  }
}

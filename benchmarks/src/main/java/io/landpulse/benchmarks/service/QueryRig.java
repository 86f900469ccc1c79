package io.landpulse.benchmarks.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.landpulse.benchmarks.work.Cube;
import io.landpulse.benchmarks.work.Work;
import io.landpulse.model.codec.Hashes;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.AlertJson;
import io.landpulse.schemas.BlockKey;
import io.landpulse.schemas.GridPixel;
import io.landpulse.spatial.geo.Crs;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** The HTTP API over a million made-up alerts, which are written straight to their topic. */
public final class QueryRig implements AutoCloseable {
  private static final int CLEARINGS = 2500;
  private static final int CLEARING_SIDE = 20;
  private static final int ALERTS = CLEARINGS * CLEARING_SIDE * CLEARING_SIDE;
  private static final int TILE_SIDE = 5490;
  private static final int WARM_UP_REQUESTS = 20;
  private static final int REQUESTS = 200;
  private static final int PATIENCE_MINUTES = 20;

  /** One block with 300 dates, for the pixels' charts. */
  private static final Cube CUBE = Work.KALMAN.cube(Cube.BLOCK, 300 - Cube.SCENES);

  private static final BlockKey BLOCK = CUBE.block(0, 0).key();

  /** The milliseconds that requests took. */
  public record Times(double median, double p95, double most) {}

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final Random random = new Random(1);
  private final List<double[]> places = new ArrayList<>();
  private final Server server;
  private final String url;

  public QueryRig() throws IOException, InterruptedException {
    server = Server.service(Work.KALMAN.settings() + "http: {requestsPerSecond: 10000}");
    url = server.url();
    SceneRig.send(server, CUBE, Cube.SCENES);
  }

  /** Writes the alerts, and returns the seconds until all of them are indexed. */
  public double fill() throws IOException, InterruptedException {
    long start = System.nanoTime();
    try (Producer<byte[], byte[]> producer = server.cluster.producer()) {
      for (int clearing = 0; clearing < CLEARINGS; clearing++) {
        for (Future<?> sent : sendClearing(producer, clearing)) {
          sent.get();
        }
      }
    } catch (ExecutionException e) {
      throw new IOException("the broker refused an alert", e);
    }
    ObjectMapper json = new ObjectMapper();
    while (json.readTree(get("/api/v1/map?bbox=-180,-90,180,90")).get("count").asLong() < ALERTS) {
      if (System.nanoTime() - start > TimeUnit.MINUTES.toNanos(PATIENCE_MINUTES)) {
        throw new IOException("the alerts were not indexed in " + PATIENCE_MINUTES + " minutes");
      }
      Thread.sleep(1000);
    }
    return (System.nanoTime() - start) / 1e9;
  }

  /** Boxes around clearings, from under a kilometre wide to several hundred. */
  public Times mapViews() throws IOException, InterruptedException {
    return time(
        () -> {
          double[] at = places.get(random.nextInt(places.size()));
          double reach = Math.pow(10, random.nextDouble(-2.5, 0.5));
          return String.format(
              Locale.ROOT,
              "/api/v1/map?monitor=m&detector=d&datetime=%s&bbox=%f,%f,%f,%f",
              random.nextBoolean() ? "../.." : "2022-01-01/2022-12-31",
              at[0] - reach,
              at[1] - reach / 2,
              at[0] + reach,
              at[1] + reach / 2);
        });
  }

  public Times pixels() throws IOException, InterruptedException {
    return time(() -> "/api/v1/pixels/m/" + BLOCK.pixel(random.nextInt(BLOCK.pixels())).id());
  }

  /** A square somewhere in a tile, which is confirmed over one month of four years. */
  private List<Future<?>> sendClearing(Producer<byte[], byte[]> producer, int clearing) {
    int left = BLOCK.pixel(0).column() + random.nextInt(TILE_SIDE);
    int top = BLOCK.pixel(0).row() + random.nextInt(TILE_SIDE);
    LocalDate first = LocalDate.of(2020, 1, 1).plusDays(random.nextInt(4 * 365));
    places.add(Objects.requireNonNull(Crs.locate(new GridPixel(BLOCK.grid(), left, top))));
    List<Future<?>> sent = new ArrayList<>();
    for (int i = 0; i < CLEARING_SIDE * CLEARING_SIDE; i++) {
      var pixel = new GridPixel(BLOCK.grid(), left + i % CLEARING_SIDE, top + i / CLEARING_SIDE);
      Alert alert = alert(Hashes.id(clearing + " " + i), pixel, first);
      String topic = server.cluster.topics().alerts();
      byte[] key = alert.id().getBytes(UTF_8);
      sent.add(producer.send(new ProducerRecord<>(topic, key, AlertJson.write(alert))));
    }
    return sent;
  }

  private Alert alert(String id, GridPixel pixel, LocalDate first) {
    double[] at = Objects.requireNonNull(Crs.locate(pixel));
    LocalDate date = first.plusDays(5L * random.nextInt(6));
    return new Alert(
        id,
        1,
        "m",
        "d",
        "kalman",
        pixel.id(),
        Alert.Status.CONFIRMED,
        date,
        first,
        date,
        Alert.Direction.INCREASE,
        0.1,
        4.3,
        4,
        at[0],
        at[1],
        pixel);
  }

  private Times time(Supplier<String> paths) throws IOException, InterruptedException {
    for (int i = 0; i < WARM_UP_REQUESTS; i++) {
      get(paths.get());
    }
    double[] millis = new double[REQUESTS];
    for (int i = 0; i < REQUESTS; i++) {
      long start = System.nanoTime();
      get(paths.get());
      millis[i] = (System.nanoTime() - start) / 1e6;
    }
    Arrays.sort(millis);
    return new Times(millis[REQUESTS / 2], millis[REQUESTS * 95 / 100], millis[REQUESTS - 1]);
  }

  private String get(String path) throws IOException, InterruptedException {
    HttpRequest request = HttpRequest.newBuilder(URI.create(url + path)).build();
    HttpResponse<String> answer = client.send(request, HttpResponse.BodyHandlers.ofString());
    if (answer.statusCode() != 200) {
      throw new IOException(path + " answered " + answer.statusCode() + ": " + answer.body());
    }
    return answer.body();
  }

  @Override
  public void close() throws IOException {
    server.close();
  }
}

package io.landpulse.app.web.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.landpulse.app.cli.serve.Service;
import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.client.Sender;
import io.landpulse.app.testing.Api;
import io.landpulse.app.testing.Browser;
import io.landpulse.app.testing.TestBroker;
import io.landpulse.model.codec.Hashes;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.AlertJson;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.BlockKey;
import io.landpulse.schemas.Grid;
import io.landpulse.schemas.GridPixel;
import io.landpulse.schemas.Plane;
import io.landpulse.spatial.geo.Crs;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/**
 * A benchmark: it prints times, and asserts none. The alerts are made up and written to their
 * topic.
 */
@EnabledIfSystemProperty(named = "landpulse.benchmark", matches = "true")
class MillionAlertsTest {
  private static final Grid GRID = new Grid("EPSG:32631", 20, 20, 0, 0);
  private static final BlockKey BLOCK = new BlockKey(GRID, 64, 400, -4000);
  private static final LocalDate START = LocalDate.of(2020, 1, 1);
  private static final int ALERTS = 1_000_000;
  private static final int REQUESTS = 200;

  private final Random random = new Random(1);
  private final List<double[]> places = new ArrayList<>();

  @Test
  void mapViewsAndPixels(@TempDir Path data) throws Exception {
    String yaml =
        "monitors: {m: {monitorFrom: 2022-01-01, detectors: {k: {method: kalman, bands: [red]}}}}\nhttp: {requestsPerSecond: 10000}";
    try (Service service =
        TestBroker.serve(Settings.parse(TestBroker.isolated(yaml), "test"), data)) {
      Api api = new Api(service.url(), null);
      sendScenes(service);
      long start = System.nanoTime();
      sendAlerts(service);
      await()
          .atMost(Duration.ofMinutes(10))
          .pollInterval(Duration.ofSeconds(1))
          .untilAsserted(
              () ->
                  assertThat(api.json("/api/v1/map?bbox=-180,-90,180,90").get("count").asLong())
                      .isGreaterThanOrEqualTo(ALERTS));
      System.out.printf(
          "A million alerts were written and indexed in %d s%n",
          (System.nanoTime() - start) / 1_000_000_000);
      time(
          api,
          "map view",
          () -> {
            double[] at = places.get(random.nextInt(places.size()));
            double reach = Math.pow(10, random.nextDouble(-2.5, 0.5));
            String dates = random.nextBoolean() ? "../.." : "2022-01-01/2022-12-31";
            return String.format(
                Locale.ROOT,
                "/api/v1/map?monitor=m&detector=k&datetime=%s&bbox=%f,%f,%f,%f",
                dates,
                at[0] - reach,
                at[1] - reach / 2,
                at[0] + reach,
                at[1] + reach / 2);
          });
      time(
          api,
          "pixel",
          () -> "/api/v1/pixels/m/" + BLOCK.pixel(random.nextInt(BLOCK.pixels())).id());
      browse(service);
    }
  }

  private void sendScenes(Service service) {
    try (Sender sender = new Sender(service.cluster())) {
      for (int scene = 0; scene < 300; scene++) {
        short[] red = new short[BLOCK.pixels()];
        for (int i = 0; i < red.length; i++) {
          red[i] =
              random.nextInt(3) == 0
                  ? Plane.MISSING_SIGNED
                  : (short) (400 + 40 * random.nextGaussian());
        }
        sender.send(
            Block.of(
                null,
                BLOCK,
                START.plusDays(5L * scene),
                Map.of("red", Plane.signed(red, 1e-4, 0))));
      }
      sender.awaitResults(count -> {});
    }
  }

  /** 2,500 clearings of 400 pixels across a tile, each confirmed over a month of four years. */
  private void sendAlerts(Service service) throws Exception {
    try (Producer<byte[], byte[]> producer = service.cluster().producer()) {
      for (int clearing = 0; clearing < ALERTS / 400; clearing++) {
        GridPixel corner =
            new GridPixel(GRID, 25_000 + random.nextInt(5490), -258_000 + random.nextInt(5490));
        LocalDate first = START.plusDays(random.nextInt(1460));
        places.add(Crs.locate(corner));
        List<Future<?>> sent = new ArrayList<>();
        for (int i = 0; i < 400; i++) {
          GridPixel pixel = new GridPixel(GRID, corner.column() + i % 20, corner.row() + i / 20);
          double[] at = Crs.locate(pixel);
          LocalDate date = first.plusDays(5L * random.nextInt(6));
          Alert alert =
              new Alert(
                  Hashes.id(clearing + " " + i),
                  1,
                  "m",
                  "k",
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
          sent.add(
              producer.send(
                  new ProducerRecord<>(
                      service.cluster().topics().alerts(),
                      alert.id().getBytes(UTF_8),
                      AlertJson.write(alert))));
        }
        for (Future<?> one : sent) {
          one.get();
        }
      }
    }
  }

  private static void time(Api api, String what, Supplier<String> paths) throws Exception {
    double[] millis = new double[REQUESTS];
    for (int i = -20; i < REQUESTS; i++) {
      long start = System.nanoTime();
      assertThat(api.get(paths.get()).statusCode()).isEqualTo(200);
      millis[Math.max(0, i)] = (System.nanoTime() - start) / 1e6;
    }
    Arrays.sort(millis);
    System.out.printf(
        Locale.ROOT,
        "%s: median %.0f ms, 95th percentile %.0f ms, most %.0f ms%n",
        what,
        millis[REQUESTS / 2],
        millis[REQUESTS * 95 / 100],
        millis[REQUESTS - 1]);
  }

  private static void browse(Service service) throws Exception {
    try (Browser page = new Browser()) {
      page.driver.get(service.url() + "/#days=all");
      page.see("#count", "About 1,00\\d,\\d+ alerts");
      page.screenshot("million");
      page.driver.executeScript(
          "window.longest = 0; new PerformanceObserver(l => l.getEntries().forEach(e => longest = Math.max(longest, e.duration))).observe({type: 'longtask'})");
      for (int zoom = 0; zoom < 6; zoom++) {
        page.find("#map").sendKeys("+");
        page.find("#slider").sendKeys(Keys.LEFT);
        Thread.sleep(500);
        page.see("#count", "in view");
      }
      System.out.println(
          "The page's longest task while zooming and sliding, in ms (0 if under 50): "
              + page.driver.executeScript("return Math.round(longest)"));
      assertThat(page.errors()).isEmpty();
    }
  }
}

package io.landpulse.app.web.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.landpulse.app.cli.serve.Service;
import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.testing.Api;
import io.landpulse.app.testing.TestBroker;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class TwoInstancesTest {
  private static final String READ = "the-token-for-reading";
  private static final String WRITE = "the-token-for-writing";
  private static final String CLUSTER = "the-token-of-the-cluster";
  private static final int PIXELS = 24;

  @Test
  void everyPixelCanBeReadFromEitherAndOnlyWithTheRightToken(@TempDir Path folder)
      throws Exception {
    String yaml =
        "monitors: {m: {}}\nhttp: {readTokenFile: '%s', writeTokenFile: '%s', clusterTokenFile: '%s'}"
            .formatted(
                Files.writeString(folder.resolve("r"), READ),
                Files.writeString(folder.resolve("w"), WRITE),
                Files.writeString(folder.resolve("c"), CLUSTER));
    Settings settings = Settings.parse(TestBroker.isolated(yaml, "threads: 1"), "test");
    try (Service one = TestBroker.serve(settings, folder.resolve("one"));
        Service two = TestBroker.serve(settings, folder.resolve("two"))) {
      String body =
          IntStream.range(0, PIXELS)
              .mapToObj(
                  "{\"pixel\":\"p%1$d\",\"time\":\"2020-01-01\",\"lon\":%1$d,\"lat\":1,\"bands\":{\"ndvi\":0.5}}"
                      ::formatted)
              .collect(Collectors.joining("\n"));
      assertThat(new Api(one.url(), null).post("application/json", body).statusCode())
          .isEqualTo(401);
      assertThat(new Api(one.url(), READ).post("application/json", body).statusCode())
          .isEqualTo(403);
      assertThat(new Api(one.url(), READ).withdraw("{\"date\": \"2020-01-01\"}").statusCode())
          .isEqualTo(403);
      assertThat(new Api(one.url(), WRITE).post("application/json", body).statusCode())
          .isEqualTo(202);

      await()
          .atMost(Duration.ofMinutes(3))
          .pollInterval(Duration.ofSeconds(1))
          .untilAsserted(
              () -> {
                for (Service instance : List.of(one, two)) {
                  Api api = new Api(instance.url(), READ);
                  int own = 0;
                  for (int p = 0; p < PIXELS; p++) {
                    assertThat(
                            api.json("/api/v1/pixels/m/p" + p).at("/detectors/0/reason").asText())
                        .contains("has 1 valid");
                    assertThat(
                            api.json("/api/v1/pixels/m?lat=1.001&lon=" + p).get("pixel").asText())
                        .isEqualTo("p" + p);
                    own +=
                        new Api(instance.url(), CLUSTER)
                                    .get("/internal/v1/pixels/m?id=p" + p)
                                    .statusCode()
                                == 200
                            ? 1
                            : 0;
                  }
                  assertThat(own).as("each holds only some").isBetween(1, PIXELS - 1);
                }
              });

      for (String path :
          List.of(
              "/api/v1/pixels/m/p1",
              "/features/collections/alerts/items",
              "/api/v1/events",
              "/metrics")) {
        assertThat(new Api(two.url(), null).get(path).statusCode()).as(path).isEqualTo(401);
        assertThat(new Api(two.url(), READ + "x").get(path).statusCode()).as(path).isEqualTo(401);
        assertThat(new Api(two.url(), WRITE).get(path).statusCode()).as(path).isEqualTo(403);
      }
      assertThat(new Api(two.url(), READ).get("/internal/v1/pixels/m?id=p1").statusCode())
          .isEqualTo(403);
      assertThat(new Api(two.url(), null).get("/health/live").statusCode()).isEqualTo(200);
    }
  }
}

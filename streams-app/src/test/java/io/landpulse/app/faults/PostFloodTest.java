package io.landpulse.app.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.landpulse.app.testing.Clearings;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real process with its built-in broker and a heap of 256 MB. */
@Tag("slow")
class PostFloodTest {
  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  @Test
  void sixteenPostsOfFourMegabytesAreTakenOrToldToComeBack(@TempDir Path folder) throws Exception {
    Path log = folder.resolve("serve.log");
    Process service =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-XX:+UseParallelGC",
                "-XX:TieredStopAtLevel=1",
                "-Djava.io.tmpdir=" + folder,
                "-cp",
                System.getProperty("java.class.path"),
                Child.class.getName(),
                "serve",
                "--config=" + Files.writeString(folder.resolve("s.yaml"), Clearings.SETTINGS),
                "--data-dir=" + folder.resolve("data"),
                "--port=0",
                "--broker-port=0")
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      await().atMost(Duration.ofMinutes(3)).until(() -> Files.readString(log).contains("Ready."));
      Matcher url = Pattern.compile("HTTP at (\\S+),").matcher(Files.readString(log));
      assertThat(url.find()).isTrue();
      StringBuilder body = new StringBuilder();
      for (int i = 0; body.length() < (4 << 20) - 100; i++) {
        body.append(
            "{\"pixel\":\"%d\",\"time\":\"2020-01-01\",\"bands\":{\"ndvi\":0.8}}\n".formatted(i));
      }
      HttpRequest post =
          HttpRequest.newBuilder(URI.create(url.group(1) + "/api/v1/observations"))
              .header("Content-Type", "application/x-ndjson")
              .timeout(Duration.ofMinutes(3))
              .POST(HttpRequest.BodyPublishers.ofString(body.toString()))
              .build();
      List<CompletableFuture<HttpResponse<String>>> posts =
          Stream.generate(() -> http.sendAsync(post, HttpResponse.BodyHandlers.ofString()))
              .limit(16)
              .toList();
      List<HttpResponse<String>> answers = posts.stream().map(CompletableFuture::join).toList();

      assertThat(answers).extracting(HttpResponse::statusCode).containsOnly(202, 503);
      assertThat(answers)
          .filteredOn(answer -> answer.statusCode() == 503)
          .allMatch(answer -> answer.headers().firstValue("Retry-After").isPresent());
      assertThat(http.send(post, HttpResponse.BodyHandlers.ofString()).statusCode()).isEqualTo(202);
      HttpRequest ready =
          HttpRequest.newBuilder(URI.create(url.group(1) + "/health/ready")).build();
      assertThat(http.send(ready, HttpResponse.BodyHandlers.ofString()).statusCode())
          .isEqualTo(200);
      assertThat(Files.readString(log)).doesNotContain("heap", "OutOfMemory");
    } finally {
      service.destroyForcibly().waitFor();
    }
  }
}

package io.landpulse.app.stream.topology;

import static io.landpulse.app.stream.topology.Driver.TOPICS;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.topics.HeaderNames;
import io.landpulse.app.testing.Clearings;
import io.landpulse.app.testing.Run;
import io.landpulse.schemas.Limits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LimitsTest {
  private record Excess(String row, int limit, String event) {}

  @TempDir Path directory;

  private static String bands(int count, String pattern) {
    return IntStream.range(0, count).mapToObj(pattern::formatted).collect(joining(","));
  }

  @Test
  void anEventPastAStatedLimitIsRefusedWithoutReadingOn() throws IOException {
    // None is valid JSON to its end, so a parser that read on would call it malformed.
    List<Excess> all =
        List.of(
            new Excess("Size of an event", Limits.OBSERVATION_BYTES, "?".repeat(800_000)),
            new Excess(
                "Nesting, unknown fields included", Limits.NESTING, "{'x': " + "[".repeat(60_000)),
            new Excess("Bands in an event", Limits.BANDS, "{'bands': {" + bands(4000, "'b%d': 1")),
            new Excess(
                "Length of `pixel`",
                Limits.PIXEL_ID_LENGTH,
                "{'pixel': '" + "a".repeat(60_000) + "', ?"),
            new Excess(
                "Length of a monitor's or band's name",
                Limits.NAME_LENGTH,
                "{'monitor': '" + "a".repeat(60_000) + "', ?"));
    String page =
        Files.readString(
            Path.of(System.getProperty("landpulse.root", ".."), "docs/reference/events.md"));
    try (Driver driver = new Driver(Settings.parse(Clearings.SETTINGS, "test"), 1, directory)) {
      for (Excess excess : all) {
        assertThat(page)
            .contains(String.format(Locale.ROOT, "| %s | %,d", excess.row(), excess.limit()));
        driver.send(excess.event());
        var headers = driver.read(TOPICS.deadLetters()).get(0).headers();
        assertThat(HeaderNames.text(headers, HeaderNames.REASON))
            .as(excess.row())
            .isEqualTo("too-large");
        assertThat(HeaderNames.text(headers, HeaderNames.MESSAGE)).contains(" " + excess.limit());
      }
    }
  }

  @Test
  void settingsThatWouldNeedARecordOverAMegabyteAreRefusedAtStart() throws IOException {
    String yaml =
        Clearings.SETTINGS + "    blockSize: 128\n    keepBands: [" + bands(13, "b%d") + "]";
    Path config = Files.writeString(directory.resolve("large.yaml"), yaml);
    Path data = directory.resolve("data");
    Run run =
        Run.of("serve", "--config", config, "--data-dir", data, "--port", 0, "--broker-port", 0);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("large.yaml:8", "with 16 bands could exceed", "use at most 124");
    assertThat(data).doesNotExist();
  }
}

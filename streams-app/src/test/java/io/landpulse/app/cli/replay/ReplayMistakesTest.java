package io.landpulse.app.cli.replay;

import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.app.testing.Clearings;
import io.landpulse.app.testing.Run;
import io.landpulse.readers.testing.Shared;
import io.landpulse.schemas.Observation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Conflicts and withdrawals in the files that {@code replay} reads. */
class ReplayMistakesTest {
  @TempDir Path folder;

  @Test
  void conflictsAreCountedAndNamedInEitherOrder() throws IOException {
    Path given = Shared.path("cases/conflicting-duplicates/series.csv");
    List<String> lines = new ArrayList<>(Files.readAllLines(given));
    Collections.reverse(lines.subList(1, lines.size()));
    for (Path table : List.of(given, Files.write(folder.resolve("reversed.csv"), lines))) {
      Run run = Run.of("replay", "--config", given.resolveSibling("settings.yaml"), table);
      assertThat(run.status()).isZero();
      assertThat(run.err()).contains("2 conflicts", "--correct").doesNotContain("changed nothing");
    }
  }

  @Test
  void withdrawnRowsCountAsNeverSentInEitherOrder() throws IOException {
    List<Observation> all = Clearings.observations(1);
    Path config = Files.writeString(folder.resolve("s.yaml"), Clearings.SETTINGS);
    Path values = Files.writeString(folder.resolve("all.csv"), Clearings.csv(all));
    Path fewer = Files.writeString(folder.resolve("fewer.csv"), Clearings.csv(all.subList(0, 74)));
    Path withdrawals =
        Files.writeString(
            folder.resolve("withdrawn.jsonl"),
            all.subList(74, all.size()).stream()
                .map(
                    o ->
                        "{\"pixel\": \"p0\", \"time\": \"%s\", \"withdrawn\": true}\n"
                            .formatted(o.time()))
                .collect(Collectors.joining()));
    String expected = Run.of("replay", "--config", config, fewer).out();
    assertThat(expected)
        .isNotEmpty()
        .isNotEqualTo(Run.of("replay", "--config", config, values).out());
    assertThat(Run.of("replay", "--config", config, values, withdrawals).out()).isEqualTo(expected);
    Run first = Run.of("replay", "--config", config, withdrawals, values);
    assertThat(first.out()).isEqualTo(expected);
    assertThat(first.err()).contains("40 withdrawals");
  }
}

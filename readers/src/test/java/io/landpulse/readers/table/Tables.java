package io.landpulse.readers.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.landpulse.model.failure.Failure;
import io.landpulse.model.settings.Options;
import io.landpulse.schemas.Observation;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.GZIPOutputStream;

/** Reads tables from memory, as standard input, for a monitor "m" that wants ndvi. */
final class Tables {
  static final List<Observation> CLEAN =
      List.of(row("Forêt", "2000-02-18", 0.25), row("b", "2000-03-05", -0.5));

  private Tables() {}

  /** All that a pass gave. */
  record Result(List<Observation> rows, List<Long> lines, TableSummary summary) {
    List<String> dates() {
      return rows.stream().map(row -> row.time().toString()).toList();
    }

    List<String> pixels() {
      return rows.stream().map(Observation::pixel).toList();
    }

    List<Double> ndvi() {
      return rows.stream().map(row -> row.bands().get("ndvi")).toList();
    }

    String warnings() {
      return String.join("\n", summary.warnings());
    }
  }

  static Observation row(String pixel, String date, double ndvi) {
    return Observation.of("m", pixel, LocalDate.parse(date), Map.of("ndvi", ndvi));
  }

  static Result read(String text) {
    return read(text, Map.of());
  }

  static Result read(String text, Map<String, ?> input) {
    return read(text.getBytes(UTF_8), input);
  }

  static Result read(byte[] bytes, Map<String, ?> input) {
    List<Observation> rows = new ArrayList<>();
    List<Long> lines = new ArrayList<>();
    TableSource source = TableSource.of(Path.of("-"), new ByteArrayInputStream(bytes));
    try (Table table =
        Table.open(source, "m", Set.of("ndvi"), TableSettings.read(Options.of(input)))) {
      TableSummary summary =
          table.read(
              (observation, line) -> {
                rows.add(observation);
                lines.add(line);
              });
      return new Result(rows, lines, summary);
    }
  }

  static String refusal(String text) {
    return refusal(text, Map.of());
  }

  static String refusal(String text, Map<String, ?> input) {
    return refusal(text.getBytes(UTF_8), input);
  }

  static String refusal(byte[] bytes, Map<String, ?> input) {
    Failure failure = catchThrowableOfType(Failure.class, () -> read(bytes, input));
    assertThat(failure).as("a refusal").isNotNull();
    assertThat(failure.exitStatus()).isEqualTo(2);
    assertThat(failure.getMessage()).startsWith("standard input").doesNotContain("\n");
    return failure.getMessage();
  }

  static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }
}

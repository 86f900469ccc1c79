package io.landpulse.readers.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.landpulse.readers.testing.Shared;
import io.landpulse.schemas.Observation;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TableReaderTest {
  private static final String SERIES = "time,ndvi\n2000-01-01,0.5\n";

  @TempDir Path folder;

  private static Table open(Path file) {
    return TableReader.open(file, "m", Set.of("ndvi", "nir"), TableSettings.defaults());
  }

  @Test
  void aSeriesIsNamedAfterItsFile() throws IOException {
    Path file = Files.write(folder.resolve("north.v2.csv.gz"), Tables.gzip(SERIES.getBytes(UTF_8)));
    List<Observation> rows = new ArrayList<>();
    TableReader.read(file, "m", Set.of("ndvi"), TableSettings.defaults(), (o, line) -> rows.add(o));
    assertThat(rows).containsExactly(Tables.row("north.v2", "2000-01-01", 0.5));
  }

  @Test
  void checkFindsAnErrorOnTheLastLine() throws IOException {
    Path file = Files.writeString(folder.resolve("t.csv"), SERIES.repeat(5000) + "2000-01-02,x");
    try (Table table = open(file)) {
      assertThatThrownBy(table::check).hasMessageStartingWith(file + ", line 10001: 'x'");
    }
  }

  @Test
  void standardInputCanBeCheckedAndThenRead() {
    TableSource source =
        TableSource.of(Path.of("-"), new ByteArrayInputStream(SERIES.getBytes(UTF_8)));
    try (Table table = Table.open(source, "m", Set.of("ndvi"), TableSettings.defaults())) {
      assertThat(table.check().rows()).isEqualTo(1);
      assertThat(table.read((observation, line) -> {}).rows()).isEqualTo(1);
    }
    assertThatThrownBy(source::open)
        .as("the temporary copy is gone")
        .isInstanceOf(IOException.class);
  }

  @Test
  void namesAFileThatIsNotThere() {
    assertThatThrownBy(() -> open(folder.resolve("no.csv"))).hasMessageEndingWith("no such file");
    assertThatThrownBy(() -> open(folder)).hasMessageContaining("is a folder");
  }

  @Test
  void theSinksOwnErrorsComeThrough() throws IOException {
    RuntimeException error = new UncheckedIOException(new IOException("disk full"));
    try (Table table = open(Files.writeString(folder.resolve("t.csv"), SERIES))) {
      assertThatThrownBy(
              () ->
                  table.read(
                      (observation, line) -> {
                        throw error;
                      }))
          .isSameAs(error);
    }
  }

  @Test
  void readsTheRealSentinel2TableWithProgress() {
    Set<String> dates = new HashSet<>();
    List<Long> progress = new ArrayList<>();
    try (Table table = open(Shared.path("data/sentinel2-clearcut/pixels.csv.gz"))) {
      TableSummary summary =
          table.read(
              new TableReader.Sink() {
                @Override
                public void accept(Observation observation, long line) {
                  dates.add(observation.time().toString());
                }

                @Override
                public void progress(long bytes, long total) {
                  progress.add(bytes);
                }
              });
      assertThat(summary.rows()).isEqualTo(110_868);
      assertThat(summary.bands()).containsExactlyInAnyOrder("red", "nir", "swir1", "swir2");
      assertThat(summary.warnings()).isEmpty();
      assertThat(dates).contains("2015-12-30");
      assertThat(progress).isSorted().endsWith(table.size());
      assertThat(progress.get(0)).isLessThan(table.size() / 2);
    }
  }
}

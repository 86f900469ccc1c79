package io.landpulse.readers.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.landpulse.readers.scene.BlockSink;
import io.landpulse.readers.scene.Tiff;
import io.landpulse.readers.table.TableSummary;
import io.landpulse.readers.testing.TestSettings;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.Observation;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InputReaderTest implements ObservationSink, BlockSink {
  @TempDir Path folder;
  private final List<String> calls = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final StringWriter err = new StringWriter();

  @Override
  public void accept(Observation observation, String table, long line) {
    calls.add(Path.of(table).getFileName() + ":" + line + " " + observation.time());
  }

  @Override
  public void endTable(String table, TableSummary summary) {
    calls.add("end of " + summary.rows());
    warnings.addAll(summary.warnings());
  }

  @Override
  public void accept(Block block) {
    calls.add("block " + block.time());
  }

  @Override
  public void flush() {
    calls.add("flush");
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  @Test
  void tablesComeOneAfterAnotherAndShareOneProgress() throws IOException {
    Path a = write("a.csv", "time,ndvi,nbr\n2020-02-01,0.8,0.6\n2020-01-01,0.7,0.5\n");
    Path b = write("b.csv", "time,ndvi\n2020-03-01,0.6\n");
    List<Long> progress = new ArrayList<>();
    try (InputFiles files =
            InputFiles.open(List.of(a, b), TestSettings.watching("ndvi, nbr"), null);
        InputReader input = new InputReader(files, new PrintWriter(err))) {
      input.readTables(this, progress::add);
      input.readScenes("Reading", this);
    }
    assertThat(calls)
        .containsExactly(
            "a.csv:2 2020-02-01",
            "a.csv:3 2020-01-01",
            "end of 2",
            "b.csv:2 2020-03-01",
            "end of 1");
    assertThat(progress).containsExactly(Files.size(a), Files.size(a) + Files.size(b));
    assertThat(warnings).singleElement().asString().contains("b.csv lacks nbr");
  }

  @Test
  void scenesComeOldestFirstAndABrokenOneFailsOnlyAtTheEnd() throws IOException {
    Tiff.of(20, 2, 1).write(folder.resolve("a.tif"), 1);
    Path list =
        write(
            "list.csv",
            """
            time,band,file
            2020-03-01,ndvi,a.tif
            2020-02-01,ndvi,absent.tif
            2020-01-01,ndvi,a.tif
            """);
    try (InputFiles files = InputFiles.open(List.of(list), TestSettings.watching("ndvi"), null);
        InputReader input = new InputReader(files, new PrintWriter(err))) {
      input.readScenes("Reading", this);
      assertThat(calls).containsExactly("block 2020-01-01", "block 2020-03-01", "flush");
      assertThat(err.toString()).contains("skipped the scene of 2020-02-01");
      assertThatThrownBy(input::requireNoneBroken).hasMessageContaining("skipped 1 of 3 scenes");
    }
  }
}

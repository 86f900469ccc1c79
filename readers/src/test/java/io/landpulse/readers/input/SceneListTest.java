package io.landpulse.readers.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.landpulse.readers.fetch.FileLocations;
import io.landpulse.readers.scene.Tiff;
import io.landpulse.readers.testing.TestSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** How the rows of a list become scenes. */
class SceneListTest {
  private static final Tiff WEST = Tiff.of(20, 2, 1);
  private static final Tiff EAST = WEST.moved(20, 0);

  @TempDir Path folder;

  private Path text(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private void tiff(Tiff tiff, String name, double... values) throws IOException {
    tiff.write(folder.resolve(name), values);
  }

  private List<String> scenes(String list) throws IOException {
    List<Path> paths = List.of(text("list.csv", list));
    try (InputFiles inputs = InputFiles.open(paths, TestSettings.watching("ndvi", ""), null)) {
      return inputs.scenes().stream()
          .map(
              scene ->
                  scene.revision()
                      + " "
                      + new TreeMap<>(scene.bands())
                          .values().stream()
                              .map(a -> FileLocations.fileName(a.location()))
                              .toList())
          .toList();
    }
  }

  @Test
  void sortsTheFilesOfOneDateIntoScenes() throws IOException {
    for (String name : List.of("r", "n", "s", "r2", "n2", "s2")) {
      tiff(WEST, name, 1);
    }
    tiff(EAST, "re", 1);
    tiff(EAST, "ne", 1);
    tiff(Tiff.of(20, 3, 1), "wide", 1);
    assertThat(dated("red,r,0", "red,r2,0", "nir,n,0", "nir,n2,0", "nir,n2,0", "blue,b,0"))
        .as("two passes pair up in order")
        .containsExactly("0 [n, r]", "0 [n2, r2]");
    assertThat(dated("nir,n2,1", "red,r,0", "nir,n,0", "scl,s,0"))
        .as("one band was reprocessed")
        .containsExactly("0 [n, r, s]", "1 [n2, r, s]");
    assertThat(dated("red,r,0", "red,re,0", "nir,ne,0", "nir,n,0", "scl,wide,0"))
        .as("one mask covers two tiles")
        .containsExactly("0 [n, r, wide]", "0 [ne, re, wide]");
    assertThat(dated("red,absent,0", "red,r,0", "nir,n,0", "nir,ne,0"))
        .as("a missing file spoils its own tile alone")
        .containsExactly("0 [n, r]", "0 [ne, absent]");
  }

  private List<String> dated(String... rows) throws IOException {
    return scenes("time,band,file,revision\n2022-02-01," + String.join("\n2022-02-01,", rows));
  }

  @Test
  void readsAListAsASpreadsheetSavesItOldestFirst() throws IOException {
    String rows = "13.02.2022;NDVI;https://example.org/b b.tif?x=1\r\n01.02.2022; ndvi ;sub\\a.tif";
    assertThat(scenes("\uFEFFDate;Band;File\r\n" + rows))
        .containsExactly("0 [a.tif]", "0 [b b.tif]");
  }

  @Test
  void refusesAListThatCannotBeMeant() {
    assertThatThrownBy(() -> dated("red,a.tif,0", "nir,a.tif,0"))
        .hasMessageContaining("line 3: nir has the same file as red on line 2");
    assertThatThrownBy(() -> dated("B4,a.tif,0", "B8,b.tif,0"))
        .hasMessageContaining("it has b4, b8, but the detectors need ndvi", "input.columns");
    assertThatThrownBy(() -> scenes("time,file\n2022-02-01,a.tif"))
        .hasMessageContaining("a list of scenes needs the columns time, band and file");
    assertThatThrownBy(() -> dated("ndvi,s3://bucket/a.tif,0")).hasMessageContaining("https URL");
    assertThatThrownBy(() -> dated("ndvi,,0"))
        .hasMessageContaining("line 2: the row has no 'file'");
  }
}

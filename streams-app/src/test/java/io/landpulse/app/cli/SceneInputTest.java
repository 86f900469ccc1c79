package io.landpulse.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.landpulse.app.testing.Run;
import io.landpulse.readers.raster.Raster.SampleType;
import io.landpulse.readers.scene.Tiff;
import io.landpulse.readers.testing.GdalTools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Lists of scenes and stacks, as {@code replay} takes them. */
class SceneInputTest {
  private static final Tiff WEST = Tiff.of(20, 2, 1);
  private static final Tiff EAST = WEST.moved(20, 0);

  @TempDir Path folder;

  private Path text(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private void tiff(Tiff tiff, String name, double... values) throws IOException {
    tiff.write(folder.resolve(name), values);
  }

  private Run replay(String keys, Object... more) throws IOException {
    Path config =
        text(
            "settings.yaml",
            """
            monitors: {m: {monitorFrom: 2022-01-01, %s
              detectors: {d: {method: bfast, band: ndvi, harmonics: 1, history: all, minHistoryDays: 365}}}}
            """
                .formatted(keys));
    Stream<Object> start =
        Stream.of(
            "replay",
            "--config",
            config,
            "--trace",
            folder.resolve("trace.csv"),
            "--report",
            folder.resolve("report.csv"));
    return Run.of(Stream.concat(start, Stream.of(more)).toArray());
  }

  /** Two years in which red is 400 and NIR 3600, in three pixels. */
  private String history(String header, String more) throws IOException {
    Tiff both = Tiff.of(20, 3, 1);
    tiff(both, "red.tif", 400);
    tiff(both, "nir.tif", 3600);
    tiff(both, "scl.tif", 4);
    StringBuilder list = new StringBuilder(header + "\n");
    for (int month = 0; month < 24; month++) {
      for (String band : List.of("red", "nir", "scl")) {
        list.append(
            "%s,%s,%2$s.tif%s\n".formatted(LocalDate.of(2020, 1, 5).plusMonths(month), band, more));
      }
    }
    return list.toString();
  }

  private List<Double> traced() throws IOException {
    return Files.readAllLines(folder.resolve("trace.csv")).stream()
        .skip(1)
        .map(row -> Double.valueOf(row.split(",", -1)[5]))
        .toList();
  }

  @Test
  void ndviStaysTheSameAcrossAChangeOfBaseline() throws IOException {
    tiff(WEST, "r4.tif", 1400);
    tiff(WEST, "n4.tif", 4600);
    String list =
        history("time,band,file,offset", ",")
            + "2022-02-01,red,r4.tif,-0.1\n2022-02-01,nir,n4.tif,-0.1\n2022-02-01,scl,scl.tif,\n";
    Run run = replay("input: {scale: 0.0001},", text("list.csv", list));
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.out()).isEmpty();
    assertThat(traced()).hasSize(2).allSatisfy(v -> assertThat(v).isCloseTo(0.8, within(1e-6)));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void onePassInTwoTilesIsOneObservationTheValidOne(boolean reversed) throws IOException {
    tiff(WEST, "rw.tif", 400, 6000);
    tiff(WEST, "nw.tif", 3600, 6000);
    tiff(WEST, "sw.tif", 4, 9);
    tiff(EAST, "re.tif", 400);
    tiff(EAST, "ne.tif", 3600);
    tiff(EAST, "se.tif", 4);
    List<String> rows =
        new ArrayList<>(List.of("red,rw", "red,re", "nir,ne", "nir,nw", "scl,sw", "scl,se"));
    StringBuilder list = new StringBuilder(history("time,band,file", ""));
    for (int i = 0; i < rows.size(); i++) {
      list.append("2022-02-01,").append(rows.get(reversed ? 5 - i : i)).append(".tif\n");
    }
    Run run = replay("input: {scale: 0.0001},", text("list.csv", list.toString()));
    assertThat(run.err()).contains("from 26 scenes", "1 not observed: masked", "3 pixels");
    assertThat(traced()).hasSize(3).allSatisfy(v -> assertThat(v).isCloseTo(0.8, within(1e-6)));
  }

  @Test
  void aBrokenSceneIsNamedAndSkippedAndShowsInTheStatus() throws IOException {
    text("page.tif", "<html>Not found</html>");
    String list =
        history("time,band,file", "")
            + "2022-02-01,red,page.tif\n2022-02-01,nir,nir.tif\n2022-02-01,scl,scl.tif\n"
            + "2022-02-06,red,red.tif\n2022-02-06,nir,nir.tif\n"
            + "2022-02-11,red,red.tif\n2022-02-11,nir,nir.tif\n2022-02-11,scl,scl.tif\n";
    Run run = replay("input: {scale: 0.0001},", text("list.csv", list));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err())
        .containsPattern("skipped the scene of 2022-02-01 \\(.*list.csv, line 74\\): .*page.tif")
        .containsPattern("skipped the scene of 2022-02-06 .* lacks the mask")
        .contains("skipped 2 of 27 scenes");
    assertThat(traced()).hasSize(3);
  }

  @Test
  void pixelsThatWereNeverSeenOrAreNotForestAreStillReported() throws IOException {
    String list = history("time,band,file", "");
    tiff(Tiff.of(20, 3, 1), "scl.tif", 9);
    tiff(Tiff.of(20, 3, 1), "cover.tif", 1, 1, 2);
    Run run = replay("input: {landCover: {file: cover.tif, keep: 1}},", text("list.csv", list));
    assertThat(run.err()).contains("48 not observed: masked", "24 left out by input.landCover");
    assertThat(Files.readAllLines(folder.resolve("report.csv")).subList(1, 4))
        .satisfiesExactly(
            row ->
                assertThat(row).contains("e32631_20_32000_-256000,640010.0,5119990.0,collecting"),
            row -> assertThat(row).contains("e32631_20_32001_-256000", "collecting"),
            row -> assertThat(row).contains("excluded,the land-cover mask"));
  }

  @Test
  void aStackTakesItsBandFromItsDescriptionsOrTheSettings() throws IOException {
    assertThat(replay("", stack("X2001.01.17")).err())
        .contains("from 1 scene", "ndvi 8000 is outside the valid range", "input.scale: 0.0001");
    assertThat(replay("", stack("2001_01_17_EVI")).err()).contains("it has evi, but the detectors");
    assertThat(replay("input: {band: ndvi},", stack("2001_01_17_EVI")).status()).isZero();
    assertThat(replay("", stack("Band 1")).err())
        .contains("band 1 has the description 'Band 1', but a stack needs a date");
  }

  @Test
  void anEarthEngineStackOfSeveralBandsIsReadByItsNames() throws IOException {
    GdalTools.require();
    StringBuilder layers = new StringBuilder();
    for (String date : List.of("20220206", "20220201")) {
      for (String band : List.of("B2", "B4", "B8", "SCL")) {
        tiff(WEST, band + ".tif", 4, 9);
        layers.append(
            """
            <VRTRasterBand dataType="UInt16"><Description>%sT104441_T31UFQ_%s</Description>
            <SimpleSource><SourceFilename>%s.tif</SourceFilename></SimpleSource></VRTRasterBand>
            """
                .formatted(date, band, folder.resolve(band)));
      }
    }
    String vrt =
        """
        <VRTDataset rasterXSize="2" rasterYSize="1"><SRS>EPSG:32631</SRS>
        <GeoTransform>640000, 20, 0, 5120000, 0, -20</GeoTransform>%s</VRTDataset>
        """;
    Path stack = folder.resolve("stack.tif");
    GdalTools.run("gdal_translate", text("stack.vrt", vrt.formatted(layers)), stack);
    assertThat(replay("", stack).err()).contains("it has scl, but the detectors", "input.columns");
    assertThat(replay("input: {band: ndvi},", stack).err()).contains("two bands of one date");
    assertThat(replay("input: {scale: 0.01, columns: {red: B4, nir: B8}},", stack).err())
        .contains("from 2 scenes", "2 with a value", "2 not observed: masked");
  }

  private Path stack(String description) throws IOException {
    return Tiff.write(
        WEST.writer(SampleType.INT16).description(description),
        folder.resolve("stack"),
        (x, y) -> 8000);
  }

  @Test
  void anAreaThatWouldDoNothingIsNotPassedOver() throws IOException {
    Path table = text("pixels.csv", "time,ndvi\n2020-01-01,0.8\n");
    assertThat(replay("", "--bbox", "1,2,3,4", table).err()).contains("is a table of pixels");
    assertThat(replay("", "--bbox", "1,2,3", table).err()).contains("west, south, east and north");
    assertThat(replay("", "--bbox", "-46.3, 4.8, -46.2, 4.9", stack("2001-01-17")).err())
        .contains("no scene touches the area");
  }
}

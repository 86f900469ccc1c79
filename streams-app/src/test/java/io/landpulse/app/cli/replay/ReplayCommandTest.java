package io.landpulse.app.cli.replay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.landpulse.app.cli.Main;
import io.landpulse.app.testing.Csv;
import io.landpulse.app.testing.Run;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.AlertJson;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReplayCommandTest {
  private static final String SETTINGS =
      """
      monitors:
        forest:
          monitorFrom: 2018-01-01
          refit: never
          input: {nodata: -9999}
          detectors:
            mosum: {method: bfast, band: ndvi, history: all}
            kalman: {method: kalman, bands: [ndvi], direction: decrease}
      """;
  private static final LocalDate START = LocalDate.of(2015, 1, 1);
  private static final int STEADY = 80;
  private static final int LOW = 10;

  @TempDir Path folder;
  private Path config;
  private Path input;
  private Path report;
  private Path trace;

  @BeforeEach
  void name() throws IOException {
    config = Files.writeString(folder.resolve("settings.yaml"), SETTINGS);
    input = folder.resolve("in.csv");
    report = folder.resolve("report.csv");
    trace = folder.resolve("trace.csv");
  }

  @Test
  void printsAlertsAndWritesTheReportAndTrace() throws Exception {
    Run run = replay(series("cut"));

    Alert last =
        AlertJson.read(run.out().lines().reduce((a, b) -> b).orElseThrow().getBytes(UTF_8));
    assertThat(last.status()).isEqualTo(Alert.Status.CONFIRMED);
    assertThat(last.confirmed()).isAfterOrEqualTo(START.plusDays(16L * STEADY));
    assertThat(Files.readAllLines(report).get(0))
        .isEqualTo(
            "monitor,detector,pixel,x,y,state,reason,historyStart,historyEnd,historyCount,sigma,"
                + "breakTime,magnitude,score,scoreTime,kind,leastLoss");
    assertThat(Csv.rows(report))
        .hasSize(2)
        .filteredOn(row -> row.get("detector").equals(last.detector()))
        .singleElement()
        .satisfies(
            row ->
                assertThat(row)
                    .containsEntry("state", "disturbed")
                    .containsEntry("x", "")
                    .containsEntry("historyCount", "69")
                    .containsEntry("breakTime", String.valueOf(last.confirmed())));
    assertThat(Files.readAllLines(trace))
        .startsWith(
            "monitor,detector,pixel,time,band,value,prediction,variance,edited,statistic,threshold")
        .hasSize(1 + 2 * (STEADY + LOW - 69));
    assertThat(run.err())
        .contains("Read 90 observations from 1 file", "1 with a confirmed alert", "1 disturbed")
        .doesNotContain("warning");
  }

  @Test
  void theOutputDoesNotDependOnTheOrderOfRows() throws IOException {
    List<String> rows = manyPixels(60);
    Run sorted = replay(rows);
    String files = Files.readString(report) + Files.readString(trace);
    Collections.shuffle(rows, new Random(1));
    assertThat(replay(rows)).isEqualTo(sorted);
    assertThat(Files.readString(report) + Files.readString(trace)).isEqualTo(files);
    assertThat(Csv.rows(report)).hasSize(120);
  }

  @Test
  void aFileTimesTenThousandNamesTheScale() throws IOException {
    Run run = replay(series("a", value -> String.valueOf(Math.round(value * 10_000))));
    assertThat(run.out()).isEmpty();
    assertThat(run.err())
        .contains(
            "90 outside the valid range",
            "in.csv, line 2: ",
            "input.scale",
            "no pixel is monitored");
  }

  @Test
  void oneValueOf8000RaisesNoAlert() throws IOException {
    List<String> rows = series("a", value -> "0.8");
    rows.add("a,2019-06-01,8000");
    Run run = replay(rows);
    assertThat(run.out()).isEmpty();
    assertThat(run.err())
        .contains("1 outside the valid range", "in.csv, line 92: ", "8000", "input.scale")
        .doesNotContain("no pixel");
  }

  @Test
  void tooLittleHistorySaysWhatWasFoundAndWhatIsNeeded() throws IOException {
    Run run = replay(List.of("a,2017-12-01,0.8", "a,2017-12-17,0.8", "a,2018-01-02,0.8"));
    assertThat(run.err())
        .containsPattern("1 collecting, .*pixel a: .*has 3 valid .* needs \\d+")
        .contains("warning: no pixel is monitored");
    assertThat(Csv.rows(report))
        .hasSize(2)
        .allSatisfy(row -> assertThat(row.get("reason")).contains("needs"));
  }

  @Test
  void everyValueMissingIsCountedByReason() throws IOException {
    Run run = replay(series("a", value -> value > 0.5 ? "-9999" : "NA"));
    assertThat(run.err())
        .contains("Values dropped: 90", "80 equal to input.nodata", "10 empty or NA")
        .contains("has 0 valid", "no pixel is monitored");
  }

  @Test
  void namesABandThatADetectorLacks() throws IOException {
    Files.writeString(config, SETTINGS.replace("[ndvi]", "[swir1]"));
    assertThat(replay(series("a")).err())
        .contains("in.csv lacks swir1", "detector kalman (kalman) monitors no pixel")
        .doesNotContain("no pixel is monitored");
  }

  @Test
  void refusesAFutureRowAndProcessesTheRest() throws IOException {
    LocalDate today = LocalDate.now(ZoneOffset.UTC);
    List<String> rows = series("a");
    rows.add("b," + today.plusDays(2) + ",0.8");
    String alerts = replay(rows).out();
    rows.add("a," + today.plusDays(4) + ",0.8");
    rows.add(rows.get(0));
    write(rows);
    Run run = Run.of("replay", "--config", config, "--trace", trace, input);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEqualTo(alerts);
    assertThat(run.err())
        .contains(" 1 refused: dated in the future", "in.csv, line 93: ", " 1 repeated");
    assertThat(Files.readString(trace)).doesNotContain(today.plusDays(4).toString());
  }

  @Test
  void pixelNamesStayTextInASpreadsheet() throws IOException {
    List<String> rows = new ArrayList<>();
    for (String pixel : List.of("=1+1", "@A1", "+A1", "-A1", "-12.5", "\"a,\"\"b\"\"\"")) {
      rows.addAll(series(pixel));
    }
    assertThat(replay(rows).out()).contains("\"pixel\":\"=1+1\"");
    for (Path file : List.of(report, trace)) {
      assertThat(Csv.rows(file))
          .extracting((Map<String, String> row) -> row.get("pixel"))
          .containsOnly("'=1+1", "'@A1", "'+A1", "'-A1", "-12.5", "a,\"b\"");
    }
  }

  @Test
  void checksOutputPathsBeforeReading() throws IOException {
    Files.writeString(input, "not a table");
    Path link = Files.createSymbolicLink(folder.resolve("link.csv"), input);
    Map.of(
            folder.resolve("absent/report.csv"),
            "there is no folder",
            folder,
            "is a folder",
            Path.of("-"),
            "stdout carries the main result",
            link,
            "already uses",
            config,
            "already uses",
            folder.resolve("./report.csv"),
            "already uses")
        .forEach(
            (path, problem) -> {
              Run run =
                  Run.of("replay", "--config", config, "--report", report, "--trace", path, input);
              assertThat(run.status()).isEqualTo(2);
              assertThat(run.err()).contains("--trace", problem).hasLineCount(1);
            });
    assertThat(input).hasContent("not a table");
    assertThat(report).doesNotExist();
  }

  @Test
  void badInputLeavesTheLastReportAsItWas() throws IOException {
    Files.writeString(report, "last run");
    Files.writeString(input, "pixel,time,ndvi\na,2018-01-01,0.8\na,soon,0.8\n");
    Run run = Run.of("replay", "--config", config, "--report", report, input);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains("in.csv, line 3", "soon");
    assertThat(report).hasContent("last run");
  }

  @Test
  void aClosedPipeIsQuietAndCutsNoReportShort() throws Exception {
    write(manyPixels(20));
    Process alone = process().start();
    alone.getInputStream().close();
    assertThat(alone.getErrorStream().readAllBytes()).asString(UTF_8).isEmpty();
    assertThat(alone.waitFor()).isZero();

    Process reporting = process("--report", report.toString()).start();
    reporting.getInputStream().close();
    assertThat(reporting.waitFor()).isZero();
    assertThat(Csv.rows(report)).hasSize(40);
  }

  @Test
  void stdoutIsUtf8InAnyLocale() throws Exception {
    write(series("Pará"));
    ProcessBuilder builder = process();
    builder.environment().put("LC_ALL", "C");
    assertThat(builder.start().getInputStream().readAllBytes()).asString(UTF_8).contains("Pará");
  }

  @Test
  void aFullDiskIsAnError() throws Exception {
    File full = new File("/dev/full");
    assumeTrue(full.exists());
    write(series("a"));
    Process process = process().redirectOutput(full).start();
    assertThat(process.getErrorStream().readAllBytes())
        .asString(UTF_8)
        .contains("cannot write to stdout")
        .hasLineCount(1);
    assertThat(process.waitFor()).isEqualTo(1);
    Run run = Run.of("replay", "--config", config, "--report", full, input);
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains("cannot write /dev/full");
  }

  private ProcessBuilder process(String... options) {
    Stream<String> command =
        Stream.of(
            Path.of(System.getProperty("java.home"), "bin/java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName(),
            "replay",
            "--config=" + config,
            input.toString());
    ProcessBuilder builder =
        new ProcessBuilder(Stream.concat(command, Stream.of(options)).toList());
    // Java announces these on stderr.
    builder.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS"));
    return builder;
  }

  private Run replay(List<String> rows) throws IOException {
    write(rows);
    Run run = Run.of("replay", "--config", config, "--report", report, "--trace", trace, input);
    assertThat(run.status()).as(run.err()).isZero();
    return run;
  }

  private void write(List<String> rows) throws IOException {
    Files.writeString(input, "pixel,time,ndvi\n" + String.join("\n", rows) + "\n");
  }

  private static List<String> manyPixels(int count) {
    List<String> rows = new ArrayList<>();
    for (int pixel = 0; pixel < count; pixel++) {
      rows.addAll(series("p" + pixel));
    }
    return rows;
  }

  private static List<String> series(String pixel) {
    return series(pixel, String::valueOf);
  }

  /** Simulated: 0.8 with noise, then a drop to 0.3. */
  private static List<String> series(String pixel, DoubleFunction<String> spelling) {
    Random random = new Random(pixel.hashCode());
    List<String> rows = new ArrayList<>();
    for (int i = 0; i < STEADY + LOW; i++) {
      double value = (i < STEADY ? 0.8 : 0.3) + 0.02 * random.nextGaussian();
      rows.add(pixel + "," + START.plusDays(16L * i) + "," + spelling.apply(value));
    }
    return rows;
  }
}

package io.landpulse.app.cli.repair;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.landpulse.app.cli.serve.Service;
import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.testing.Run;
import io.landpulse.app.testing.TestBroker;
import io.landpulse.app.testing.Traffic;
import io.landpulse.app.web.http.JsonReplies;
import io.landpulse.readers.raster.Raster.SampleType;
import io.landpulse.readers.scene.Tiff;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A service with three partitions, which has had simulated scenes of eight blocks in a row. The
 * last three dates are wrong, and show one fire over all of them. Two would be enough to confirm
 * it.
 */
final class FalseFire implements AutoCloseable {
  static final int FIRST_WRONG = 40;
  static final int DATES = 43;
  static final int PIXELS = 128;
  static final Tiff SCENE = Tiff.of(20, 32, 4);

  private static final String SETTINGS =
      """
      monitors:
        m:
          input: {scale: 0.0001}
          blockSize: 4
          regions: {file: unit.geojson}
          detectors: {k: {method: kalman, bands: [red], harmonics: 1, threshold: 2}}
      """;
  private static final String UNIT =
      """
      {"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {"id": "U", "name": "U"},
       "geometry": {"type": "Polygon", "coordinates": [[[4, 45], [6, 45], [6, 47], [4, 47], [4, 45]]]}}]}""";

  final Path folder;
  final Path config;
  Service service;

  FalseFire(Path folder) throws IOException {
    this.folder = folder;
    Files.writeString(folder.resolve("unit.geojson"), UNIT);
    config =
        Files.writeString(folder.resolve("s.yaml"), TestBroker.isolated(SETTINGS, "partitions: 3"));
    SCENE.write(folder.resolve("green.tif"), 400);
    SCENE.write(folder.resolve("burnt.tif"), 2000);
    Tiff.write(SCENE.writer(SampleType.UINT16).nodata(0), folder.resolve("cloud.tif"), (x, y) -> 0);
    start();
    ok("ingest", "--wait", list(0, DATES, FalseFire::firstFile));
    assertThat(standing("patches").values())
        .singleElement()
        .matches(patch -> patch.get("pixels").asInt() == PIXELS);
  }

  static String firstFile(int step) {
    return step < FIRST_WRONG ? "green.tif" : "burnt.tif";
  }

  static LocalDate date(int step) {
    return LocalDate.of(2018, 1, 1).plusDays(12L * step);
  }

  Path list(int from, int to, IntFunction<String> file) throws IOException {
    return Files.writeString(
        Files.createTempFile(folder, "list", ".csv"),
        IntStream.range(from, to)
            .mapToObj(step -> date(step) + ",red," + file.apply(step) + "\n")
            .collect(Collectors.joining("", "time,band,file\n", "")));
  }

  void start() {
    service = TestBroker.serve(Settings.load(config), folder.resolve("data"));
  }

  /** Starts the service again, with one piece of its settings replaced. */
  void restart(String from, String to) throws IOException {
    service.close();
    Files.writeString(config, Files.readString(config).replace(from, to));
    start();
  }

  Run run(String command, Object... more) {
    Stream<Object> first =
        Stream.of(command, "--config", config, "--bootstrap", TestBroker.bootstrap());
    return Run.of(Stream.concat(first, Stream.of(more)).toArray());
  }

  /** Runs a command that must succeed, and returns its messages. */
  String ok(String command, Object... more) {
    Run run = run(command, more);
    assertThat(run.status()).as(run.err()).isZero();
    return run.err();
  }

  String topic(String name) {
    return service.cluster().topics().prefix() + "." + name;
  }

  /** All records of a topic but its tombstones. */
  List<JsonNode> records(String name) {
    return Traffic.records(service.cluster(), topic(name)).stream()
        .filter(record -> record.value() != null)
        .<JsonNode>map(record -> JsonReplies.parse(record.value()))
        .toList();
  }

  /** What a compacted topic keeps, less what is retracted or merged. */
  Map<String, JsonNode> standing(String name) {
    Map<String, JsonNode> last = new TreeMap<>();
    for (var record : Traffic.records(service.cluster(), topic(name))) {
      last.compute(
          new String(record.key(), UTF_8),
          (key, older) -> record.value() == null ? null : JsonReplies.parse(record.value()));
    }
    last.values().removeIf(json -> json.path("status").asText().matches("retracted|merged"));
    return last;
  }

  @Override
  public void close() {
    service.close();
  }
}

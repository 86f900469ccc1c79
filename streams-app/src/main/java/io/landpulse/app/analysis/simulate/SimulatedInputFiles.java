package io.landpulse.app.analysis.simulate;

import io.landpulse.app.analysis.output.OutputFile;
import io.landpulse.app.web.format.CsvLayout;
import io.landpulse.app.web.format.CsvLayout.Column;
import io.landpulse.model.failure.Failure;
import io.landpulse.readers.raster.GeoTiffWriter;
import io.landpulse.readers.raster.Raster;
import io.landpulse.schemas.GridPixel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** Writes an experiment's simulated input as files that the other commands read, with labels. */
record SimulatedInputFiles(Experiment experiment, List<Scenario> scenarios, Path folder) {
  // Open sea in the Gulf of Guinea, where nobody can take the pixels for a real place.
  private static final int COLUMN = 2000;
  private static final int ROW = -400;

  void writeSeries() {
    try (OutputFile table = new OutputFile(folder.resolve("series.csv"))) {
      String[] pixel = new String[1];
      float[][] series = new float[1][];
      List<Column<Integer>> columns = new ArrayList<>();
      columns.add(new Column<>("pixel", slot -> pixel[0]));
      columns.add(new Column<>("time", Scenario::date));
      experiment
          .bands()
          .forEach(
              band ->
                  columns.add(
                      new Column<>(band, slot -> SimulatedBands.value(band, series[0][slot]))));
      CsvLayout<Integer> layout = new CsvLayout<>(columns);
      List<Integer> slots = IntStream.range(0, experiment.slots()).boxed().toList();
      table.write(layout.header());
      for (int s = 0; s < scenarios.size(); s++) {
        for (int run = 0; run < experiment.runs(); run++) {
          pixel[0] = seriesId(s, run);
          series[0] = scenarios.get(s).series(experiment.seed(), run, experiment.slots());
          table.write(layout.rows(slots));
        }
      }
    }
    writeLabels("series-labels.csv", this::seriesId);
  }

  private String seriesId(int scenario, int run) {
    return scenarios.get(scenario).name() + "_" + (run + 1);
  }

  /** A row of pixels for each scenario, and a column for each run. */
  void writeScenes() {
    float[][][] series = new float[scenarios.size()][experiment.runs()][];
    for (int s = 0; s < series.length; s++) {
      for (int run = 0; run < experiment.runs(); run++) {
        series[s][run] = scenarios.get(s).series(experiment.seed(), run, experiment.slots());
      }
    }
    CsvLayout<List<String>> layout =
        new CsvLayout<>(
            List.of(
                new Column<>("time", row -> row.get(0)),
                new Column<>("band", row -> row.get(1)),
                new Column<>("file", row -> row.get(2))));
    try (OutputFile list = new OutputFile(folder.resolve("scenes.csv"))) {
      Files.createDirectories(folder.resolve("scenes"));
      list.write(layout.header());
      for (int slot = 0; slot < experiment.slots(); slot++) {
        for (String band : experiment.bands()) {
          String file =
              "scenes/%s_%d.tif"
                  .formatted(Scenario.date(slot), experiment.bands().indexOf(band) + 1);
          writeScene(folder.resolve(file), band, series, slot);
          list.write(layout.rows(List.of(List.of(Scenario.date(slot).toString(), band, file))));
        }
      }
    } catch (IOException e) {
      throw Failure.of("cannot write the scenes in " + folder + ": " + e.getMessage(), e);
    }
    writeLabels(
        "scenes-labels.csv",
        (s, run) -> new GridPixel(Experiment.GRID, COLUMN + run, ROW + s).id());
  }

  private void writeScene(Path file, String band, float[][][] series, int slot) throws IOException {
    new GeoTiffWriter(
            Experiment.GRID,
            COLUMN,
            ROW,
            experiment.runs(),
            series.length,
            Raster.SampleType.FLOAT32)
        .description("simulated " + band)
        .write(
            file,
            (column, row, width, height, into) -> {
              for (int i = 0; i < width * height; i++) {
                into[i] =
                    SimulatedBands.value(band, series[row + i / width][column + i % width][slot]);
              }
            });
  }

  private void writeLabels(String name, BiFunction<Integer, Integer, String> id) {
    try (OutputFile labels = new OutputFile(folder.resolve(name))) {
      labels.write("pixel,disturbed\n");
      for (int s = 0; s < scenarios.size(); s++) {
        Object date = scenarios.get(s).magnitude() == 0 ? "" : Scenario.date(Scenario.HISTORY);
        for (int run = 0; run < experiment.runs(); run++) {
          labels.write(id.apply(s, run) + "," + date + "\n");
        }
      }
    }
  }
}

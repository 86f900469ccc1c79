package io.landpulse.app.analysis.evaluate;

import io.landpulse.app.web.format.CsvLayout;
import io.landpulse.app.web.format.CsvLayout.Column;
import io.landpulse.model.failure.Failure;
import io.landpulse.model.settings.Spelling;
import io.landpulse.readers.table.NamedRows;
import io.landpulse.readers.table.TableSettings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Reads a checked sample, and gives each class's estimated area and accuracy as a table. */
public final class AreaReport {
  private static final int MOST_CLASSES = 100;

  private final Path sample;
  private final Map<String, Double> given;
  private final Map<String, Double> mapped = new TreeMap<>();
  private final Map<List<String>, Long> cells = new HashMap<>();

  /** {@code given} has the mapped area of each class for which the sample has none. */
  public AreaReport(Path sample, Map<String, Double> given) {
    this.sample = sample;
    this.given = given;
  }

  /** Reads the sample, and gives a header and a row for each class. Call it once. */
  public String csv() {
    NamedRows.read(
        sample,
        TableSettings.defaults(),
        List.of("map", "reference"),
        List.of("count", "mappedArea"),
        this::add);
    given.forEach((name, area) -> mapped.put(name.toLowerCase(Locale.ROOT), area));
    List<String> classes = List.copyOf(mapped.keySet());
    if (classes.size() > MOST_CLASSES) {
      throw Failure.badInput(sample + " has more than " + MOST_CLASSES + " classes");
    }
    long[][] counts = new long[classes.size()][classes.size()];
    cells.forEach(
        (cell, count) -> counts[index(cell.get(0), classes)][index(cell.get(1), classes)] = count);
    double[] areas = mapped.values().stream().mapToDouble(area -> area).toArray();
    AreaEstimate estimate = new AreaEstimate(counts, areas);
    for (int c = 0; c < areas.length; c++) {
      if (!(areas[c] >= 0 && Double.isFinite(areas[c]))
          || (areas[c] > 0 && estimate.samples(c) < 2)) {
        throw Failure.badInput(
            "class '"
                + classes.get(c)
                + "' needs an area of 0 or more and, if it is on the map, at least two samples");
      }
      if (areas[c] == 0 && estimate.samples(c) > 0) {
        throw Failure.badInput(
            "class '"
                + classes.get(c)
                + "' has samples on the map, so its mapped area cannot be 0");
      }
    }
    if (cells.isEmpty()) {
      throw Failure.badInput(sample + " has no rows");
    }

    List<Column<Integer>> columns = new ArrayList<>();
    columns.add(new Column<>("class", classes::get));
    columns.add(new Column<>("samples", estimate::samples));
    columns.add(new Column<>("mappedArea", c -> DetectorScore.rounded(areas[c], 2)));
    addFigure(columns, "area", 1, estimate::area);
    addFigure(columns, "users", 100, estimate::users);
    addFigure(columns, "producers", 100, estimate::producers);
    addFigure(columns, "overall", 100, c -> estimate.overall());
    CsvLayout<Integer> layout = new CsvLayout<>(columns);
    return layout.header() + layout.rows(IntStream.range(0, areas.length).boxed().toList());
  }

  private void add(NamedRows.Row row) {
    String map = row.requireText("map").toLowerCase(Locale.ROOT);
    String reference = row.text("reference");
    if (reference == null) {
      throw row.refuse(
          "reference is empty; fill in what the pixel really is, since leaving out hard ones biases the result");
    }
    Double count = row.number("count");
    if (count != null && (count < 0 || count > 1e12 || count != Math.rint(count))) {
      throw row.refuse("count must be a whole number");
    }
    cells.merge(
        List.of(map, reference.toLowerCase(Locale.ROOT)),
        count == null ? 1 : count.longValue(),
        Long::sum);
    Double area = row.number("mappedArea");
    Double before = area == null ? null : mapped.put(map, area);
    if (before != null && !before.equals(area)) {
      throw row.refuse("mappedArea differs from that of the same class further up");
    }
  }

  private int index(String name, List<String> classes) {
    if (!classes.contains(name)) {
      throw Failure.badInput(
              "%s has the class '%s', which has no mapped area%s"
                  .formatted(
                      sample, name, classes.isEmpty() ? "" : "; " + Spelling.hint(name, classes)))
          .and(
              "Give its area with --mapped CLASS=AREA, which is 0 for a class that is not on the map.");
    }
    return classes.indexOf(name);
  }

  private static void addFigure(
      List<Column<Integer>> columns,
      String name,
      double unit,
      IntFunction<AreaEstimate.Estimate> figure) {
    columns.add(new Column<>(name, c -> DetectorScore.rounded(unit * figure.apply(c).value(), 2)));
    columns.add(
        new Column<>(
            name + "Margin", c -> DetectorScore.rounded(unit * figure.apply(c).margin(), 2)));
  }
}

package io.landpulse.readers.table;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a list of scenes. A column that is absent is -1. */
final class SceneColumns {
  private static final List<String> FILE = List.of("file", "filename", "filepath", "url", "href");
  private static final int MOST_ROWS = 1_000_000;
  private static final int MOST_LAYERS = 65_535;

  private final TableFile table;
  private final int band;
  private final int file;
  private final TimeColumns times;
  private final int scene;
  private final int layer;
  private final int revision;
  private final int scale;
  private final int offset;
  private final NumberColumns numbers;

  SceneColumns(TableFile table, TableSettings settings) {
    this.table = table;
    HeaderColumns header = new HeaderColumns(table, settings.columns());
    band = header.take("band");
    file = fileColumn(table, header);
    times = TimeColumns.find(table, header, settings.dateOrder());
    scene = header.takeAny(List.of("scene", "tile"));
    layer = header.take("layer");
    revision = header.take("revision");
    scale = header.take("scale");
    offset = header.take("offset");
    List<Integer> numeric = Stream.of(scale, offset).filter(column -> column >= 0).toList();
    numbers = new NumberColumns(table, settings.decimal(), numeric);
  }

  static boolean isList(TableFile table, TableSettings settings) {
    HeaderColumns header = new HeaderColumns(table, settings.columns());
    return fileColumn(table, header) >= 0 && header.take("band") >= 0;
  }

  private static int fileColumn(TableFile table, HeaderColumns header) {
    int column = header.takeAny(FILE);
    if (column >= 0) {
      return column;
    }
    // In a table of Landsat pixels, 'path' is the number of an orbit.
    int path = header.take("path");
    return path >= 0 && table.sample(path).stream().noneMatch(NumberParser::isNumber) ? path : -1;
  }

  SceneRows read() {
    List<SceneRows.BandRow> rows = new ArrayList<>();
    table.forEachRow(
        row -> {
          if (rows.size() == MOST_ROWS) {
            throw table.source().refuse(row.line(), "a list has at most 1,000,000 rows; split it");
          }
          if (times.isMissing(row) && CellText.isMissing(row.cell(file))) {
            table.warn("void", row.line(), "rows with neither a date nor a file are skipped");
          } else {
            rows.add(read(row));
          }
        });
    if (rows.isEmpty()) {
      table.warn("empty", "has a header but no scenes");
    }
    return new SceneRows(table.source().name(), rows, table.warnings());
  }

  private SceneRows.BandRow read(RowCursor row) {
    for (int column : List.of(times.columns().get(0), band, file)) {
      if (CellText.isMissing(row.cell(column))) {
        throw table
            .source()
            .refuse(row.line(), "the row has no " + CellText.quote(table.header().get(column)));
      }
    }
    Double within = number(row, layer);
    if (within != null && !(within >= 1 && within <= MOST_LAYERS && within == Math.rint(within))) {
      throw table.refuseCell(row, layer, "is not the number of a band, from 1");
    }
    return new SceneRows.BandRow(
        row.line(),
        times.reader().apply(row),
        row.cell(band),
        row.cell(file),
        scene < 0 ? "" : row.cell(scene),
        within == null ? 1 : within.intValue(),
        ObservationBuilder.revision(table, numbers, row, revision),
        number(row, scale),
        number(row, offset));
  }

  private @Nullable Double number(RowCursor row, int column) {
    return column < 0 || CellText.isMissing(row.cell(column)) ? null : numbers.require(row, column);
  }
}

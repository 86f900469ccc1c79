package io.landpulse.readers.table;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a table keeps its coordinates; a column that is absent is -1.
 *
 * @param geo Earth Engine's GeoJSON column
 * @param columns all that tell one place from another, x and y too
 */
record CoordinateColumns(TableFile file, int lon, int lat, int geo, List<Integer> columns) {
  /** Degrees of WGS 84. */
  record Point(double lon, double lat) {}

  static CoordinateColumns find(TableFile file, HeaderColumns header) {
    int lon = header.takeAny(ColumnNames.LON);
    int lat = header.takeAny(ColumnNames.LAT);
    int geo = header.take(".geo");
    if ((lon < 0) != (lat < 0)) {
      file.warn("place", "has only one of lon and lat, so its pixels have no coordinates");
    }
    // Columns x and y may hold degrees, metres or a grid's indices, so they count as lon and lat
    // only if input.columns says so.
    List<Integer> grid = header.withKeys(List.of("x", "y"));
    grid.forEach(header::claim);
    List<Integer> columns =
        lon >= 0 && lat >= 0
            ? List.of(lon, lat)
            : grid.size() == 2 ? grid : geo >= 0 ? List.of(geo) : List.of();
    return new CoordinateColumns(file, lon, lat, geo, columns);
  }

  @Nullable Point read(RowCursor row, NumberColumns numbers) {
    if (lon < 0 || lat < 0) {
      return geo < 0 ? null : point(row.cell(geo));
    }
    double x = degrees(row, lon, numbers, -180, 360);
    double y = degrees(row, lat, numbers, -90, 90);
    return Double.isNaN(x) || Double.isNaN(y) ? null : new Point(x > 180 ? x - 360 : x, y);
  }

  private double degrees(RowCursor row, int column, NumberColumns numbers, int min, int max) {
    double value = numbers.require(row, column);
    if (value < min || value > max) {
      throw file.refuseCell(
          row,
          column,
          "is not in degrees from %s to %s; are lon and lat swapped, or projected?"
              .formatted(min, max));
    }
    return value;
  }

  /** The place of a GeoJSON Point in degrees; any other geometry has no one place. */
  private static @Nullable Point point(String json) {
    int open = json.indexOf('[');
    int comma = json.indexOf(',', open + 1);
    int close = json.indexOf(']', comma + 1);
    if (!json.contains("\"Point\"") || open < 0 || comma < 0 || close < 0) {
      return null;
    }
    int height = json.indexOf(',', comma + 1);
    int end = height >= 0 && height < close ? height : close;
    double x = NumberParser.parse(json.substring(open + 1, comma).strip(), '.');
    double y = NumberParser.parse(json.substring(comma + 1, end).strip(), '.');
    return Math.abs(x) <= 180 && Math.abs(y) <= 90 ? new Point(x, y) : null;
  }
}

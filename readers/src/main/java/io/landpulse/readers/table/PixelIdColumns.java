package io.landpulse.readers.table;

import io.landpulse.schemas.Limits;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Where a table keeps its pixel ids.
 *
 * @param columns joined with underscores; none where the table is one series
 * @param series the id of that one series
 */
record PixelIdColumns(TableFile file, List<Integer> columns, String series) {
  static PixelIdColumns find(
      TableFile file, HeaderColumns header, TimeColumns times, @Nullable String setting) {
    List<Integer> columns = header.takeRenamed("pixel");
    if (columns.isEmpty()) {
      int column = header.takeAny(ColumnNames.PIXEL);
      columns = column >= 0 ? List.of(column) : byOtherName(file, header, times);
    }
    return new PixelIdColumns(
        file, columns, setting != null ? setting : file.source().stem("series"));
  }

  private static List<Integer> byOtherName(
      TableFile file, HeaderColumns header, TimeColumns times) {
    List<Integer> named = header.withKeys(ColumnNames.PLACE);
    named.forEach(header::claim);
    List<Integer> places = named.stream().filter(c -> !namesRowsOrScenes(file, c, times)).toList();
    if (places.size() > 1) {
      throw file.refuseHeader(
          "any of %s could be the pixel id; name one in input.columns.pixel, or join several with +"
              .formatted(CellText.quote(places.stream().map(header::name).toList())));
    }
    if (places.isEmpty() && !named.isEmpty()) {
      file.warn(
          "pixel",
          "%s seems to name rows or scenes, so the table is one series; if it names pixels, set input.columns.pixel"
              .formatted(CellText.quote(header.name(named.get(0)))));
    }
    return places;
  }

  /**
   * Whether an 'id' column names rows or scenes and not pixels. It is often a row number, and in
   * Earth Engine's getRegion it is the image's id.
   */
  private static boolean namesRowsOrScenes(TableFile file, int column, TimeColumns times) {
    List<String> ids = file.sample(column);
    if (!List.of("id", "fid").contains(ColumnNames.key(file.header().get(column)))
        || ids.size() < 3) {
      return false;
    }
    List<String> dates = file.sample(times.columns().get(0));
    return ids.stream().allMatch(id -> DateParser.inSceneId(id) != null)
        || (ids.stream().distinct().count() == ids.size()
            && dates.stream().distinct().count() == ids.size());
  }

  String read(RowCursor row) {
    if (columns.isEmpty()) {
      return series;
    }
    String id;
    if (columns.size() == 1) {
      id = part(row, columns.get(0));
    } else {
      StringJoiner joined = new StringJoiner("_");
      columns.forEach(column -> joined.add(part(row, column)));
      id = joined.toString();
    }
    if (id.length() > Limits.PIXEL_ID_LENGTH) {
      throw file.refuseCell(
          row, columns.get(0), "makes an id of over " + Limits.PIXEL_ID_LENGTH + " characters");
    }
    return id;
  }

  private String part(RowCursor row, int column) {
    String text = row.cell(column);
    if (CellText.isMissing(text) || text.equals(JsonRows.OBJECT) || text.equals(JsonRows.ARRAY)) {
      throw file.refuseCell(row, column, "is no pixel id; every row needs one");
    }
    if (isGarbled(text)) {
      throw file.refuseCell(
          row, column, "has bytes that are not text; save the file as UTF-8 or set input.encoding");
    }
    return text;
  }

  /**
   * Whether text has bytes that could not be decoded. Two such ids could become one, and two places
   * would then share a model.
   */
  static boolean isGarbled(String text) {
    for (int i = 0; i < text.length(); ) {
      int code = text.codePointAt(i);
      if (code == TextEncoding.UNDECODED
          || code == 0
          || Character.getType(code) == Character.SURROGATE) {
        return true;
      }
      i += Character.charCount(code);
    }
    return false;
  }
}

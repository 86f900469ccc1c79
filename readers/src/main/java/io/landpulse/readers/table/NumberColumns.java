package io.landpulse.readers.table;

import io.landpulse.readers.table.TableSettings.DecimalMark;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a file's numbers. Where 1,234 could be either of two, the file's other numbers decide. */
final class NumberColumns {
  private final TableFile file;
  private final DecimalMark setting;
  private final List<Integer> columns;

  /** The marks that each column was seen to use; null until a number is in doubt. */
  private @Nullable Map<Integer, Set<DecimalMark>> marksByColumn;

  private final Set<DecimalMark> marksInFile = EnumSet.noneOf(DecimalMark.class);

  /** Prepares to read numbers. Only the given columns count as evidence of the decimal mark. */
  NumberColumns(TableFile file, DecimalMark setting, List<Integer> columns) {
    this.file = file;
    this.setting = setting;
    this.columns = columns;
  }

  /** Reads a number, or NaN for a missing value. Any other text is refused. */
  double require(RowCursor row, int column) {
    double value = read(row, column);
    if (Double.isNaN(value) && !CellText.isMissing(row.cell(column))) {
      throw file.refuseCell(row, column, problem(row.cell(column)));
    }
    return value;
  }

  /** Reads a number, or NaN if the cell is not clearly one number. */
  double read(RowCursor row, int column) {
    String text = row.cell(column);
    if (setting == DecimalMark.POINT || row.isNumber(column)) {
      return NumberParser.parse(text, '.');
    }
    if (setting == DecimalMark.COMMA) {
      return NumberParser.parse(text, ',');
    }
    double point = NumberParser.parse(text, '.');
    if (text.indexOf(',') < 0 && text.indexOf('.') < 0) {
      return point;
    }
    double comma = NumberParser.parse(text, ',');
    if (Double.isNaN(point) || Double.isNaN(comma)) {
      return Double.isNaN(point) ? comma : point;
    }
    Set<DecimalMark> marks = marksFor(column);
    if (marks.isEmpty()) {
      return file.layout().impliesDecimalPoint() && text.indexOf(',') < 0 ? point : Double.NaN;
    }
    if (marks.size() > 1) {
      return Double.NaN;
    }
    return marks.contains(DecimalMark.POINT) ? point : comma;
  }

  /** Why {@link #read} gave NaN for a cell that is not missing. */
  String problem(String text) {
    if (!NumberParser.isNumber(text)) {
      return "is not a number; leave a missing value empty or write NA";
    }
    if (setting != DecimalMark.AUTO) {
      return "is not a number with the decimal mark that input.decimal sets";
    }
    return "could be a fraction or a number of thousands, and the rest of the file does not tell;"
        + " set input.decimal to point or comma";
  }

  /** The marks that a column uses, or those of the whole file if the column shows none. */
  private Set<DecimalMark> marksFor(int column) {
    if (marksByColumn == null) {
      marksByColumn = survey();
    }
    return marksByColumn.getOrDefault(column, marksInFile);
  }

  private Map<Integer, Set<DecimalMark>> survey() {
    Map<Integer, Set<DecimalMark>> seen = new HashMap<>();
    file.forEachRow(
        row -> {
          for (int column : columns) {
            boolean point = !Double.isNaN(NumberParser.parse(row.cell(column), '.'));
            boolean comma = !Double.isNaN(NumberParser.parse(row.cell(column), ','));
            if (point != comma && !row.isNumber(column)) {
              DecimalMark mark = point ? DecimalMark.POINT : DecimalMark.COMMA;
              seen.computeIfAbsent(column, key -> EnumSet.noneOf(DecimalMark.class)).add(mark);
              marksInFile.add(mark);
            }
          }
        });
    return seen;
  }
}

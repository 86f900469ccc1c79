package io.landpulse.readers.table;

import io.landpulse.readers.table.TableSettings.DecimalMark;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a file's numbers. Where 1,234 could be either of two, the file's other numbers decide. */
final class NumberColumns {
  private static final int POINT = 1;
  private static final int COMMA = 2;

  private final TableFile file;
  private final DecimalMark setting;
  private final List<Integer> columns;

  /** The marks that each column was seen to use; null until a number is in doubt. */
  private int @Nullable [] marks;

  private int marksInFile;

  /** Only the given columns count as evidence. */
  NumberColumns(TableFile file, DecimalMark setting, List<Integer> columns) {
    this.file = file;
    this.setting = setting;
    this.columns = columns;
  }

  /** NaN for a missing value; anything else that is not one number is refused. */
  double require(Rows row, int column) {
    double value = read(row, column);
    if (Double.isNaN(value) && !Cells.isMissing(row.cell(column))) {
      throw file.refuseCell(row, column, problem(row.cell(column)));
    }
    return value;
  }

  /** NaN for all that is not one number. */
  double read(Rows row, int column) {
    String text = row.cell(column);
    if (setting == DecimalMark.POINT || row.isNumber(column)) {
      return Numbers.parse(text, '.');
    }
    if (setting == DecimalMark.COMMA) {
      return Numbers.parse(text, ',');
    }
    double point = Numbers.parse(text, '.');
    if (text.indexOf(',') < 0 && text.indexOf('.') < 0) {
      return point;
    }
    double comma = Numbers.parse(text, ',');
    if (Double.isNaN(point) || Double.isNaN(comma)) {
      return Double.isNaN(point) ? comma : point;
    }
    return switch (markOf(column)) {
      case POINT -> point;
      case COMMA -> comma;
      case 0 -> file.layout().impliesDecimalPoint() && text.indexOf(',') < 0 ? point : Double.NaN;
      default -> Double.NaN;
    };
  }

  /** Why {@link #read} gave NaN for a cell that is not missing. */
  String problem(String text) {
    if (!Numbers.isNumber(text)) {
      return "is not a number; leave a missing value empty or write NA";
    }
    if (setting != DecimalMark.AUTO) {
      return "is not a number with the decimal mark that input.decimal sets";
    }
    return "could be a fraction or a number of thousands, and the rest of the file does not tell;"
        + " set input.decimal to point or comma";
  }

  private int markOf(int column) {
    int[] seen = marks;
    if (seen == null) {
      seen = survey();
      marks = seen;
    }
    return seen[column] != 0 ? seen[column] : marksInFile;
  }

  private int[] survey() {
    int[] seen = new int[file.header().size()];
    file.forEachRow(
        row -> {
          for (int column : columns) {
            boolean point = !Double.isNaN(Numbers.parse(row.cell(column), '.'));
            boolean comma = !Double.isNaN(Numbers.parse(row.cell(column), ','));
            if (point != comma && !row.isNumber(column)) {
              seen[column] |= point ? POINT : COMMA;
              marksInFile |= seen[column];
            }
          }
        });
    return seen;
  }
}

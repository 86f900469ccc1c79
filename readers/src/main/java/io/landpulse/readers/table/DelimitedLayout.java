package io.landpulse.readers.table;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** The delimiter and header of delimited text, found from its first lines. */
record DelimitedLayout(char delimiter, long headerLine, List<String> header)
    implements TableLayout {
  /** The header is sought in this many lines. */
  static final int HEAD_LINES = 200;

  private static final String DELIMITERS = ",;\t|";

  /**
   * Finds the header, which is the line with the most known column names, and the delimiter that
   * splits it into them.
   */
  static DelimitedLayout detect(TableSource source, Reader text, ColumnNames names)
      throws IOException {
    List<String> lines = head(source, text);
    String declared = declaredDelimiter(lines.get(0));
    DelimitedLayout best = search(lines, declared != null ? declared : DELIMITERS, names);
    if (declared == null && (best == null || names.count(best.header) < 2)) {
      // Any title splits at spaces, so they are the last resort.
      DelimitedLayout spaced = search(lines, " ", names);
      if (spaced != null && (best == null || names.count(spaced.header) >= 2)) {
        best = spaced;
      }
    }
    if (best == null) {
      throw source.refuse(
          "no header found; a table starts with the names of its columns, as in pixel,time,ndvi");
    }
    if (best.header.size() > RowCursor.MAX_COLUMNS) {
      throw source.refuse(
          best.headerLine,
          "%s columns are over the limit of %s"
              .formatted(best.header.size(), RowCursor.MAX_COLUMNS));
    }
    best.refuseRowsAbove(source, lines, names);
    return best.withRowNames(lines, names);
  }

  @Override
  public boolean impliesDecimalPoint() {
    return delimiter == ',' || delimiter == ' ';
  }

  @Override
  public RowCursor rows(TableSource source, TableSource.Pass pass, Reader text) throws IOException {
    BufferedReader lines = new BufferedReader(text);
    for (int i = 0; i < headerLine; i++) {
      lines.readLine();
    }
    return new DelimitedRows(source, pass, lines, this);
  }

  static CSVFormat format(char delimiter) {
    return CSVFormat.RFC4180
        .builder()
        .setDelimiter(delimiter)
        .setIgnoreSurroundingSpaces(true)
        .setTrailingData(true)
        .get();
  }

  /** The cells of one line; none if a quote stays open. */
  static List<String> split(String line, char delimiter) {
    try (CSVParser parser =
        CSVParser.parse(CellText.clean(line).isEmpty() ? "" : line, format(delimiter))) {
      Iterator<CSVRecord> records = parser.iterator();
      return !records.hasNext()
          ? List.of()
          : records.next().stream()
              .map(CellText::clean)
              .filter(cell -> delimiter != ' ' || !cell.isEmpty())
              .toList();
    } catch (IOException | UncheckedIOException e) {
      return List.of();
    }
  }

  private static List<String> head(TableSource source, Reader text) throws IOException {
    RowLimitedReader bounded = new RowLimitedReader(text);
    BufferedReader reader = new BufferedReader(bounded);
    List<String> lines = new ArrayList<>();
    long length = 0;
    try {
      String line;
      while (lines.size() < HEAD_LINES
          && length < RowCursor.MAX_LENGTH
          && (line = reader.readLine()) != null) {
        lines.add(line);
        length += line.length();
        bounded.startRow();
      }
    } catch (RowLimitedReader.TooLong e) {
      throw source.refuse(lines.size() + 1, String.valueOf(e.getMessage()));
    }
    return lines.isEmpty() ? List.of("") : lines;
  }

  /** The delimiter that a first line such as Excel's {@code sep=;} declares, or null. */
  private static @Nullable String declaredDelimiter(String first) {
    String line = first.replace("\"", "").toLowerCase(Locale.ROOT);
    return line.startsWith("sep=") && line.length() > 4 ? line.substring(4, 5) : null;
  }

  private static @Nullable DelimitedLayout search(
      List<String> lines, String delimiters, ColumnNames names) {
    DelimitedLayout best = null;
    int bestScore = -1;
    for (int i = 0; i < lines.size(); i++) {
      for (int d = 0; d < delimiters.length(); d++) {
        DelimitedLayout candidate =
            new DelimitedLayout(
                delimiters.charAt(d), i + 1, split(lines.get(i), delimiters.charAt(d)));
        if (candidate.header.size() < 2 || candidate.header.stream().allMatch(String::isEmpty)) {
          continue;
        }
        int known = names.count(candidate.header);
        boolean overRows = known > 0 && candidate.fits(candidate.firstRow(lines));
        if (overRows && known >= 2 && !isComment(lines.get(i))) {
          return candidate;
        }
        int score = 4 * known + (overRows ? 2 : 0) + (isComment(lines.get(i)) ? 0 : 1);
        if (score > bestScore) {
          best = candidate;
          bestScore = score;
        }
      }
    }
    return best;
  }

  private static boolean isComment(String line) {
    return line.stripLeading().startsWith("#");
  }

  private List<String> firstRow(List<String> lines) {
    for (String line : lines.subList((int) headerLine, lines.size())) {
      List<String> cells = isComment(line) ? List.of() : split(line, delimiter);
      if (!cells.stream().allMatch(String::isEmpty)) {
        return cells;
      }
    }
    return List.of();
  }

  /** Whether the cells look like a row under this header. */
  boolean fits(List<String> cells) {
    return (cells.size() == header.size() || cells.size() == header.size() + 1)
        && cells.stream().anyMatch(cell -> DateParser.likeness(cell) > 0);
  }

  /**
   * Refuses rows above the header. If a sort has moved the header down, they must not be skipped as
   * a title.
   */
  private void refuseRowsAbove(TableSource source, List<String> lines, ColumnNames names) {
    int time = names.timeColumn(header);
    for (int i = 0; time >= 0 && i < headerLine - 1; i++) {
      List<String> cells = split(lines.get(i), delimiter);
      if (!isComment(lines.get(i))
          && cells.size() == header.size()
          && DateParser.likeness(cells.get(time)) == DateParser.SURELY
          && cells.stream().anyMatch(cell -> NumberParser.isNumber(cell))) {
        throw source.refuse(
            i + 1, "this row is above the header on line " + headerLine + "; put the header first");
      }
    }
  }

  /**
   * Adds an unnamed first column where R's write.table wrote row names without a header cell. The
   * dates then lie one column to the right.
   */
  private DelimitedLayout withRowNames(List<String> lines, ColumnNames names) {
    List<String> row = firstRow(lines);
    if (row.size() != header.size() + 1) {
      return this;
    }
    int time = names.timeColumn(header);
    boolean shifted =
        time < 0
            ? DateParser.likeness(row.get(0)) == DateParser.SURELY
            : DateParser.likeness(row.get(time + 1)) > DateParser.likeness(row.get(time));
    if (!shifted) {
      return this;
    }
    List<String> longer = new ArrayList<>(header);
    longer.add(0, "");
    return new DelimitedLayout(delimiter, headerLine, List.copyOf(longer));
  }
}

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
record Dialect(char delimiter, long headerLine, List<String> header) implements Layout {
  /** Lines in which the header is sought. */
  static final int HEAD_LINES = 200;

  private static final String DELIMITERS = ",;\t|";

  /** The header is the line with the most known names, under the delimiter that shows them. */
  static Dialect detect(Source source, Reader text, Names names) throws IOException {
    List<String> lines = head(source, text);
    String declared = declaredDelimiter(lines.get(0));
    Dialect best = search(lines, declared != null ? declared : DELIMITERS, names);
    if (declared == null && (best == null || names.count(best.header) < 2)) {
      // Any title splits at spaces, so they are the last resort.
      Dialect spaced = search(lines, " ", names);
      if (spaced != null && (best == null || names.count(spaced.header) >= 2)) {
        best = spaced;
      }
    }
    if (best == null) {
      throw source.refuse(
          "no header found; a table starts with the names of its columns, as in pixel,time,ndvi");
    }
    if (best.header.size() > Rows.MAX_COLUMNS) {
      throw source.refuse(
          best.headerLine,
          "%s columns are over the limit of %s".formatted(best.header.size(), Rows.MAX_COLUMNS));
    }
    best.refuseRowsAbove(source, lines, names);
    return best.withRowNames(lines, names);
  }

  @Override
  public boolean impliesDecimalPoint() {
    return delimiter == ',' || delimiter == ' ';
  }

  @Override
  public Rows rows(Source source, Source.Pass pass, Reader text) throws IOException {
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
        CSVParser.parse(Cells.clean(line).isEmpty() ? "" : line, format(delimiter))) {
      Iterator<CSVRecord> records = parser.iterator();
      return !records.hasNext()
          ? List.of()
          : records.next().stream()
              .map(Cells::clean)
              .filter(cell -> delimiter != ' ' || !cell.isEmpty())
              .toList();
    } catch (IOException | UncheckedIOException e) {
      return List.of();
    }
  }

  private static List<String> head(Source source, Reader text) throws IOException {
    BoundedText bounded = new BoundedText(text);
    BufferedReader reader = new BufferedReader(bounded);
    List<String> lines = new ArrayList<>();
    long length = 0;
    try {
      String line;
      while (lines.size() < HEAD_LINES
          && length < Rows.MAX_LENGTH
          && (line = reader.readLine()) != null) {
        lines.add(line);
        length += line.length();
        bounded.startRow();
      }
    } catch (BoundedText.TooLong e) {
      throw source.refuse(lines.size() + 1, String.valueOf(e.getMessage()));
    }
    return lines.isEmpty() ? List.of("") : lines;
  }

  /** Excel's {@code sep=;} line. */
  private static @Nullable String declaredDelimiter(String first) {
    String line = first.replace("\"", "").toLowerCase(Locale.ROOT);
    return line.startsWith("sep=") && line.length() > 4 ? line.substring(4, 5) : null;
  }

  private static @Nullable Dialect search(List<String> lines, String delimiters, Names names) {
    Dialect best = null;
    int bestScore = -1;
    for (int i = 0; i < lines.size(); i++) {
      for (int d = 0; d < delimiters.length(); d++) {
        Dialect candidate =
            new Dialect(delimiters.charAt(d), i + 1, split(lines.get(i), delimiters.charAt(d)));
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
        && cells.stream().anyMatch(cell -> Dates.likeness(cell) > 0);
  }

  /** A sort that moved the header down must not turn the rows above it into a title. */
  private void refuseRowsAbove(Source source, List<String> lines, Names names) {
    int time = names.timeColumn(header);
    for (int i = 0; time >= 0 && i < headerLine - 1; i++) {
      List<String> cells = split(lines.get(i), delimiter);
      if (!isComment(lines.get(i))
          && cells.size() == header.size()
          && Dates.likeness(cells.get(time)) == Dates.SURELY
          && cells.stream().anyMatch(cell -> Numbers.isNumber(cell))) {
        throw source.refuse(
            i + 1, "this row is above the header on line " + headerLine + "; put the header first");
      }
    }
  }

  /** R's write.table gives the row names no header cell, which shows in where the date falls. */
  private Dialect withRowNames(List<String> lines, Names names) {
    List<String> row = firstRow(lines);
    if (row.size() != header.size() + 1) {
      return this;
    }
    int time = names.timeColumn(header);
    boolean shifted =
        time < 0
            ? Dates.likeness(row.get(0)) == Dates.SURELY
            : Dates.likeness(row.get(time + 1)) > Dates.likeness(row.get(time));
    if (!shifted) {
      return this;
    }
    List<String> longer = new ArrayList<>(header);
    longer.add(0, "");
    return new Dialect(delimiter, headerLine, List.copyOf(longer));
  }
}

package io.landpulse.readers.table;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.landpulse.schemas.Limits;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** JSON objects as rows: one after another, or in an array. A {@code bands} object is flattened. */
final class JsonRows implements RowCursor {
  /** The cells that stand for nested values. */
  static final String OBJECT = "{...}";

  static final String ARRAY = "[...]";

  private static final int KEY_LENGTH = 1024;
  private static final JsonFactory JSON =
      JsonFactory.builder()
          // Python writes NaN without quotes.
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(JsonReadFeature.ALLOW_YAML_COMMENTS)
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(Limits.NESTING)
                  .maxStringLength(MAX_LENGTH)
                  .maxNameLength(KEY_LENGTH)
                  .build())
          .build();

  private final TableSource source;
  private final TableSource.Pass pass;
  private final JsonParser parser;
  private final Map<String, Integer> columns = new LinkedHashMap<>();
  private final @Nullable String[] cells = new String[MAX_COLUMNS];
  private final boolean[] numbers = new boolean[MAX_COLUMNS];
  private boolean inArray;
  private boolean event;
  private long line;
  private long length;
  // The characters that were read since the last row.
  private long gap;

  JsonRows(TableSource source, TableSource.Pass pass, Reader text, List<String> header)
      throws IOException {
    this.source = source;
    this.pass = pass;
    this.parser = JSON.createParser(new GapLimitedReader(text));
    header.forEach(key -> columns.put(key, columns.size()));
  }

  /** The keys met so far, in lower case. */
  List<String> keys() {
    return List.copyOf(columns.keySet());
  }

  @Override
  public boolean next() throws IOException {
    boolean inRow = false;
    gap = 0;
    try {
      for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
        line = parser.currentTokenLocation().getLineNr();
        if (token == JsonToken.START_OBJECT) {
          inRow = true;
          Arrays.fill(cells, 0, columns.size(), null);
          event = false;
          length = 0;
          if (readObject(true) > 0) {
            return true;
          }
          inRow = false;
        } else if (token == (inArray ? JsonToken.END_ARRAY : JsonToken.START_ARRAY)) {
          inArray = !inArray;
        } else {
          throw source.refuse(
              line, "a row must be an object, as in {\"time\": \"2020-01-31\", \"ndvi\": 0.8}");
        }
      }
      return false;
    } catch (JsonProcessingException e) {
      throw source.refuse(inRow ? line : parser.currentLocation().getLineNr(), problem(e));
    }
  }

  private static String problem(JsonProcessingException e) {
    if (e instanceof StreamConstraintsException) {
      return "the JSON is nested more than %s deep, or a key or value in it is too long"
          .formatted(Limits.NESTING);
    }
    if (e instanceof JsonEOFException) {
      return "the JSON is cut short";
    }
    String message = String.valueOf(e.getOriginalMessage()).replaceAll("\\p{Cc}", "?");
    return "this is not valid JSON: " + message.split(": | \\(for ", 2)[0];
  }

  /** Reads an object's values into the cells, and returns the number of its keys. */
  private int readObject(boolean top) throws IOException {
    int count = 0;
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      count++;
      String key = CellText.clean(name).toLowerCase(Locale.ROOT);
      JsonToken token = parser.nextToken();
      if (top && key.equals("bands") && token == JsonToken.START_OBJECT) {
        event = true;
        readObject(false);
        continue;
      }
      int column = column(key);
      if (cells[column] != null) {
        throw source.refuse(line, CellText.quote(name) + " is given twice");
      }
      numbers[column] = token.isNumeric();
      String cell = key.equals(".geo") && token.isStructStart() ? geometry() : value(token);
      cells[column] = cell;
      length += cell.length();
      if (length > MAX_LENGTH) {
        throw source.refuse(line, "the row is over " + MAX_LENGTH + " characters long");
      }
    }
    return count;
  }

  private String value(JsonToken token) throws IOException {
    if (token.isStructStart()) {
      parser.skipChildren();
      return token == JsonToken.START_OBJECT ? OBJECT : ARRAY;
    }
    return token == JsonToken.VALUE_NULL ? "" : CellText.clean(parser.getText());
  }

  /** The start of a geometry as text, which is all of a point. */
  private String geometry() throws IOException {
    StringBuilder text = new StringBuilder(parser.getText());
    for (int depth = 1; depth > 0; ) {
      JsonToken token = parser.nextToken();
      depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
      if (text.length() < KEY_LENGTH) {
        String quote = token == JsonToken.VALUE_STRING ? "\"" : "";
        text.append(quote).append(parser.getText()).append(quote);
        text.append(token.isScalarValue() ? "," : "");
      }
    }
    return text.toString();
  }

  private int column(String key) {
    Integer known = columns.get(key);
    if (known != null) {
      return known;
    }
    if (columns.size() == MAX_COLUMNS) {
      throw source.refuse(line, "the rows have over " + MAX_COLUMNS + " different keys");
    }
    columns.put(key, columns.size());
    return columns.size() - 1;
  }

  @Override
  public long line() {
    return line;
  }

  @Override
  public int size() {
    return columns.size();
  }

  @Override
  public String cell(int column) {
    String cell = cells[column];
    return cell == null ? "" : cell;
  }

  @Override
  public boolean isNumber(int column) {
    return numbers[column];
  }

  @Override
  public boolean isEvent() {
    return event;
  }

  @Override
  public long position() throws IOException {
    return pass.stored().position();
  }

  @Override
  public void close() throws IOException {
    parser.close();
    pass.close();
  }

  /** The parser passes over spaces and comments by itself, so only its reader can stop it. */
  private final class GapLimitedReader extends FilterReader {
    GapLimitedReader(Reader text) {
      super(text);
    }

    @Override
    public int read(char[] buffer, int offset, int most) throws IOException {
      int count = super.read(buffer, offset, most);
      gap += count;
      if (gap > MAX_GAP) {
        throw new ContentCheck.Refusal(GAP_TOO_LONG);
      }
      return count;
    }
  }
}

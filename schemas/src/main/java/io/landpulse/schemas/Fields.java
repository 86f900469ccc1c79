package io.landpulse.schemas;

import static io.landpulse.schemas.Json.invalid;
import static io.landpulse.schemas.Json.quote;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.NumberInput;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An object's scalar fields, as text. */
final class Fields {
  private final Map<String, String> texts = new HashMap<>(32);

  Fields(JsonParser parser) throws IOException, InvalidEventException {
    this(parser, "", JsonParser::skipChildren);
  }

  /** Also hands the object or array under one name to a reader, which must read all of it. */
  Fields(JsonParser parser, String nested, Json.Reader<?> reader)
      throws IOException, InvalidEventException {
    for (String field = parser.nextFieldName(); field != null; field = parser.nextFieldName()) {
      JsonToken token = parser.nextToken();
      if (token.isScalarValue() && token != JsonToken.VALUE_NULL) {
        texts.put(field, parser.getText());
      } else if (token.isStructStart() && field.equals(nested)) {
        reader.read(parser);
      } else {
        parser.skipChildren();
      }
    }
  }

  void requireSchema(int version) throws InvalidEventException {
    int schema = required("schema", Integer::valueOf);
    if (schema != version) {
      throw invalid("schema is " + schema + ", and this release reads " + version);
    }
  }

  <T> @Nullable T optional(String field, Function<String, T> parse) throws InvalidEventException {
    String text = texts.get(field);
    if (text == null) {
      return null;
    }
    try {
      return parse.apply(text);
    } catch (IllegalArgumentException | DateTimeException e) {
      throw invalid(field + " cannot be " + quote(text));
    }
  }

  <T> T required(String field, Function<String, T> parse) throws InvalidEventException {
    T value = optional(field, parse);
    if (value == null) {
      throw invalid(field + " is required");
    }
    return value;
  }

  String text(String field) throws InvalidEventException {
    return required(field, Function.identity());
  }

  double figure(String field) throws InvalidEventException {
    Double value = optional(field, Fields::number);
    return value == null ? Double.NaN : value;
  }

  /** A finite number, since no other can be written again. */
  static Double number(String text) {
    double value = NumberInput.parseDouble(text, true);
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException();
    }
    return value;
  }

  /** A date in the years that an observation can have. Readers count the days between two. */
  static LocalDate date(String text) {
    LocalDate date = isPlainDate(text) ? plainDate(text) : LocalDate.parse(text);
    if (date.getYear() < Limits.FIRST_YEAR || date.getYear() > Limits.LAST_YEAR) {
      throw new IllegalArgumentException();
    }
    return date;
  }

  static boolean isPlainDate(String text) {
    boolean plain = text.length() == 10;
    for (int i = 0; plain && i < 10; i++) {
      char c = text.charAt(i);
      plain = (i == 4 || i == 7) ? c == '-' : (c >= '0' && c <= '9');
    }
    return plain;
  }

  // The usual case skips DateTimeFormatter, which allocates a map for every date.
  static LocalDate plainDate(String text) {
    return LocalDate.of(
        Integer.parseInt(text, 0, 4, 10),
        Integer.parseInt(text, 5, 7, 10),
        Integer.parseInt(text, 8, 10, 10));
  }
}

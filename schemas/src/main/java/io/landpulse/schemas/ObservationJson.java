package io.landpulse.schemas;

import static io.landpulse.schemas.Json.invalid;
import static io.landpulse.schemas.Json.quote;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.landpulse.schemas.InvalidEventException.Reason;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.chrono.IsoChronology;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An {@link Observation} as JSON, as {@code observation.schema.json} describes it. */
public final class ObservationJson {
  private static final List<String> FIELDS =
      List.of("monitor", "pixel", "time", "bands", "lon", "lat", "revision", "source", "withdrawn");
  private static final DateTimeFormatter INSTANT =
      new DateTimeFormatterBuilder()
          .parseCaseInsensitive()
          .append(DateTimeFormatter.ISO_LOCAL_DATE_TIME)
          .appendPattern("[XXX][X]")
          .parseDefaulting(ChronoField.OFFSET_SECONDS, 0)
          .toFormatter(Locale.ROOT)
          .withChronology(IsoChronology.INSTANCE)
          .withResolverStyle(ResolverStyle.STRICT);

  private ObservationJson() {}

  /** Reads a record's value, within {@link Limits}. Unknown fields are ignored. */
  public static Observation read(byte @Nullable [] bytes) throws InvalidEventException {
    if (bytes != null && bytes.length > Limits.OBSERVATION_BYTES) {
      throw tooLarge("the record has " + bytes.length + " bytes", Limits.OBSERVATION_BYTES);
    }
    return Json.read(bytes, ObservationJson::fields);
  }

  /** UTF-8 JSON. A band that is not finite is written as null: missing. */
  public static byte[] write(Observation observation) {
    return Json.write(
        json -> {
          if (observation.monitor() != null) {
            json.writeStringField("monitor", observation.monitor());
          }
          json.writeStringField("pixel", observation.pixel());
          json.writeStringField("time", observation.time().toString());
          if (observation.source() != null) {
            json.writeStringField("source", observation.source());
          }
          if (observation.withdrawn()) {
            json.writeBooleanField("withdrawn", true);
          } else {
            writeBands(observation.bands(), json);
          }
          Json.writeNumber(json, "lon", observation.lon());
          Json.writeNumber(json, "lat", observation.lat());
          if (observation.revision() != 0) {
            json.writeNumberField("revision", observation.revision());
          }
        });
  }

  private static void writeBands(Map<String, Double> bands, JsonGenerator json) throws IOException {
    json.writeObjectFieldStart("bands");
    for (Map.Entry<String, Double> band : bands.entrySet()) {
      if (Double.isFinite(band.getValue())) {
        json.writeNumberField(band.getKey(), band.getValue().doubleValue());
      } else {
        json.writeNullField(band.getKey());
      }
    }
    json.writeEndObject();
  }

  private static Observation fields(JsonParser parser) throws IOException, InvalidEventException {
    String monitor = null;
    String pixel = null;
    LocalDate time = null;
    Map<String, Double> bands = null;
    Double lon = null;
    Double lat = null;
    long revision = 0;
    String source = null;
    boolean withdrawn = false;
    int seen = 0;
    for (String field = parser.nextFieldName(); field != null; field = parser.nextFieldName()) {
      int index = FIELDS.indexOf(field);
      if (index >= 0) {
        if ((seen & (1 << index)) != 0) {
          throw invalid(field + " is given twice");
        }
        seen |= 1 << index;
      }
      if (parser.nextToken() == JsonToken.VALUE_NULL) {
        continue;
      }
      switch (field) {
        case "monitor" -> monitor = name(parser, field, Limits.NAME_LENGTH);
        case "pixel" -> pixel = name(parser, field, Limits.PIXEL_ID_LENGTH);
        case "time" -> time = time(parser);
        case "bands" -> bands = bands(parser);
        case "lon" -> lon = degrees(parser, field, 180);
        case "lat" -> lat = degrees(parser, field, 90);
        case "revision" -> revision = revision(parser);
        case "source" -> source = source(parser);
        case "withdrawn" -> withdrawn = flag(parser, field);
        default -> parser.skipChildren();
      }
    }
    if (withdrawn && bands != null && !bands.isEmpty()) {
      throw invalid(
          "a withdrawal has no bands; send new values in an event of their own, with a higher revision");
    }
    if (withdrawn) {
      bands = Map.of();
    }
    if (pixel == null || time == null || bands == null) {
      throw invalid((pixel == null ? "pixel" : time == null ? "time" : "bands") + " is required");
    }
    if ((lon == null) != (lat == null)) {
      throw invalid("lon and lat go together; give both or neither");
    }
    return new Observation(monitor, pixel, time, bands, lon, lat, revision, source, withdrawn);
  }

  /** Release 1 ignored this field, so one that cannot be a source's name is still ignored. */
  private static @Nullable String source(JsonParser parser) throws IOException {
    boolean isText = parser.currentToken() == JsonToken.VALUE_STRING;
    String text = isText ? parser.getText() : "";
    parser.skipChildren();
    return text.isBlank() || text.length() > Limits.NAME_LENGTH ? null : text;
  }

  private static boolean flag(JsonParser parser, String field)
      throws IOException, InvalidEventException {
    if (!parser.currentToken().isBoolean()) {
      throw invalid(field + " must be true or false, not " + describe(parser));
    }
    return parser.getBooleanValue();
  }

  private static String name(JsonParser parser, String field, int limit)
      throws IOException, InvalidEventException {
    JsonToken token = parser.currentToken();
    // A NaN where an id belongs would put every pixel that lacks one into one model.
    if (token != JsonToken.VALUE_STRING && (!token.isNumeric() || parser.isNaN())) {
      throw invalid(field + " must be text, not " + quote(parser.getText()));
    }
    return checked(parser.getText(), field, limit);
  }

  private static String checked(String text, String what, int limit) throws InvalidEventException {
    if (text.isEmpty()) {
      throw invalid(what + " is empty");
    }
    if (text.length() > limit) {
      throw tooLarge(what + " has " + text.length() + " characters", limit);
    }
    for (int i = 0; i < text.length(); ) {
      int code = text.codePointAt(i);
      // Half a surrogate pair has no UTF-8 form, so two such ids would share one key.
      if (code >= Character.MIN_SURROGATE && code <= Character.MAX_SURROGATE) {
        throw invalid(what + " " + quote(text) + " is not valid Unicode");
      }
      i += Character.charCount(code);
    }
    return text;
  }

  private static LocalDate time(JsonParser parser) throws IOException, InvalidEventException {
    String text = parser.getText();
    LocalDate date;
    try {
      date = Fields.isPlainDate(text) ? Fields.plainDate(text) : utcDate(text);
    } catch (DateTimeException e) {
      throw invalid(
          "time " + quote(text) + " is not a date such as 2020-01-31 or 2020-01-31T10:15:00Z");
    }
    if (date.getYear() < Limits.FIRST_YEAR) {
      throw new InvalidEventException(
          Reason.TOO_OLD, "time " + date + " is before the year " + Limits.FIRST_YEAR);
    }
    if (date.getYear() > Limits.LAST_YEAR) {
      throw new InvalidEventException(Reason.FUTURE_DATE, "time " + date + " is in the future");
    }
    return date;
  }

  private static LocalDate utcDate(String text) {
    return OffsetDateTime.parse(text.replace(' ', 'T'), INSTANT)
        .withOffsetSameInstant(ZoneOffset.UTC)
        .toLocalDate();
  }

  private static Map<String, Double> bands(JsonParser parser)
      throws IOException, InvalidEventException {
    if (parser.currentToken() != JsonToken.START_OBJECT) {
      throw invalid("bands must be an object such as {\"ndvi\": 0.31}");
    }
    Map<String, Double> bands = new LinkedHashMap<>();
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      String band = checked(name.toLowerCase(Locale.ROOT), "a band's name", Limits.NAME_LENGTH);
      JsonToken token = parser.nextToken();
      double value = token.isNumeric() ? parser.getDoubleValue() : Double.NaN;
      if (Double.isInfinite(value) || !(token.isNumeric() || token == JsonToken.VALUE_NULL)) {
        throw invalid(
            "band %s must be a finite number or null, not %s"
                .formatted(quote(band), describe(parser)));
      }
      if (bands.put(band, value) != null) {
        throw invalid("band " + quote(band) + " is given twice");
      }
      if (bands.size() > Limits.BANDS) {
        throw tooLarge("there are too many bands", Limits.BANDS);
      }
    }
    return bands;
  }

  private static @Nullable Double degrees(JsonParser parser, String field, int limit)
      throws IOException, InvalidEventException {
    if (!parser.currentToken().isNumeric() || Math.abs(parser.getDoubleValue()) > limit) {
      throw invalid(
          "%s must be a number from -%d to %d, not %s"
              .formatted(field, limit, limit, describe(parser)));
    }
    double value = parser.getDoubleValue();
    return Double.isNaN(value) ? null : value;
  }

  private static long revision(JsonParser parser) throws IOException, InvalidEventException {
    JsonToken token = parser.currentToken();
    boolean whole =
        token == JsonToken.VALUE_NUMBER_INT
            ? parser.getNumberType() != JsonParser.NumberType.BIG_INTEGER
            : token == JsonToken.VALUE_NUMBER_FLOAT
                && parser.getDoubleValue() % 1 == 0
                && Math.abs(parser.getDoubleValue()) < 0x1p53;
    if (!whole || parser.getLongValue() < 0) {
      throw invalid("revision must be a whole number from 0 up, not " + describe(parser));
    }
    return parser.getLongValue();
  }

  private static String describe(JsonParser parser) throws IOException {
    boolean text = parser.currentToken() == JsonToken.VALUE_STRING;
    return (text ? "the text " : "") + quote(parser.getText());
  }

  private static InvalidEventException tooLarge(String fact, int limit) {
    return new InvalidEventException(Reason.TOO_LARGE, fact + "; the limit is " + limit);
  }
}

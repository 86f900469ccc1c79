package io.landpulse.schemas;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.landpulse.schemas.InvalidEventException.Reason;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/** What the JSON events share: one object a record, the limits, and the wording of faults. */
final class Json {
  private static final int QUOTED_LENGTH = 40;
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .streamReadConstraints(
              StreamReadConstraints.builder().maxNestingDepth(Limits.NESTING).build())
          // Python writes a missing value as NaN unless told otherwise.
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .build();

  /** Reads an object's fields, up to its closing brace. */
  interface Reader<T> {
    T read(JsonParser parser) throws IOException, InvalidEventException;
  }

  /** Writes an object's fields. */
  interface Writer {
    void write(JsonGenerator json) throws IOException;
  }

  private Json() {}

  static <T> T read(byte @Nullable [] bytes, Reader<T> reader) throws InvalidEventException {
    if (bytes == null) {
      throw new InvalidEventException(Reason.TOMBSTONE, "the record has no value");
    }
    try (JsonParser parser = FACTORY.createParser(bytes)) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        throw new InvalidEventException(Reason.MALFORMED, "the record is not a JSON object");
      }
      T event = reader.read(parser);
      if (parser.nextToken() != null) {
        throw new InvalidEventException(
            Reason.MALFORMED, "more follows the JSON object; send one event a record");
      }
      return event;
    } catch (StreamConstraintsException e) {
      throw new InvalidEventException(
          Reason.TOO_LARGE,
          "the JSON nests deeper than %d levels, or has an overlong number or name"
              .formatted(Limits.NESTING));
    } catch (IOException e) {
      JsonLocation at = e instanceof JsonProcessingException json ? json.getLocation() : null;
      String place = at == null || at.getByteOffset() < 0 ? "" : " near byte " + at.getByteOffset();
      throw new InvalidEventException(Reason.MALFORMED, "the record is not valid JSON" + place);
    }
  }

  static byte[] write(Writer writer) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(512);
    try (JsonGenerator json = FACTORY.createGenerator(bytes)) {
      json.writeStartObject();
      writer.write(json);
      json.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** Leaves the field out unless it has a finite value. */
  static void writeNumber(JsonGenerator json, String field, @Nullable Double value)
      throws IOException {
    if (value != null && Double.isFinite(value)) {
      json.writeNumberField(field, value.doubleValue());
    }
  }

  static InvalidEventException invalid(String message) {
    return new InvalidEventException(Reason.INVALID_FIELD, message);
  }

  /** A sender's text, made safe for one short line of a message. */
  static String quote(String text) {
    boolean cut = text.length() > QUOTED_LENGTH;
    String shown = cut ? text.substring(0, QUOTED_LENGTH) + "..." : text;
    return "'" + shown.replaceAll("[\\p{Cc}\\p{Cs}]", "?") + "'";
  }
}

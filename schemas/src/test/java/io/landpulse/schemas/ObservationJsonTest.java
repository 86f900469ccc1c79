package io.landpulse.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.landpulse.schemas.InvalidEventException.Reason;
import java.time.LocalDate;
import java.util.EnumSet;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ObservationJsonTest {
  private static final String EVENT =
      "{'monitor': 'somalia', 'pixel': 'a', 'time': '2011-02-02', 'bands': {'ndvi': 0.31},"
          + " 'lon': 43.1, 'lat': 2.4}";

  private static String json(String text) {
    return text.replace('\'', '"');
  }

  private static Observation read(String text) throws InvalidEventException {
    return ObservationJson.read(json(text).getBytes(UTF_8));
  }

  private static InvalidEventException refusal(String text) {
    return assertThrows(InvalidEventException.class, () -> read(text));
  }

  @Test
  void readsTheDocumentedEvent() throws Exception {
    assertThat(Schemas.OBSERVATION.faults(json(EVENT))).isEmpty();
    assertThat(read(EVENT))
        .isEqualTo(
            new Observation(
                "somalia", "a", LocalDate.of(2011, 2, 2), Map.of("ndvi", 0.31), 43.1, 2.4, 0));
  }

  @Test
  void takesEventsAsOtherLanguagesWriteThem() throws Exception {
    String event =
        "{'extra': {'pixel': [1]}, 'monitor': null, 'pixel': 17, 'time': '2020-02-29',"
            + " 'bands': {'NIR': 1, 'red': null}, 'lon': null, 'revision': 2.0}";
    Observation expected =
        new Observation(
            null,
            "17",
            LocalDate.of(2020, 2, 29),
            Map.of("nir", 1.0, "red", Double.NaN),
            null,
            null,
            2);
    assertThat(Schemas.OBSERVATION.faults(json(event))).isEmpty();
    assertThat(read(event)).isEqualTo(expected);
    assertThat(read("\uFEFF" + event.replace("'red': null", "'red': NaN"))).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "2020-01-31T23:59:59.999Z, 2020-01-31",
    "2020-01-31T23:30:00-03:00, 2020-02-01",
    "2020-01-31T01:00+0530, 2020-01-30",
    "2020-01-31 01:00:00+02, 2020-01-30",
    "2020-01-31T23:30:00, 2020-01-31"
  })
  void anInstantCountsAsItsDateInUtc(String time, LocalDate date) throws Exception {
    String event = EVENT.replace("2011-02-02", time);
    assertThat(Schemas.OBSERVATION.faults(json(event))).isEmpty();
    assertThat(read(event).time()).isEqualTo(date);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          'pixel': 'a',  | ``                    | pixel is required
          'a'            | ''                    | pixel is empty
          'a'            | true                  | pixel must be text
          '2011-02-02'   | '02/02/2011'          | time '02/02/2011' is not a date
          '2011-02-02'   | 1296604800            | is not a date
          {'ndvi': 0.31} | [0.31]                | bands must be an object
          0.31           | '0.31'                | not the text '0.31'
          43.1           | 500000                | lon must be a number from -180 to 180
          'lon': 43.1,   | ``                    | lon and lat go together
          2.4            | null                  | lon and lat go together
          2.4            | 2.4, 'revision': -1   | revision must be a whole number
          2.4            | 2.4, 'revision': 1.5  | revision must be a whole number
          2.4            | 2.4, 'revision': 1e30 | revision must be a whole number
          """)
  void theReaderAndTheSchemaRefuseTheSameFields(String part, String instead, String message) {
    String event = EVENT.replace(part, instead);
    assertThat(refusal(event).reason()).isEqualTo(Reason.INVALID_FIELD);
    assertThat(refusal(event)).hasMessageContaining(message);
    assertThat(Schemas.OBSERVATION.faults(json(event))).isNotEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          2011-02-02 | 2011-02-30           | INVALID_FIELD
          2011-02-02 | 2011-02-30T10:00:00Z | INVALID_FIELD
          2011-02-02 | 2999-01-01           | FUTURE_DATE
          2011-02-02 | 0001-01-01           | TOO_OLD
          0.31       | 1e999                | INVALID_FIELD
          0.31       | 0.31, 'NDVI': 0.5    | INVALID_FIELD
          'a'        | 'a', 'pixel': 'b'    | INVALID_FIELD
          'a'        | NaN                  | INVALID_FIELD
          'a'        | '\\ud800'            | INVALID_FIELD
          2.4}       | 2.4                  | MALFORMED
          2.4}       | 2.4} {}              | MALFORMED
          {'monitor' | [{'monitor'          | MALFORMED
          """)
  void refusesWhatASchemaCannotSee(String part, String instead, Reason reason) {
    assertThat(refusal(EVENT.replace(part, instead)).reason()).isEqualTo(reason);
  }

  @Test
  void keepsTheLimitsToTheUnit() throws Exception {
    for (int over = 0; over <= 1; over++) {
      int depth = Limits.NESTING - 1 + over;
      String bands =
          IntStream.range(0, Limits.BANDS + over)
              .mapToObj(i -> "'b" + i + "': 1")
              .collect(joining(","));
      for (String event :
          new String[] {
            EVENT + " ".repeat(Limits.OBSERVATION_BYTES - EVENT.length() + over),
            EVENT.replace("'a'", "'" + "a".repeat(Limits.PIXEL_ID_LENGTH + over) + "'"),
            EVENT.replace("ndvi", "n".repeat(Limits.NAME_LENGTH + over)),
            EVENT.replace("'ndvi': 0.31", bands),
            EVENT.replace("2.4", "2.4, 'x': " + "[".repeat(depth) + "]".repeat(depth))
          }) {
        if (over == 0) {
          assertThat(read(event).monitor()).isEqualTo("somalia");
        } else {
          assertThat(refusal(event).reason()).isEqualTo(Reason.TOO_LARGE);
        }
      }
    }
  }

  @Test
  void noValueIsATombstone() {
    assertThat(assertThrows(InvalidEventException.class, () -> ObservationJson.read(null)).reason())
        .isEqualTo(Reason.TOMBSTONE);
    assertThat(refusal("").reason()).isEqualTo(Reason.MALFORMED);
  }

  @Test
  void whatIsWrittenFitsTheSchemaAndReadsBackExactly() throws Exception {
    Random random = new Random(1);
    for (int i = 0; i < 500; i++) {
      boolean placed = random.nextBoolean();
      Observation observation =
          new Observation(
              random.nextBoolean() ? "m" : null,
              "\"é🌲\n" + i,
              LocalDate.ofEpochDay(random.nextInt(30_000)),
              Map.of("red", random.nextGaussian(), "nir", i % 3 == 0 ? Double.NaN : 1e-9 * i),
              placed ? random.nextDouble(-180, 180) : null,
              placed ? random.nextDouble(-90, 90) : null,
              placed ? 0 : random.nextLong(Long.MAX_VALUE));
      byte[] bytes = ObservationJson.write(observation);
      assertThat(Schemas.OBSERVATION.faults(new String(bytes, UTF_8))).isEmpty();
      assertThat(ObservationJson.read(bytes)).isEqualTo(observation);
    }
  }

  @Test
  void damagedBytesAreReadOrRefusedInOneLine() {
    Random random = new Random(2);
    Set<Reason> reasons = EnumSet.noneOf(Reason.class);
    for (int i = 0; i < 20_000; i++) {
      byte[] bytes = json(EVENT).getBytes(UTF_8);
      for (int hits = random.nextInt(1, 4); hits > 0; hits--) {
        bytes[random.nextInt(bytes.length)] = (byte) random.nextInt(256);
      }
      try {
        ObservationJson.read(bytes);
      } catch (InvalidEventException e) {
        assertThat(e.getMessage()).hasLineCount(1).hasSizeLessThan(200);
        reasons.add(e.reason());
      }
    }
    assertThat(reasons).contains(Reason.MALFORMED, Reason.INVALID_FIELD);
  }

  @Test
  void aWithdrawalHasNoBands() throws InvalidEventException {
    String json =
        "{\"pixel\":\"a\",\"time\":\"2020-01-31\",\"source\":\"s2\",\"withdrawn\":true,\"revision\":2}";
    Observation withdrawal = ObservationJson.read(json.getBytes(UTF_8));

    assertThat(withdrawal)
        .isEqualTo(
            new Observation(
                null, "a", LocalDate.of(2020, 1, 31), Map.of(), null, null, 2, "s2", true));
    assertThat(new String(ObservationJson.write(withdrawal), UTF_8)).isEqualTo(json);
    assertThatThrownBy(
            () ->
                ObservationJson.read(
                    json.replace("\"revision\":2", "\"bands\":{\"red\":1}").getBytes(UTF_8)))
        .hasMessageContaining("a withdrawal has no bands");
    assertThatThrownBy(() -> ObservationJson.read(json.replace("true", "\"yes\"").getBytes(UTF_8)))
        .hasMessageContaining("withdrawn must be true or false");
  }
}

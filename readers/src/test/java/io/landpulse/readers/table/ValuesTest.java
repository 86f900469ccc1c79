package io.landpulse.readers.table;

import static io.landpulse.readers.table.Tables.read;
import static io.landpulse.readers.table.Tables.refusal;
import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.landpulse.model.settings.Options;
import io.landpulse.readers.table.TableSummary.Dropped;
import io.landpulse.schemas.Observation;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ValuesTest {
  private static final Map<String, ?> MASK = Map.of("band", "Cloud", "keep", List.of(0, 4));

  private static String table(String... values) {
    return Arrays.stream(values)
        .map(value -> "a;2000-01-01;" + value + "\n")
        .collect(Collectors.joining("", "pixel;time;ndvi\n", ""));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " ", "NA", "NaN", "nan", "#N/A", "null", "<NA>", "#DIV/0!", "-Inf"})
  void missingIsNotZero(String missing) {
    Tables.Result result = read(table(missing, "0"));
    assertThat(result.ndvi()).containsExactly(NaN, 0.0);
    assertThat(result.summary().dropped()).isEqualTo(Map.of(Dropped.MISSING, 1L));
  }

  @ParameterizedTest
  @ValueSource(strings = {"cloud", "31%", "0.3f", "0x10", "1.2.3", "1e999", "1e", "12 34", "+"})
  void refusesTextInAWantedBand(String text) {
    assertThat(refusal(table("1", text))).contains("line 3: '" + text + "' in column 'ndvi'");
  }

  @Test
  void readsGroupedThousands() {
    assertThat(read(table("1,234.5", "1.234,5", "1 234,5", "1'234.5", "1,2345E+03")).ndvi())
        .containsOnly(1234.5);
  }

  @Test
  void otherNumbersSettleTheDecimalMark() {
    assertThat(read(table("1,234", "0,5")).ndvi()).containsExactly(1.234, 0.5);
    assertThat(read(table("1,234", "0.5")).ndvi()).containsExactly(1234.0, 0.5);
    assertThat(read("time,ndvi\n2000-01-01,1.234").ndvi()).containsExactly(1.234);
    assertThat(read("time;ndvi;evi\n2000-01-01;1.234;0,5").ndvi()).containsExactly(1234.0);
  }

  @Test
  void namesTheSettingWhereNoNumberSettlesIt() {
    String text = table("286", "2.673");
    assertThat(refusal(text)).contains("line 3", "'2.673'", "input.decimal");
    assertThat(refusal("time,ndvi\n2000-01-01,\"2,673\"")).contains("input.decimal");
    assertThat(refusal(table("0.5", "0,5", "1,234"))).contains("input.decimal");
    assertThat(read(text, Map.of("decimal", "comma")).ndvi()).endsWith(2673.0);
    assertThat(read(text, Map.of("decimal", "point")).ndvi()).endsWith(2.673);
    assertThat(refusal(table("0.5"), Map.of("decimal", "comma"))).contains("input.decimal");
  }

  @Test
  void parsesToTheSameBitsAsTheJdk() {
    Random random = new Random(3);
    for (int i = 0; i < 20_000; i++) {
      BigDecimal number =
          BigDecimal.valueOf(random.nextLong() >> random.nextInt(64), random.nextInt(20));
      String text = random.nextBoolean() ? number.toPlainString() : number.toString();
      assertThat(NumberParser.parse(text, '.')).as(text).isEqualTo(Double.parseDouble(text));
      assertThat(NumberParser.parse(text.replace('.', ','), ','))
          .isEqualTo(Double.parseDouble(text));
    }
  }

  @Test
  void scalesBandsAndNothingElse() {
    Tables.Result result =
        read(
            """
            pixel,time,ndvi,red,cloud,lon,lat,revision
            a,2000-01-01,8000,400,4,43.1,2.4,3
            a,2000-01-02,8000,400,1,43.1,2.4,1.0
            a,2000-01-03,-9999,400,FALSE,,,
            a,2000-01-04,8000,400,NA,,,
            """,
            Map.of("scale", 0.0001, "offset", -0.1, "nodata", -9999, "mask", MASK));
    Map<String, Double> bands = Map.of("ndvi", 8000 * 0.0001 - 0.1, "red", 400 * 0.0001 - 0.1);
    assertThat(result.rows().get(0))
        .isEqualTo(new Observation("m", "a", LocalDate.of(2000, 1, 1), bands, 43.1, 2.4, 3));
    assertThat(result.rows().get(1).bands().values()).containsExactly(NaN, NaN);
    assertThat(result.rows()).extracting(Observation::revision).containsExactly(3L, 1L, 0L, 0L);
    assertThat(result.summary().dropped())
        .isEqualTo(Map.of(Dropped.MASKED, 2L, Dropped.NODATA, 1L));
  }

  @Test
  void theFloatFillValueMatchesAtAnyPrecision() {
    assertThat(read(table("-3.4028234663852886e+38"), Map.of("nodata", "-3.4e38")).ndvi())
        .containsExactly(NaN);
  }

  @Test
  void eventsArePhysicalAlready() {
    Tables.Result result =
        read(
            """
            {"time": "2000-01-01", "bands": {"ndvi": 0.5}}
            {"time": "2000-01-02", "bands": {"ndvi": NaN}}
            {"time": "2000-01-03", "ndvi": 4, "cloud": 0}
            """,
            Map.of("scale", 0.25, "mask", MASK));
    assertThat(result.ndvi()).containsExactly(0.5, NaN, 1.0);
    assertThat(result.warnings()).contains("input.scale");
  }

  @Test
  void refusesBadSettings() {
    Map<String, Map<String, ?>> bad =
        Map.of(
            "scale", Map.of("scale", 0),
            "mask", Map.of("mask", Map.of("band", "cloud")),
            "encoding", Map.of("encoding", "ansi?"),
            "dateOrder", Map.of("dateOrder", "dym"));
    bad.forEach(
        (key, input) ->
            assertThatThrownBy(() -> TableSettings.read(Options.of(input)))
                .hasMessageStartingWith(key));
  }
}

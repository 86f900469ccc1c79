package io.landpulse.readers.table;

import static io.landpulse.readers.table.Tables.read;
import static io.landpulse.readers.table.Tables.refusal;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DatesTest {
  private static String table(String... dates) {
    return Arrays.stream(dates)
        .map(date -> "a;" + date + ";1\n")
        .collect(Collectors.joining("", "pixel;time;ndvi\n", ""));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2001-02-18",
        "2001/2/18",
        "2001.02.18",
        "2001-02-18 00:00:00",
        "2001-02-18T23:59:59.999Z",
        "2001-02-19T01:00:00+02:00",
        "2001-02-17 22:00:00-0300",
        "2001-02-18 10:00:00 UTC",
        "2001-02-19T00:30+01:00[Europe/Paris]",
        "2001-02-18 00:00:00+00",
        "18/02/2001",
        "2/18/2001",
        "18.02.2001",
        "18-2-2001",
        "18. 2. 2001",
        "2/18/2001 12:00:00 AM",
        "2/17/2001 11:00 PM -05:00",
        "18.02.2001 0:00",
        "18 Feb 2001",
        "18-Feb-01",
        "18FEB2001",
        "Feb 18, 2001",
        "Sunday, February 18th, 2001",
        "2001-Feb-18",
        "18. Februar 2001",
        "18 févr. 2001",
        "18 de febrero de 2001",
        "2001年2月18日",
        "Sun Feb 18 2001 09:00:00 GMT+0100 (CET)",
        "20010218",
        "20010218.0",
        "20010218T103000Z",
        "20010218103000",
        "2001049",
        "2001-049",
        "A2001049",
        "MOD13Q1.A2001049.h21v08.061",
        "X2001.02.18",
        "36940",
        "36940,75",
        "982454400",
        "982492200000",
        "9.824544E11",
        "982454400000000000",
        "2001_02_18",
        "2001_02_18_0",
        "1_LE07_044034_20010218_00000000000000000003",
        "20010218T103432_20010219T110000_T32ULU"
      })
  void readsTheUsualSpellings(String date) {
    assertThat(read(table(date)).dates()).containsExactly("2001-02-18");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2001-02-29",
        "2001-13-01",
        "31/31/2001",
        "1899-12-31",
        "2999-01-01",
        "yesterday",
        "17",
        "2001-02-18x",
        "2001-02-18T25:00",
        "2001-02-18 00:30 CST",
        "10:30:00",
        "Feb 18",
        "2001366",
        "11371",
        "9.8245E+11",
        "200102181030",
        "2001.3137"
      })
  void refusesWhatIsNoClearDate(String date) {
    assertThat(refusal(table("2001-01-01", date))).contains("line 3", "'" + date + "'", "'time'");
  }

  @Test
  void leapDayAndMonthsAreDates() {
    assertThat(read(table("2020-02-29", "2020-03-01", "2020-04", "May 2020", "2021")).dates())
        .containsExactly("2020-02-29", "2020-03-01", "2020-04-01", "2020-05-01", "2021-01-01");
  }

  @Test
  void oneDateAnywhereInTheFileSettlesTheOrder() {
    String early = table("01/02/2024") + "a;03/04/2024;1\n".repeat(5000);
    assertThat(read(early + "a;13/04/2024;1").dates()).startsWith("2024-02-01", "2024-04-03");
    assertThat(read(early + "a;04/13/2024;1").dates()).startsWith("2024-01-02", "2024-03-04");
    assertThat(read(table("2/18/00", "3/5/00", "1/1/84")).dates())
        .containsExactly("2000-02-18", "2000-03-05", "1984-01-01");
    assertThat(read(table("01/01/2020", "01/01/2021")).dates()).hasSize(2);
  }

  @Test
  void namesTheSettingWhereNoDateSettlesIt() {
    String text = table("01/01/2024", "01/02/2024");
    assertThat(refusal(text))
        .contains(
            "line 3", "2024-02-01 (day first) or 2024-01-02 (month first)", "input.dateOrder");
    assertThat(read(text, Map.of("dateOrder", "dmy")).dates()).endsWith("2024-02-01");
    assertThat(read(text, Map.of("dateOrder", "mdy")).dates()).endsWith("2024-01-02");
    assertThat(refusal(table("15/02/18"))).contains("year first");
    assertThat(read(table("15/02/18"), Map.of("dateOrder", "ymd")).dates()).endsWith("2015-02-18");
  }

  @Test
  void refusesOrdersThatConflict() {
    assertThat(refusal(table("13/01/2024", "01/13/2024"))).contains("line 3", "on line 2");
    assertThat(refusal(table("13/01/2024"), Map.of("dateOrder", "mdy"))).contains("dateOrder");
  }

  @Test
  void readsDecimalYearsOnTheGridThatFitsThemAll() {
    Tables.Result modis = read(table("2000.130", "2000.174", "2000.217", "2000.261", "2001"));
    assertThat(modis.dates())
        .containsExactly("2000-02-18", "2000-03-05", "2000-03-21", "2000-04-06", "2001-01-01");
    assertThat(modis.warnings()).contains("23 periods");
    assertThat(read(table("2000.08333333333", "2000.5")).dates())
        .containsExactly("2000-02-01", "2000-07-01");
    assertThat(read(table("2004.16164383562")).dates()).containsExactly("2004-03-01");
    assertThat(read(table("2004.16120218579")).dates()).containsExactly("2004-02-29");
    assertThat(refusal(table("2000.5"))).contains("ambiguous");
  }

  @Test
  void saysThatItReadExcelSerials() {
    assertThat(read(table("36940")).warnings()).contains("line 2", "2001-02-18", "Excel serial");
  }

  @Test
  void agreesWithTheJdkOnTheUtcDateOfAnyInstant() {
    Random random = new Random(1);
    for (String pattern :
        new String[] {
          "uuuu-MM-dd'T'HH:mm:ssXXX", "EEE, d MMM uuuu HH:mm:ss xx", "MMMM d, uuuu h:mm a O"
        }) {
      DateTimeFormatter format = DateTimeFormatter.ofPattern(pattern, Locale.US);
      for (int i = 0; i < 2000; i++) {
        Instant instant = Instant.ofEpochSecond(random.nextInt(Integer.MAX_VALUE));
        ZoneOffset zone = ZoneOffset.ofTotalSeconds(900 * (random.nextInt(105) - 48));
        String text = format.format(instant.atOffset(zone));
        assertThat(DateParser.read(text))
            .as(text)
            .isEqualTo(ParsedDate.of(LocalDate.ofInstant(instant, ZoneOffset.UTC)));
      }
    }
  }
}

package io.landpulse.readers.table;

import static io.landpulse.readers.table.Tables.read;
import static io.landpulse.readers.table.Tables.refusal;
import static io.landpulse.readers.table.Tables.row;
import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.schemas.Observation;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The columns {@code withdrawn} and {@code source}. */
class WithdrawnRowsTest {
  private static final Observation VALUE = row("a", "2020-01-01", 0.5);

  @Test
  void aMarkedRowWithoutValuesIsAWithdrawalInAnyFormat() {
    String event = "{\"pixel\": \"a\", \"time\": \"2020-01-01\", ";
    for (String table :
        List.of(
            "pixel,time,ndvi,withdrawn,revision\na,2020-01-01,0.5,false,\na,2020-01-01,NA,TRUE,3\n",
            "pixel,time,ndvi,withdrawn,revision\na,2020-01-01,0.5,0,\na,2020-01-01,,1,3\n",
            event
                + "\"bands\": {\"ndvi\": 0.5}}\n"
                + event
                + "\"withdrawn\": true, \"revision\": 3}")) {
      assertThat(read(table).rows()).as(table).containsExactly(VALUE, VALUE.withdrawal(3));
    }
  }

  @Test
  void aTableOfOnlyWithdrawalsNeedsNoBandOrMask() {
    Map<String, ?> masked = Map.of("mask", Map.of("band", "qa", "keep", List.of(0)));
    assertThat(read("pixel,time,withdrawn\na,2020-01-01,true\n", masked).rows())
        .containsExactly(VALUE.withdrawal(0));
    assertThat(refusal("pixel,time,evi,withdrawn\na,2020-01-01,0.5,false\n"))
        .contains("line 2", "no band that the detectors use");
  }

  @Test
  void theSourceGoesWithValuesAndWithdrawals() {
    assertThat(
            read("pixel,time,ndvi,Source,withdrawn\na,2020-01-01,0.5,S2,\na,2020-01-01,,L8,yes\nb,2020-01-01,0.5,,\n")
                .rows())
        .extracting(Observation::source)
        .containsExactly("S2", "L8", null);
  }

  @Test
  void tablesThatUseTheseNamesForSomethingElseKeepTheirValues() {
    Tables.Result marked = read("pixel,time,ndvi,withdrawn\na,2020-01-01,0.5,true\n");
    assertThat(marked.rows()).containsExactly(VALUE);
    assertThat(marked.warnings()).contains("leave their bands empty");
    for (String table :
        List.of(
            "pixel,time,ndvi,withdrawn\na,2020-01-01,0.5,in May\n",
            "pixel,time,ndvi,source,source\na,2020-01-01,0.5,x,y\n",
            "pixel,time,ndvi,source\na,2020-01-01,0.5," + "x".repeat(65) + "\n",
            "pixel,time,ndvi,source,withdrawn\na,2020-01-01,0.5\n")) {
      assertThat(read(table).rows()).as(table).containsExactly(VALUE);
    }
    assertThat(
            read(
                    "source,time,ndvi\na,2020-01-01,0.5\n",
                    Map.of("columns", Map.of("pixel", "source")))
                .rows())
        .containsExactly(VALUE);
  }
}

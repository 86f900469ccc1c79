package io.landpulse.readers.table;

import static io.landpulse.readers.table.Tables.read;
import static io.landpulse.readers.table.Tables.refusal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.landpulse.schemas.Limits;
import io.landpulse.schemas.Observation;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ColumnsTest {
  @Test
  void keepsNumbersAndIgnoresText() {
    Tables.Result result =
        read(
            """
            time,ndvi,SWIR 1,Rain,sensor,notes
            2000-01-01,0.5,0.1,12,L8,
            2000-01-02,0.5,saturated,NA,L7,
            """);
    assertThat(result.summary().bands()).containsExactly("ndvi", "swir1", "rain");
    assertThat(result.rows().get(0).bands())
        .isEqualTo(Map.of("ndvi", 0.5, "swir1", 0.1, "rain", 12.0));
    assertThat(result.rows().get(1).bands().get("swir1")).isNaN();
    assertThat(result.warnings()).contains("line 3", "'saturated'");
  }

  @Test
  void findsABandThatStartsLate() {
    String early = "{\"time\": \"2000-01-01\", \"ndvi\": 1}\n".repeat(500);
    Tables.Result result = read(early + "{\"time\": \"2000-01-02\", \"rain\": 3}");
    assertThat(result.summary().bands()).contains("rain");
    assertThat(result.rows().get(500).bands()).containsEntry("rain", 3.0);
  }

  @Test
  void leavesOutExtraBandsPastTheLimitButNeverAWantedOne() {
    String names = IntStream.range(0, 40).mapToObj("c%s,"::formatted).collect(Collectors.joining());
    Tables.Result result = read("time," + names + "ndvi\n2000-01-01" + ",1".repeat(41));
    assertThat(result.rows().get(0).bands()).hasSize(Limits.BANDS).containsKey("ndvi");
    assertThat(result.warnings()).contains("left out", "'c39'");
  }

  @Test
  void settingsNameTheColumns() {
    Map<String, ?> columns =
        Map.of(
            "time",
            "Aufnahme",
            "pixel",
            "x+y",
            "ndvi",
            "mean",
            "nir",
            "B8",
            "lon",
            "x",
            "lat",
            "y");
    Observation row =
        read("x,y,Aufnahme,MEAN,b8,ndvi\n7.5,50,2000-01-01,0.5,0.3,9", Map.of("columns", columns))
            .rows()
            .get(0);
    assertThat(row.pixel()).isEqualTo("7.5_50");
    assertThat(row.bands()).isEqualTo(Map.of("ndvi", 0.5, "nir", 0.3));
    assertThat(row.lon()).isEqualTo(7.5);
    assertThat(refusal("datum,ndvi\n2000-01-01,1", Map.of("columns", Map.of("time", "datun"))))
        .contains("input.columns.time", "did you mean 'datum'");
  }

  @Test
  void readsEarthEngineExports() {
    Tables.Result sampled =
        read(
            """
            system:index,NDVI,plot_id,.geo
            2001_01_17_0,0.5,p1,"{""geodesic"":false,""type"":""Point"",""coordinates"":[43.1,-2.4]}"
            2001_01_17_1,0.6,p2,"{""type"":""MultiPoint"",""coordinates"":[]}"
            """);
    assertThat(sampled.dates()).containsOnly("2001-01-17");
    assertThat(sampled.rows())
        .extracting(Observation::pixel, Observation::lon, Observation::lat)
        .containsExactly(tuple("p1", 43.1, -2.4), tuple("p2", null, null));
    assertThat(read("system:time_start,NDVI\n\"Jan 17, 2001\",0.5").dates())
        .containsOnly("2001-01-17");
    String json =
        "{\"system:time_start\": 979689600000, \"ndvi\": 1,"
            + " \".geo\": {\"type\": \"Point\", \"coordinates\": [43.1, -2.4]}}";
    assertThat(read(json).rows().get(0).lat()).isEqualTo(-2.4);
  }

  @Test
  void anImageIdIsNoPixel() {
    String region =
        """
        id,longitude,latitude,time,NDVI
        2001_01_01,43.1,2.4,978307200000,0.5
        2001_01_17,43.1,2.4,979689600000,0.5
        2001_02_02,43.1,2.4,981072000000,0.5
        """;
    assertThat(read(region).pixels()).containsOnly("series");
    assertThat(read(region).warnings()).contains("'id'", "one series");
    String two = region + "2001_01_01,43.2,2.4,978307200000,0.5\n";
    assertThat(refusal(two)).contains("line 5", "another place", "input.columns.pixel");
    assertThat(read(two, Map.of("columns", Map.of("pixel", "longitude+latitude"))).pixels())
        .containsOnly("43.1_2.4", "43.2_2.4");
    assertThat(read(two, Map.of("pixel", "farm")).pixels()).containsOnly("farm");
  }

  @Test
  void warnsWhereOneSeriesRepeatsADate() {
    assertThat(read("farm,time,ndvi\na,2000-01-01,1\nb,2000-01-01,1").warnings())
        .contains("line 3", "input.columns.pixel");
  }

  @Test
  void warnsWhereTwoColumnsOfDatesDiffer() {
    assertThat(read("date,timestamp,ndvi\n2000-01-01,2024-05-01,1").warnings())
        .contains("'date'", "'timestamp'", "input.columns.time");
  }

  @Test
  void skipsRowsOfOtherMonitorsAndRowsOfNothing() {
    String other = "monitor,time,ndvi\nother,2000-01-01,1\n";
    Tables.Result result = read(other + "m,2000-01-02,1\nNA,NA,NA");
    assertThat(result.dates()).containsExactly("2000-01-02");
    assertThat(result.warnings()).contains("'other'", "line 4");
    assertThat(refusal(other)).contains("--monitor");
    assertThat(read("time,ndvi\n").warnings()).contains("no observations");
  }

  @Test
  void refusesHeadersThatLeaveDoubt() {
    assertThat(refusal("when,ndvi\n2000-01-01,1")).contains("'when'", "input.columns.time");
    assertThat(refusal("time,B4\n2000-01-01,1")).contains("(ndvi)", "'B4'", "input.columns");
    assertThat(refusal("time,ndvi,NDVI\n2000-01-01,1,2")).contains("columns 2 and 3");
    assertThat(refusal("site,plot,time,ndvi\na,1,2000-01-01,1")).contains("input.columns.pixel");
    assertThat(refusal("pixel,2000-01-01,2000-01-17\na,1,1")).contains("a column per date");
    assertThat(refusal("time,ndvi", Map.of("mask", Map.of("band", "qa", "keep", 0))))
        .contains("input.mask", "'qa'");
  }

  @Test
  void refusesBadIdsPlacesAndRevisions() {
    String header = "pixel,time,ndvi,lon,lat,revision\n";
    assertThat(refusal(header + "NA,2000-01-01,1,,,")).contains("line 2", "no pixel id");
    assertThat(refusal(header + "p".repeat(300) + ",2000-01-01,1,,,")).contains("over 256");
    assertThat(refusal(header + "a,,1,,,")).contains("no date");
    assertThat(refusal(header + "a,2000-01-01,1,2,120,")).contains("'lat'", "swapped");
    assertThat(refusal(header + "a,2000-01-01,1,,,-1")).contains("'revision'");
    assertThat(refusal(header + "a,2000-01-01,\u001b[2J,,,")).contains("'?[2J'");
    assertThat(read(header + "a,2000-01-01,1,300,0,").rows().get(0).lon()).isEqualTo(-60);
  }
}

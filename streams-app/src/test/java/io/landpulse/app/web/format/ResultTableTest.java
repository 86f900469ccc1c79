package io.landpulse.app.web.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.app.stream.topics.ResultTopic;
import io.landpulse.schemas.Summary;
import java.time.LocalDate;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ResultTableTest {
  private static final String TOY =
      """
      {"schema":1,"id":"a","kind":"=loss","sources":["s1"],"lon":5.5,"lat":49.25}""";

  @Test
  void aNewFieldBecomesAColumnAfterTheOldOnesAndAProperty() {
    // The toy's schema has kind and sources between id and lon.
    ResultTopic<String> toys =
        new ResultTopic<>(
            "toys",
            "toy",
            topics -> "toys",
            ResultTopic.Stage.DETECTION,
            toy -> "a",
            toy -> toy.getBytes(UTF_8),
            json -> new String(json, UTF_8));
    ResultTable<String> table = new ResultTable<>(toys, "id lon lat", Set.of("schema"));

    assertThat(table.csv(List.of(TOY)))
        .isEqualTo(
            """
        id,lon,lat,kind,sources
        a,5.5,49.25,'=loss,"[""s1""]"
        """);
    assertThat(GeoJson.fileFeature(table.json(TOY)).at("/properties/kind").asText())
        .isEqualTo("=loss");
    assertThat(GeoJson.apiFeature(table.json(TOY)).at("/properties/kind").asText())
        .isEqualTo("=loss");
  }

  @Test
  void aSummaryHasItsSharesShortenedAndNoCellForWhatIsUnknown() {
    LocalDate day = LocalDate.of(2024, 3, 1);
    Summary summary =
        new Summary(
            "id",
            2,
            "m",
            "d",
            "007",
            "West",
            day,
            day,
            Summary.Level.WATCH,
            3,
            null,
            2.0 / 3,
            1,
            null,
            1.0 / 3,
            -1.0 / 3);
    assertThat(ResultTable.REGIONS.row(ResultTable.REGIONS.json(summary)))
        .startsWith(
            "m,d,007,West,2024-03-01,2024-03-01,watch,3,,0.6666667,1,,0.33333334,-0.3333333333333333");
  }
}

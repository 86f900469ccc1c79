package io.landpulse.app.web.format;

import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.app.testing.Clearings;
import io.landpulse.schemas.Alert;
import java.util.List;
import org.junit.jupiter.api.Test;

class AlertWordsTest {
  private static Alert alert(String fields) {
    return Clearings.parse(
        """
        {"schema": 1, "id": "i", "revision": 1, "monitor": "m", "detector": "d", "method": "x",
         "pixel": "a", "status": "confirmed", "time": "2024-07-03", "firstSeen": "2024-06-01",
         "magnitude": 0.0277, "statistic": 2, "threshold": 1, %s}"""
            .formatted(fields));
  }

  @Test
  void aKindIsSaidInPlaceOfTheDirectionAndTheChangeInPlaceOfTheMagnitude() {
    Alert loss = alert("\"direction\": \"increase\", \"kind\": \"loss\", \"change\": 0.125");
    assertThat(AlertWords.line(loss, List.of("red")))
        .isEqualTo(
            "2024-07-03  confirmed    cover lost       d  pixel a  first seen 2024-06-01  change +0.125");
  }

  @Test
  void withNoKindItSaysWhatTheBandDid() {
    Alert fall = alert("\"direction\": \"decrease\"");
    assertThat(AlertWords.what(fall, List.of("ndmi"))).isEqualTo("ndmi fell");
    assertThat(AlertWords.line(fall, List.of())).contains("values fell").endsWith("2024-06-01");
  }
}

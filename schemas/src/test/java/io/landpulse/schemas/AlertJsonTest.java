package io.landpulse.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.LocalDate;
import org.junit.jupiter.api.Test;

class AlertJsonTest {
  private static final LocalDate ONSET = LocalDate.of(2010, 10, 16);
  private static final LocalDate BREAK = LocalDate.of(2011, 2, 2);
  private static final String VERSION_1 =
      """
      {"schema":1,"id":"x","revision":2,"monitor":"somalia","detector":"roc","method":"bfast",\
      "pixel":"a","status":"confirmed","time":"2011-02-02","firstSeen":"2010-10-16",\
      "confirmed":"2011-02-02","direction":"decrease","magnitude":-0.12,"statistic":-1.93,\
      "threshold":1.9,"lon":43.1,"lat":2.4}""";

  private static Alert alert(
      Alert.Status status, LocalDate confirmed, double magnitude, Double lon, Double lat) {
    return new Alert(
        "x",
        2,
        "somalia",
        "roc",
        "bfast",
        "a",
        status,
        BREAK,
        ONSET,
        confirmed,
        Alert.Direction.DECREASE,
        magnitude,
        -1.93,
        1.9,
        lon,
        lat);
  }

  private static Alert read(String json) throws InvalidEventException {
    return AlertJson.read(json.getBytes(UTF_8));
  }

  @Test
  void version1KeepsItsForm() throws Exception {
    Alert alert = alert(Alert.Status.CONFIRMED, BREAK, -0.12, 43.1, 2.4);
    assertThat(AlertJson.line(alert)).isEqualTo(VERSION_1);
    assertThat(Schemas.ALERT.faults(VERSION_1)).isEmpty();
    assertThat(read(VERSION_1)).isEqualTo(alert);
    assertThat(read(VERSION_1.replace("}", ",\"later\":{\"id\":[]}}"))).isEqualTo(alert);
  }

  @Test
  void whatHasNoValueIsLeftOut() throws Exception {
    Alert alert = alert(Alert.Status.PROVISIONAL, null, Double.NaN, null, null);
    String json = AlertJson.line(alert);
    assertThat(json).doesNotContain("null", "NaN", "confirmed", "magnitude", "lon");
    assertThat(Schemas.ALERT.faults(json)).isEmpty();
    assertThat(read(json)).isEqualTo(alert);
  }

  @Test
  void aConfirmedAlertNeedsItsDate() {
    Alert alert = alert(Alert.Status.CONFIRMED, null, 1, null, null);
    assertThat(Schemas.ALERT.faults(AlertJson.line(alert))).isNotEmpty();
  }

  @Test
  void refusesWhatItCannotRead() {
    assertThatThrownBy(() -> read(VERSION_1.replace("\"schema\":1", "\"schema\":2")))
        .hasMessage("schema is 2, and this release reads 1");
    assertThatThrownBy(() -> read(VERSION_1.replace("decrease", "down")))
        .hasMessage("direction cannot be 'down'");
    assertThatThrownBy(() -> read(VERSION_1.replace("\"pixel\":\"a\",", "")))
        .hasMessage("pixel is required");
    assertThatThrownBy(() -> read(VERSION_1.replace("-0.12", "-1e999")))
        .hasMessage("magnitude cannot be '-1e999'");
    assertThatThrownBy(() -> read(VERSION_1.replace(BREAK.toString(), "+999999999-12-31")))
        .hasMessage("time cannot be '+999999999-12-31'");
  }
}

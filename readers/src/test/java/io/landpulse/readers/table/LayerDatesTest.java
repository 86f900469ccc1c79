package io.landpulse.readers.table;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LayerDatesTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "2001-01-17",
        "2001-01-17T10:30:00Z",
        "X2001.01.17",
        "X2001.01.17.1",
        "X20010117",
        "ndvi_2001.01.17",
        "2001_01_17_NDVI",
        "MOD13Q1_005_2001_01_17_NDVI",
        "LE07_044034_20010117_B4",
        "20010117T104441_20010118T104440_T31UFQ_B4",
        "MOD13Q1.061__250m_16_days_NDVI_doy2001017_aid0001"
      })
  void findsTheDateInADescription(String description) {
    assertThat(LayerDates.find(description)).isEqualTo("2001-01-17");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "1", "layer.2001", "01/02/2001", "0_NDVI"})
  void guessesNoDate(String description) {
    assertThat(LayerDates.find(description)).isNull();
  }
}

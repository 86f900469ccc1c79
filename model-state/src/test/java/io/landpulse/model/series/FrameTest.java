package io.landpulse.model.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FrameTest {
  @ParameterizedTest
  @CsvSource({"ndvi, 0.6", "ndmi, 0.33333", "nbr, 0.73913", "ndwi, -0.66667", "evi, 0.46154"})
  void computesEachIndex(String index, float expected) {
    Map<String, Float> bands =
        Map.of("blue", .05f, "green", .08f, "red", .1f, "nir", .4f, "swir1", .2f, "swir2", .06f);
    Frame frame =
        new Frame(0, 0, 1, band -> bands.containsKey(band) ? new float[] {bands.get(band)} : null);
    assertThat(frame.band(index)[0]).isCloseTo(expected, within(1e-5f));
  }

  @Test
  void aComputedIndexOutOfRangeIsMissingButASuppliedOneStands() {
    float nan = Float.NaN;
    Map<String, float[]> bands =
        Map.of(
            "nir", new float[] {.3f, .1f, 0, .3f, .3f},
            "red", new float[] {-.1f, -.1f, 0, 0, .1f},
            "ndvi", new float[] {nan, nan, nan, nan, 1.5f});
    assertThat(new Frame(0, 0, 5, bands::get).band("ndvi")).containsExactly(nan, nan, nan, 1, 1.5f);
  }
}

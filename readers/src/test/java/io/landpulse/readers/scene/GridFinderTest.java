package io.landpulse.readers.scene;

import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.readers.raster.Raster;
import io.landpulse.schemas.Grid;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Pixel ids hang on these grids, so the texts here must never change. */
class GridFinderTest {
  private static Grid grid(double left, double top, double size, Double resolution) {
    Raster.Info file =
        new Raster.Info(
            1, 1, Raster.SampleType.INT16, Tiff.UTM, left, top, size, size, 1, 1, null, List.of());
    return GridFinder.of(Tiff.UTM, file, resolution);
  }

  private static String text(double left, double top, double size, Double resolution) {
    return grid(left, top, size, resolution).toString().replace(Tiff.UTM + ";", "");
  }

  @Test
  void sentinel2AndLandsatTilesShareAGridDespiteNoise() {
    assertThat(text(699_960, 5_500_020, 20, null)).isEqualTo("20;20;0;0");
    assertThat(text(599_999.9999999, 5_400_000.0000001, 19.99999999, null)).isEqualTo("20;20;0;0");
    assertThat(text(399_585, -1_003_785, 30, null)).isEqualTo("30;30;15;15");
    assertThat(text(563_084.99999, 5_211_015.00001, 30.000000001, null)).isEqualTo("30;30;15;15");
  }

  @Test
  void aCoarserResolutionDoesNotDependOnTheTile() {
    assertThat(text(699_960, 5_500_020, 10, 100.0)).isEqualTo("100;100;0;0");
    assertThat(text(399_585, 5_211_015, 30, 60.0)).isEqualTo("60;60;15;15");
    assertThat(text(399_615, 5_211_045, 30, 60.0)).isEqualTo("60;60;15;15");
    assertThat(text(399_585, 5_211_015, 30, 10.0)).isEqualTo("10;10;5;5");
  }

  @Test
  void everyModisTileLandsOnOneGrid() {
    Set<String> grids = new HashSet<>();
    for (double world : new double[] {20_015_109.354, Math.PI * 6_371_007.181}) {
      for (int pixels : new int[] {4800, 2400, 1200}) {
        for (int h = 0; h < 36; h++) {
          // A header gives the corners to six decimals, and the size follows from them.
          double left = Math.rint((h - 18) * world / 18 * 1e6) / 1e6;
          double right = Math.rint((h - 17) * world / 18 * 1e6) / 1e6;
          grids.add(text(left, left / 2, (right - left) / pixels, null));
        }
      }
    }
    assertThat(grids)
        .containsExactlyInAnyOrder(
            "231.656358;231.656358;0;0", "463.312717;463.312717;0;0", "926.625433;926.625433;0;0");
  }

  @Test
  void gridsInDegreesKeepTheirPhase() {
    assertThat(text(41.9, 0.1, 0.05, null)).isEqualTo("0.05;0.05;0;0");
    assertThat(text(41.9, 0.1, 0.05f, null)).isEqualTo("0.05;0.05;0;0");
    double size = 0.00026949458523585647;
    assertThat(grid(660_000 * size, 1000 * size, size, null))
        .isEqualTo(grid(-7 * size, 9 * size, size, null));
  }

  @Test
  void anOddGridMovesByUnderAFiftiethOfAPixel() {
    Random random = new Random(5);
    for (int i = 0; i < 20_000; i++) {
      double size = Math.pow(10, -2 + 5 * random.nextDouble());
      double left = 5e6 * (2 * random.nextDouble() - 1);
      double top = 5e6 * (2 * random.nextDouble() - 1);
      Grid grid = grid(left, top, size, null);
      double column = (left - grid.left()) / grid.pixelWidth();
      double row = (grid.top() - top) / grid.pixelHeight();
      assertThat(Math.abs(column - Math.rint(column))).isLessThan(0.02);
      assertThat(Math.abs(row - Math.rint(row))).isLessThan(0.02);
      assertThat(Grid.parse(grid.toString())).isEqualTo(grid);
    }
  }
}

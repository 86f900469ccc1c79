package io.landpulse.app.analysis.export;

import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.model.engine.MemoryStore;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** How pixels are gathered into sheets and tiles. */
class GridCoverageTest {
  private static List<PixelBox> sheets(PixelBox... filled) {
    GridCoverage coverage = new GridCoverage();
    for (PixelBox box : filled) {
      for (int row = box.top(); row < box.bottom(); row += 2) {
        for (int column = box.left(); column < box.right(); column += 2) {
          coverage.add(column, row);
        }
      }
      coverage.add(box.right() - 1, box.bottom() - 1);
    }
    return coverage.sheets();
  }

  @Test
  void aFullTileAndNearPlotsStayWhole() {
    PixelBox tile = new PixelBox(30_000, -275_001, 35_490, -269_511);
    assertThat(sheets(tile)).containsExactly(tile);
    assertThat(sheets(new PixelBox(-5, -5, 0, 0), new PixelBox(900, 700, 910, 710)))
        .containsExactly(new PixelBox(-5, -5, 910, 710));
  }

  @Test
  void farPlotsGetASheetEach() {
    PixelBox north = new PixelBox(250, -1_000_000_000, 300, -999_999_960);
    PixelBox west = new PixelBox(-1_000_000_000, 250, -999_999_000, 900);
    PixelBox east = new PixelBox(1_000_000_000, 255, 1_000_000_005, 260);
    assertThat(sheets(east, north, west)).containsExactly(north, west, east);
  }

  @Test
  void aLongStripIsCutEvenWithoutAGap() {
    assertThat(sheets(new PixelBox(0, 0, 20_480, 10)))
        .extracting(PixelBox::left)
        .containsExactly(0, 10_240);
  }

  @Test
  void everyPixelLiesOnExactlyOneSheetOfBoundedSize() {
    Random random = new Random(3);
    for (int round = 0; round < 50; round++) {
      int spread = 1 << (4 + random.nextInt(18));
      GridCoverage coverage = new GridCoverage();
      List<int[]> pixels = new ArrayList<>();
      for (int i = random.nextInt(200); i >= 0; i--) {
        int[] pixel = {random.nextInt(-spread, spread), random.nextInt(-spread, spread)};
        pixels.add(pixel);
        coverage.add(pixel[0], pixel[1]);
      }
      List<PixelBox> sheets = coverage.sheets();
      assertThat(pixels)
          .allMatch(p -> sheets.stream().filter(box -> box.holds(p[0], p[1])).count() == 1);
      assertThat(sheets).allMatch(box -> box.width() * box.height() <= 2048 * 2048);
    }
  }

  @Test
  void tilesGiveBackWhatWasSetAcrossTheirBordersAndBeyondTheCache() {
    Random random = new Random(5);
    TiledRasters tiles = new TiledRasters(new MemoryStore());
    int side = 777;
    int[] expected = new int[side * side];
    for (int i = 0; i < 3000; i++) {
      int at = random.nextInt(expected.length);
      expected[at] = random.nextInt();
      tiles.set(1, at % side - 301, at / side - 99, expected[at]);
    }
    assertThat(tiles.read(1, -301, -99, side, side)).isEqualTo(expected);
    assertThat(tiles.read(2, -301, -99, 100, 100)).containsOnly(0);
  }
}

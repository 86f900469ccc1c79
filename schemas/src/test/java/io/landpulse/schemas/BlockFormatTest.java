package io.landpulse.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class BlockFormatTest {
  private static final Grid UTM = new Grid("EPSG:32631", 20, 20, 0, 0);
  private static final float NAN = Float.NaN;

  // Version 1, written out by hand from the layout. Every later release must read it.
  private static final byte[] VERSION_1 =
      HexFormat.of()
          .parseHex(
              "4c504201"
                  + "01006d"
                  + "1b00"
                  + "455053473a33323633313b32303b32303b303b302f322f352f2d37"
                  + "56470000"
                  + "0300000000000000"
                  + "0207"
                  + "00"
                  + "03"
                  + "010061"
                  + "00"
                  + "0000803f"
                  + "000000c0"
                  + "0000c07f"
                  + "00000000"
                  + "010062"
                  + "01"
                  + "000000000000e03f"
                  + "000000000000f03f"
                  + "0200feff00800000"
                  + "010063"
                  + "02"
                  + "000000000000f03f"
                  + "0000000000000000"
                  + "0080ffff01000000");

  @Test
  void readsAndWritesVersionOne() throws InvalidEventException {
    Block block = BlockFormat.read(VERSION_1);
    assertThat(block.monitor()).isEqualTo("m");
    assertThat(block.key()).isEqualTo(new BlockKey(UTM, 2, 5, -7));
    assertThat(block.time()).isEqualTo(LocalDate.of(2020, 1, 1));
    assertThat(block.revision()).isEqualTo(3);
    assertThat(block.covered()).isEqualTo(BitSet.valueOf(new byte[] {7}));
    assertThat(block.bands().get("a").values()).containsExactly(1, -2, NAN, 0);
    assertThat(block.bands().get("b").values()).containsExactly(2, 0, NAN, 1);
    assertThat(block.bands().get("c").values()).containsExactly(32768, NAN, 1, 0);
    assertThat(BlockFormat.write(block)).isEqualTo(VERSION_1);
  }

  @Test
  void anyCutIsRefusedAndNoDamageCrashes() {
    for (int length = 0; length < VERSION_1.length; length++) {
      byte[] cut = Arrays.copyOf(VERSION_1, length);
      assertThatThrownBy(() -> BlockFormat.read(cut)).isInstanceOf(InvalidEventException.class);
    }
    Random random = new Random(1);
    for (int i = 0; i < 5000; i++) {
      byte[] damaged = VERSION_1.clone();
      damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
      try {
        assertThat(BlockFormat.read(damaged).bands()).hasSize(3);
      } catch (InvalidEventException e) {
        assertThat(e.getMessage()).isNotBlank();
      }
    }
  }

  @Test
  void aPixelHasOneIdWhateverTheBlock() {
    GridPixel pixel = UTM.pixelAt(712_345, 5_493_215);
    assertThat(pixel.id()).isEqualTo("e32631_20_35617_-274661");
    assertThat(new double[] {pixel.x(), pixel.y()}).containsExactly(712_350, 5_493_210);
    for (int size : new int[] {2, 33, 128}) {
      BlockKey key = BlockKey.holding(pixel, size);
      int index = Math.floorMod(pixel.row(), size) * size + Math.floorMod(pixel.column(), size);
      assertThat(BlockKey.parse(key.toString()).pixel(index)).isEqualTo(pixel);
    }
  }

  @Test
  void gridsThatDifferHaveDifferentNames() {
    Grid modis = new Grid("+proj=sinu +R=6371007.181", 231.656358, 231.656358, 0, 0);
    assertThat(Grid.parse(modis.toString())).isEqualTo(modis);
    assertThat(new Grid("EPSG:32631", 20, 20, 10, 0).name()).isNotEqualTo(UTM.name());
    assertThatThrownBy(
            () ->
                Block.of(
                    null, new BlockKey(UTM, 2, 0, 0), LocalDate.EPOCH, Map.of("a", Plane.of(1))))
        .hasMessage("a band has 1 values for 4 pixels");
  }

  @Test
  void readsAndWritesVersionTwo() throws InvalidEventException {
    // This is written out by hand too: a withdrawal up to revision 3, from the source "s2".
    byte[] sample =
        HexFormat.of()
            .parseHex(
                "4c504202"
                    + "01006d"
                    + "1b00"
                    + "455053473a33323633313b32303b32303b303b302f322f352f2d37"
                    + "56470000"
                    + "0300000000000000"
                    + "01"
                    + "00"
                    + "00"
                    + "01020000007332"
                    + "0200000000");

    Block block = BlockFormat.read(sample);

    assertThat(block)
        .extracting(Block::source, Block::withdrawn, Block::revision)
        .containsExactly("s2", true, 3L);
    assertThat(BlockFormat.write(block)).isEqualTo(sample);
  }

  @Test
  void aSourceAndAWithdrawalTravelAsVersionTwoAndAPlainBlockAsVersionOne()
      throws InvalidEventException {
    BlockKey key = BlockKey.parse("EPSG:32631;20;20;0;0/2/0/0");
    Block plain = Block.of("m", key, LocalDate.of(2020, 1, 1), Map.of("red", Plane.of(1, 2, 3, 4)));
    Block sourced =
        new Block(
            "m",
            key,
            plain.time(),
            3,
            plain.bands(),
            plain.covered(),
            plain.excluded(),
            "landsat",
            false);
    byte[] withdrawal = BlockFormat.write(sourced.withdrawal(4));

    assertThat(BlockFormat.write(plain)[3]).isEqualTo((byte) 1);
    assertThat(BlockFormat.read(BlockFormat.write(sourced)).source()).isEqualTo("landsat");
    assertThat(BlockFormat.read(withdrawal)).isEqualTo(sourced.withdrawal(4));

    // The last part is the withdrawal's tag and its length of zero.
    withdrawal[withdrawal.length - 5] = 99;
    assertThatThrownBy(() -> BlockFormat.read(withdrawal)).hasMessageContaining("tag 99");
    withdrawal[withdrawal.length - 5] = (byte) 200;
    assertThat(BlockFormat.read(withdrawal).withdrawn()).isFalse();
  }
}

package io.landpulse.app.cli.demo;

import io.landpulse.app.cli.demo.Landscape.Band;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.BlockKey;
import io.landpulse.schemas.Grid;
import io.landpulse.schemas.GridPixel;
import io.landpulse.schemas.Plane;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** The simulated landscape as scenes on Sentinel-2's 20 m grid. */
final class SimulatedScenes {
  static final Grid GRID = new Grid("EPSG:32631", 20, 20, 0, 0);

  /** Blocks are small, so that the clearing and the drought both lie across their borders. */
  static final int BLOCK_SIZE = 16;

  /** The place is open sea, so that nobody takes it for a real forest. */
  private static final GridPixel CORNER = GRID.pixelAt(500_030, 99_930);

  private static final double SCALE = 1e-4;

  private SimulatedScenes() {}

  static GridPixel pixel(int x, int y) {
    return new GridPixel(GRID, CORNER.column() + x, CORNER.row() + y);
  }

  /** One pass of the satellite. Pixels under a cloud are missing. */
  static List<Block> pass(Landscape landscape, String monitor, LocalDate date) {
    return pass(landscape, monitor, date, BLOCK_SIZE);
  }

  static List<Block> pass(Landscape landscape, String monitor, LocalDate date, int blockSize) {
    BlockKey first = BlockKey.holding(CORNER, blockSize);
    BlockKey last = BlockKey.holding(pixel(Landscape.WIDTH - 1, Landscape.HEIGHT - 1), blockSize);
    List<Block> blocks = new ArrayList<>();
    for (int row = first.row(); row <= last.row(); row++) {
      for (int column = first.column(); column <= last.column(); column++) {
        blocks.add(block(landscape, monitor, date, new BlockKey(GRID, blockSize, column, row)));
      }
    }
    return blocks;
  }

  private static Block block(Landscape landscape, String monitor, LocalDate date, BlockKey key) {
    BitSet covered = new BitSet();
    Map<String, Plane> planes = new TreeMap<>();
    for (Band band : Band.values()) {
      short[] numbers = new short[key.pixels()];
      Arrays.fill(numbers, Plane.MISSING_SIGNED);
      for (int i = 0; i < numbers.length; i++) {
        int x = key.pixel(i).column() - CORNER.column();
        int y = key.pixel(i).row() - CORNER.row();
        if (x >= 0 && x < Landscape.WIDTH && y >= 0 && y < Landscape.HEIGHT) {
          covered.set(i);
          double value = landscape.value(band, x, y, date);
          numbers[i] = Double.isNaN(value) ? numbers[i] : (short) Math.round(value / SCALE);
        }
      }
      planes.put(band.name().toLowerCase(Locale.ROOT), Plane.signed(numbers, SCALE, 0));
    }
    return new Block(monitor, key, date, 0, planes, covered, new BitSet());
  }
}

package io.landpulse.app.testing;

import io.landpulse.app.cli.settings.Settings;
import io.landpulse.model.engine.MemoryStore;
import io.landpulse.model.engine.Replay;
import io.landpulse.schemas.AlertJson;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.BlockKey;
import io.landpulse.schemas.Grid;
import io.landpulse.schemas.GridPixel;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Plane;
import io.landpulse.spatial.geo.Crs;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Simulated scenes for the monitor of {@link Clearings}: a row of blocks. */
public final class Blocks {
  public static final Grid GRID = new Grid("EPSG:32631", 20, 20, 0, 0);

  private Blocks() {}

  /** Date by date. Three by three pixels of each block are cleared, in the second half of 2019. */
  public static List<Block> scenes(int blocks, int size, int dates) {
    Random random = new Random(7);
    BlockKey first = BlockKey.holding(new GridPixel(GRID, 25_000, -5000), size);
    List<Block> all = new ArrayList<>();
    for (int step = 0; step < dates; step++) {
      LocalDate date = LocalDate.of(2016, 1, 1).plusDays(16L * step);
      double season = 0.05 * Math.sin(2 * Math.PI * date.getDayOfYear() / 365);
      for (int block = 0; block < blocks; block++) {
        float[] ndvi = new float[size * size];
        for (int i = 0; i < ndvi.length; i++) {
          boolean cleared = i % size < 3 && i / size < 3 && step >= 80 + block % 10;
          ndvi[i] = (float) ((cleared ? 0.3 : 0.8) + season + 0.02 * random.nextGaussian());
        }
        BlockKey key = new BlockKey(GRID, size, first.column() + block, first.row());
        all.add(Block.of("forest", key, date, Map.of("ndvi", Plane.of(ndvi))));
      }
    }
    return all;
  }

  /** Every alert record that {@code replay} gives, as JSON. */
  public static List<String> replayed(Settings settings, List<Block> blocks)
      throws InvalidEventException {
    Replay replay = new Replay(settings.monitors(), new MemoryStore(), Crs::locate);
    for (Block block : blocks) {
      replay.add(block);
    }
    return replay.cells().stream()
        .flatMap(cell -> replay.run(cell, false).alerts().stream())
        .map(AlertJson::line)
        .toList();
  }
}

package io.landpulse.model.testing;

import io.landpulse.schemas.Block;
import io.landpulse.schemas.BlockKey;
import io.landpulse.schemas.Grid;
import io.landpulse.schemas.Observation;
import io.landpulse.schemas.Plane;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** A simulated block of 3 by 3 pixels, with seasons, clouds, drops and recoveries. */
public final class Plot {
  public static final BlockKey KEY = new BlockKey(new Grid("EPSG:32631", 20, 20, 0, 0), 3, 7, -9);

  private Plot() {}

  /** Red and NIR on dates 3 to 18 days apart. */
  public static List<Block> scenes(long seed, int dates) {
    Random random = new Random(seed);
    int pixels = KEY.pixels();
    int[] start = random.ints(pixels, dates / 3, dates).toArray();
    int[] length = random.ints(pixels, 1, dates / 2).toArray();
    double[] depth = random.doubles(pixels, -0.05, 0.2).toArray();
    double[] cloud = random.doubles(pixels, 0, 0.5).toArray();
    List<Block> scenes = new ArrayList<>();
    LocalDate date = Series.START;
    for (int d = 0; d < dates; d++, date = date.plusDays(3 + random.nextInt(16))) {
      short[] red = new short[pixels];
      short[] nir = new short[pixels];
      double season = 0.04 * Math.cos(2 * Math.PI * date.getDayOfYear() / 365.0);
      for (int p = 0; p < pixels; p++) {
        double loss =
            (d >= start[p] && d < start[p] + length[p]) || random.nextInt(40) == 0 ? depth[p] : 0;
        boolean masked = random.nextDouble() < cloud[p];
        red[p] = stored(masked, 0.08 + loss / 2 + 0.006 * random.nextGaussian());
        nir[p] = stored(masked, 0.4 + season - loss + 0.012 * random.nextGaussian());
      }
      scenes.add(
          Block.of(
              null,
              KEY,
              date,
              Map.of("red", Plane.signed(red, 1e-4, 0), "nir", Plane.signed(nir, 1e-4, 0))));
    }
    return scenes;
  }

  private static short stored(boolean masked, double reflectance) {
    return masked ? Plane.MISSING_SIGNED : (short) Math.round(reflectance * 1e4);
  }

  /** The same values as pixel events. */
  public static List<Observation> pixels(Block block) {
    List<Observation> observations = new ArrayList<>();
    for (int p = 0; p < KEY.pixels(); p++) {
      Map<String, Double> bands = new HashMap<>();
      for (Map.Entry<String, Plane> band : block.bands().entrySet()) {
        bands.put(band.getKey(), (double) band.getValue().values()[p]);
      }
      observations.add(
          new Observation(
              null,
              KEY.pixel(p).id(),
              block.time(),
              bands,
              null,
              null,
              block.revision(),
              block.source(),
              block.withdrawn()));
    }
    return observations;
  }
}

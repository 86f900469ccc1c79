package io.landpulse.spatial.region;

import io.landpulse.model.engine.Monitor;
import io.landpulse.model.settings.Options;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.BlockKey;
import io.landpulse.schemas.Grid;
import io.landpulse.schemas.GridPixel;
import io.landpulse.schemas.Observation;
import io.landpulse.schemas.Plane;
import io.landpulse.spatial.geo.Crs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.yaml.snakeyaml.Yaml;

/**
 * A simulated country of two blocks of 4 by 4 pixels. "West" has the first five columns and "East"
 * the other three; "Far" has no pixels. The west dries out twice, and the east has a cloudy month.
 */
public final class Country {
  public static final Grid GRID = new Grid("EPSG:4326", 0.01, 0.01, 0, 0);
  public static final LocalDate START = LocalDate.of(2018, 1, 3);
  public static final String WEST = "=Wést <b>";

  private Country() {}

  /** Writes the units beside the settings, and returns the YAML with more keys under regions. */
  public static String settings(Path folder, String moreKeys) throws IOException {
    Files.writeString(
        folder.resolve("units.geojson"),
        "{\"type\": \"FeatureCollection\", \"features\": [%s, %s, %s]}"
            .formatted(
                unit("W", WEST, 40, 40.05),
                unit("E", "East", 40.05, 40.08),
                unit("F", "Far", 50, 51)));
    return """
        monitors:
          m:
            monitorFrom: '2019-07-01'
            blockSize: 4
            regions: {file: '%s', %s}
            detectors:
              k: {method: kalman, bands: [ndvi], direction: decrease, harmonics: 1}
        """
        .formatted(folder.resolve("units.geojson"), moreKeys);
  }

  /** The monitor of some settings with its units, as the service would read them. */
  static Map<String, Summaries.Watched> watched(String yaml) {
    Options section =
        Options.of(new Yaml().<Map<String, Object>>load(yaml)).sections("monitors", "").get("m");
    Monitor monitor = Monitor.read("m", section);
    RegionSettings regions = RegionSettings.read(section, Path.of(""));
    return Map.of(
        "m", new Summaries.Watched(monitor.counted(regions.counting()), new AdminUnits(regions)));
  }

  private static String unit(String id, String name, double west, double east) {
    return """
        {"type": "Feature", "properties": {"FNID": "%s", "Name": "%s"}, "geometry": {"type": "Polygon",
         "coordinates": [[[%3$s, 1], [%4$s, 1], [%4$s, 3], [%3$s, 3], [%3$s, 1]]]}}"""
        .formatted(id, name, west, east);
  }

  public static String unitOf(GridPixel pixel) {
    return pixel.x() < 40.05 ? "W" : "E";
  }

  public static List<Block> scenes() {
    Random random = new Random(1);
    List<Block> blocks = new ArrayList<>();
    for (LocalDate date = START; date.getYear() < 2022; date = date.plusDays(7)) {
      for (int column = 1000; column < 1002; column++) {
        BlockKey key = new BlockKey(GRID, 4, column, -50);
        float[] ndvi = new float[key.pixels()];
        for (int i = 0; i < ndvi.length; i++) {
          boolean west = unitOf(key.pixel(i)).equals("W");
          boolean dry =
              west
                  && date.getYear() >= 2020
                  && date.getDayOfYear() > 30 + 6 * i
                  && date.getMonthValue() < 7;
          boolean cloud =
              random.nextInt(5) == 0
                  || (!west && date.getYear() == 2020 && date.getMonthValue() == 5);
          ndvi[i] = cloud ? Float.NaN : (float) ((dry ? 0.3 : 0.7) + 0.02 * random.nextGaussian());
        }
        blocks.add(Block.of("m", key, date, Map.of("ndvi", Plane.of(ndvi))));
      }
    }
    return blocks;
  }

  /** Input in any order, and the blocks that stand once all of it is in. */
  public record Mistaken(List<Block> sent, List<Block> standing) {}

  /**
   * The scenes with dark ones among them that are withdrawn, as are the first monitored and the
   * newest dates, some others at random, and a stray that is dated years ahead.
   */
  public static Mistaken withMistakes(Random random) {
    List<Block> sent = new ArrayList<>();
    List<Block> standing = new ArrayList<>();
    for (Block block : scenes()) {
      LocalDate date = block.time();
      sent.add(block);
      if (date.isAfter(LocalDate.of(2021, 11, 15))
          || YearMonth.from(date).equals(YearMonth.of(2019, 7))
          || random.nextInt(15) == 0) {
        sent.add(block.withdrawal(0));
      } else {
        standing.add(block);
      }
      if (date.getYear() == 2020 && date.getMonthValue() > 8) {
        Block dark = uniform(block.key(), date.plusDays(2), 0.1f);
        sent.addAll(List.of(dark, dark.withdrawal(0)));
      }
    }
    Block stray = uniform(sent.get(0).key(), LocalDate.of(2026, 3, 3), 0.7f);
    sent.addAll(List.of(stray, stray.withdrawal(0)));
    Collections.shuffle(sent, random);
    // Most withdrawals come last, so that what they take back has had its effect.
    Map<Boolean, List<Block>> byLateness =
        sent.stream()
            .collect(Collectors.partitioningBy(b -> b.withdrawn() && random.nextInt(5) > 0));
    return new Mistaken(
        Stream.of(false, true).flatMap(late -> byLateness.get(late).stream()).toList(), standing);
  }

  public static Block uniform(BlockKey key, LocalDate date, float ndvi) {
    float[] values = new float[key.pixels()];
    Arrays.fill(values, ndvi);
    return Block.of("m", key, date, Map.of("ndvi", Plane.of(values)));
  }

  /** The same values as pixel events with coordinates. */
  public static List<Observation> pixels(Block block) {
    List<Observation> observations = new ArrayList<>();
    float[] values = block.bands().get("ndvi").values();
    for (int i = 0; i < values.length; i++) {
      GridPixel pixel = block.key().pixel(i);
      double[] at = Crs.locate(pixel);
      observations.add(
          new Observation(
              null, pixel.id(), block.time(), Map.of("ndvi", (double) values[i]), at[0], at[1], 0));
    }
    return observations;
  }
}

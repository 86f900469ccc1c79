package io.landpulse.benchmarks.work;

import io.landpulse.readers.raster.GeoTiffWriter;
import io.landpulse.readers.raster.Raster.SampleType;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.BlockKey;
import io.landpulse.schemas.Grid;
import io.landpulse.schemas.GridPixel;
import io.landpulse.schemas.Plane;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * The simulated work on which nrt is timed: a square of stable pixels, seen every five days. Its
 * history lacks 30% of the values, and its later scenes are clear. Values are 16-bit, as in real
 * scenes.
 *
 * @param side pixels, a multiple of {@link #BLOCK}
 * @param history the number of dates before {@link #MONITOR_FROM}
 * @param area which of several such squares it is; each has pixels of its own
 */
public record Cube(int side, int history, List<String> bands, int area) {
  public static final int BLOCK = 64;
  public static final int HISTORY = 146;
  public static final int SCENES = 20;
  public static final double SCALE = 1e-4;
  public static final LocalDate MONITOR_FROM = LocalDate.of(2021, 12, 31);

  private static final int AREA_BLOCKS = 128;
  private static final Grid GRID = new Grid("EPSG:32631", 10, 10, 0, 0);
  private static final BlockKey CORNER =
      BlockKey.holding(new GridPixel(GRID, 50_000, -500_000), BLOCK);

  public Cube {
    if (side < BLOCK || side > AREA_BLOCKS * BLOCK || side % BLOCK != 0) {
      throw new IllegalArgumentException("the side must be a multiple of 64, up to 8192");
    }
  }

  public Cube in(int otherArea) {
    return new Cube(side, history, bands, otherArea);
  }

  private BlockKey corner() {
    return new BlockKey(GRID, BLOCK, CORNER.column(), CORNER.row() + area * AREA_BLOCKS);
  }

  public long pixels() {
    return (long) side * side;
  }

  public int blocks() {
    return (side / BLOCK) * (side / BLOCK);
  }

  /** Scene 0 is the first that is monitored, and the history counts back from -1. */
  public static LocalDate date(int scene) {
    return MONITOR_FROM.plusDays(5L * scene);
  }

  public Block block(int scene, int block) {
    Map<String, Plane> planes = new HashMap<>();
    for (int band = 0; band < bands.size(); band++) {
      planes.put(bands.get(band), Plane.signed(numbers(scene, block, band), SCALE, 0));
    }
    int across = side / BLOCK;
    var key =
        new BlockKey(
            GRID, BLOCK, CORNER.column() + block % across, corner().row() + block / across);
    return Block.of(null, key, date(scene), planes);
  }

  /** One band of one block, the same on every call. */
  public short[] numbers(int scene, int block, int band) {
    long seed = ((long) area << 48) + ((long) scene << 32) + block;
    // A cloud hides every band.
    SplittableRandom clouds = new SplittableRandom(seed);
    SplittableRandom noise = new SplittableRandom(seed + ((band + 1L) << 24));
    double season = 0.6 + 0.1 * Math.cos(2 * Math.PI * date(scene).getDayOfYear() / 365);
    short[] numbers = new short[BLOCK * BLOCK];
    for (int i = 0; i < numbers.length; i++) {
      short value = (short) Math.rint((season + 0.03 * noise.nextGaussian()) / SCALE);
      numbers[i] = scene < 0 && clouds.nextDouble() < 0.3 ? Plane.MISSING_SIGNED : value;
    }
    return numbers;
  }

  /** Writes some scenes as compressed GeoTIFFs, and returns their list, as ingest reads it. */
  public Path write(Path folder, int first, int count) throws IOException {
    StringBuilder list = new StringBuilder("time,band,file\n");
    for (int scene = first; scene < first + count; scene++) {
      for (int band = 0; band < bands.size(); band++) {
        String name = (scene - first) + "-" + bands.get(band) + ".tif";
        write(scene, band, folder.resolve(name));
        list.append(date(scene) + "," + bands.get(band) + "," + name + "\n");
      }
    }
    return Files.writeString(folder.resolve("scenes.csv"), list);
  }

  private void write(int scene, int band, Path file) throws IOException {
    GridPixel corner = corner().pixel(0);
    new GeoTiffWriter(GRID, corner.column(), corner.row(), side, side, SampleType.INT16)
        .nodata(Plane.MISSING_SIGNED)
        .write(
            file,
            (column, row, width, height, into) -> {
              for (int y = 0; y < height; y += BLOCK) {
                for (int x = 0; x < width; x += BLOCK) {
                  int block = (row + y) / BLOCK * (side / BLOCK) + (column + x) / BLOCK;
                  short[] numbers = numbers(scene, block, band);
                  for (int i = 0; i < numbers.length; i++) {
                    into[(y + i / BLOCK) * width + x + i % BLOCK] = numbers[i];
                  }
                }
              }
            });
  }
}

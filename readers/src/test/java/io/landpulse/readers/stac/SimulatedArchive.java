package io.landpulse.readers.stac;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.landpulse.readers.raster.GeoTiffWriter;
import io.landpulse.readers.raster.Raster.SampleType;
import io.landpulse.schemas.Grid;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.Random;
import java.util.function.IntBinaryOperator;

/**
 * Simulated scenes, published as Planetary Computer does: signed, with an offset that only the
 * baseline tells of. A stand of 8 x 10 pixels is cleared in the middle of May 2024.
 */
public final class SimulatedArchive {
  public static final String BOX = "5.34,49.27,5.36,49.29";
  public static final LocalDate CLEARED = LocalDate.of(2024, 5, 15);
  public static final int STAND_PIXELS = 80;

  // In 20 m pixels of UTM zone 31, within the box.
  private static final int COLUMN = 33_525;
  private static final int ROW = -273_075;
  private static final int SIDE = 40;

  private final LoopbackCatalogue server;
  private final Path scratch;
  private final Random random = new Random(3);

  public SimulatedArchive(LoopbackCatalogue server, Path directory) {
    this.server = server;
    scratch = directory.resolve("scratch.tif");
    server.needsToken = true;
  }

  /** A scene every 30 days from 2021 to 2024: 49 in all. */
  public void sentinel2() throws IOException {
    for (LocalDate day = LocalDate.of(2021, 1, 5); day.getYear() < 2025; day = day.plusDays(30)) {
      sentinel2(day, day.isBefore(LocalDate.of(2022, 1, 25)) ? "03.01" : "04.00");
    }
  }

  public ObjectNode sentinel2(LocalDate day, String baseline) throws IOException {
    String stamp = day.format(DateTimeFormatter.BASIC_ISO_DATE);
    String id =
        "S2A_MSIL2A_%sT104021_R008_T31UFQ_%sT14%s"
            .formatted(stamp, stamp, baseline.replace(".", ""));
    String properties = "datetime: '%sT10:40:21Z', 's2:processing_baseline': '%s'";
    ObjectNode item = Items.item(id, properties.formatted(day, baseline), "");
    int shift = baseline.startsWith("03") ? 0 : 1000;
    // Every other month a cloud covers the east, and only SCL tells it from a clearing.
    int cloudFrom = day.getMonthValue() % 2 == 0 ? 30 : SIDE;
    IntBinaryOperator classes =
        (x, y) -> x >= cloudFrom ? 9 : day.isAfter(CLEARED) && inStand(x, y) ? 5 : 4;
    String[] keys = {"B02", "B04", "B08", "B11", "B12"};
    int[] forest = {250, 300, 3200, 1400, 600};
    int[] clearing = {400, 1200, -900, 1200, 1200};
    for (int band = 0; band < keys.length; band++) {
      int fine = band < 3 ? 2 : 1;
      int change = clearing[band];
      double usual = shift + forest[band] * (1 + 0.15 * season(day));
      IntBinaryOperator values =
          (x, y) -> {
            int kind = classes.applyAsInt(x / fine, y / fine);
            return (int) (usual + (kind == 4 ? 0 : change) + 20 * random.nextGaussian());
          };
      add(item, keys[band], utm(20.0 / fine), COLUMN * fine, ROW * fine, SIDE * fine, values);
    }
    add(item, "SCL", utm(20), COLUMN, ROW, SIDE, classes);
    server.items.add(item.put("collection", "sentinel-2-l2a"));
    return item;
  }

  /** Composites from 2016 to 2020, in which the same pixels dry out from April 2020. */
  public void modis() throws IOException {
    Grid grid = new Grid(ModisPreset.SINUSOIDAL, 231.65635826395825, 231.65635826395825, 0, 0);
    for (int step = 0; step < 5 * 12; step++) {
      LocalDate day = LocalDate.ofYearDay(2016 + step / 12, 1 + 32 * (step % 12));
      String id = "MOD13Q1.A%d%03d.h22v08.061".formatted(day.getYear(), day.getDayOfYear());
      String period =
          "datetime: null, start_datetime: '%sT00:00:00Z', end_datetime: '%sT23:59:59Z'";
      ObjectNode item = Items.item(id, period.formatted(day, day.plusDays(15)), "");
      boolean dry = day.isAfter(LocalDate.of(2020, 4, 1));
      IntBinaryOperator ndvi =
          (x, y) ->
              (int) (5000 + 1500 * season(day) + 100 * random.nextGaussian())
                  - (dry && inStand(x, y) ? 2500 : 0);
      add(item, "250m_16_days_NDVI", grid, 20_650, -1170, SIDE, ndvi);
      add(item, "250m_16_days_pixel_reliability", grid, 20_650, -1170, SIDE, (x, y) -> 0);
      server.items.add(item.put("collection", "modis-13Q1-061"));
    }
  }

  private static Grid utm(double pixel) {
    return new Grid("EPSG:32631", pixel, pixel, 0, 0);
  }

  private static boolean inStand(int x, int y) {
    return x >= 6 && x < 14 && y >= 20 && y < 30;
  }

  private static double season(LocalDate day) {
    return Math.cos(2 * Math.PI * day.getDayOfYear() / 365.25);
  }

  private void add(
      ObjectNode item,
      String key,
      Grid grid,
      int column,
      int row,
      int side,
      IntBinaryOperator value)
      throws IOException {
    new GeoTiffWriter(grid, column, row, side, side, SampleType.INT16)
        .write(
            scratch,
            (left, top, width, height, into) -> {
              for (int i = 0; i < width * height; i++) {
                into[i] = value.applyAsInt(left + i % width, top + i / width);
              }
            });
    String path = "/account/scenes/" + item.path("id").asText() + "/" + key + ".tif";
    server.files.put(path, Files.readAllBytes(scratch));
    item.withObject("/assets").putObject(key).put("href", server.url(path).toString());
  }
}

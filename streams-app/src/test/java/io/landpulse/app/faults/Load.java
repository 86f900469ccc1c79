package io.landpulse.app.faults;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.app.stream.topics.HeaderNames;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.BlockFormat;
import io.landpulse.schemas.BlockKey;
import io.landpulse.schemas.Grid;
import io.landpulse.schemas.Observation;
import io.landpulse.schemas.ObservationJson;
import io.landpulse.schemas.Plane;
import io.landpulse.schemas.Topics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Simulated input that is a function of the seed and the step, and never runs out of alerts: each
 * pixel flips between two levels, at a time of its own. Only the monitor {@link #LATE} gets
 * anything out of order.
 */
record Load(long seed, Topics topics) {
  static final String LATE = "late";
  static final int PARTITIONS = 4;

  /** Steps before the first pixel is monitored. */
  static final int HISTORY = 75;

  /** The last step that is not in the future. */
  static final int MOST_STEPS = 3600;

  static final int COHORT = 2000;

  private static final String MONITORS =
      """
      monitors:
        pixels: {detectors: %1$s}
        scenes: {blockSize: 16, detectors: %1$s, regions: {file: 'UNITS', period: month}}
        late: {blockSize: 16, detectors: %1$s, regions: {file: 'UNITS', period: month}}
        cohort: {monitorFrom: 2020-01-01, detectors: %1$s}
      """
          .formatted(
              "{filter: {method: kalman, bands: [ndvi], harmonics: 1, minHistoryDays: 290},"
                  + " mosum: {method: bfast, band: ndvi, harmonics: 1, trend: false, history: all,"
                  + " minHistoryDays: 290}}");

  private static final int FLIP_EVERY = 130;
  private static final int SIZE = 16;
  private static final int DELAY = 25;
  private static final Grid GRID = new Grid("EPSG:32631", 20, 20, 0, 0);

  /** The monitors' settings. It writes two regions into the folder, whose border cuts a block. */
  static String monitors(Path folder) throws IOException {
    String unit =
        """
        {"type": "Feature", "properties": {"id": "%s"}, "geometry": {"type": "Polygon",
         "coordinates": [[[%2$s, 43], [%3$s, 43], [%3$s, 44], [%2$s, 44], [%2$s, 43]]]}}""";
    String units =
        "{\"type\": \"FeatureCollection\", \"features\": [%s, %s]}"
            .formatted(unit.formatted("west", 2.7, 2.759), unit.formatted("east", 2.759, 2.8));
    Path file = Files.writeString(Files.createDirectories(folder).resolve("units.geojson"), units);
    return MONITORS.replace("UNITS", file.toString());
  }

  List<ProducerRecord<byte[], byte[]>> step(int step) {
    List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
    for (int pixel = 0; pixel < 100; pixel++) {
      records.add(pixel("pixels", pixel, date(step), value(pixel, pixel, step), 0, null));
    }
    for (int column = 0; column < 4; column++) {
      records.add(block("scenes", column, step, 0, 0));
    }
    // A cell's step may come twice: on time but wrong, and later corrected; or only later.
    for (int cell = 0; cell < 13; cell++) {
      int fate = random(-1 - cell, step).nextInt(10);
      if (fate > 0) {
        records.add(late(cell, step, fate < 3 ? -0.3 : 0, 0));
      }
      if (step >= DELAY && random(-1 - cell, step - DELAY).nextInt(10) < 4) {
        records.add(late(cell, step - DELAY, 0, 1));
      }
    }
    return records;
  }

  /** Makes every task replay its late data now, as {@code ingest --wait} does. */
  List<ProducerRecord<byte[], byte[]>> barriers(int step) {
    List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
    for (int partition = 0; partition < PARTITIONS; partition++) {
      var record =
          new ProducerRecord<byte[], byte[]>(
              topics.rerouted(), partition, null, ("step-" + step).getBytes(UTF_8));
      record.headers().add(HeaderNames.header(HeaderNames.CONTROL, HeaderNames.BARRIER));
      records.add(record);
    }
    return records;
  }

  /** The history of pixels that all fall due for their first fit on one date, or what follows. */
  List<ProducerRecord<byte[], byte[]>> cohort(boolean history) {
    List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
    for (int month = history ? -14 : 0; month < (history ? 0 : 5); month++) {
      LocalDate date = LocalDate.of(2020, 1, 15).plusMonths(month);
      for (int pixel = 0; pixel < COHORT; pixel++) {
        double ndvi = (history ? 0.8 : 0.3) + 0.02 * random(pixel, month).nextGaussian();
        records.add(pixel("cohort", pixel, date, ndvi, 0, null));
      }
    }
    return records;
  }

  private ProducerRecord<byte[], byte[]> late(int cell, int step, double error, int revision) {
    if (cell == 0) {
      return block(LATE, 0, step, error, revision);
    }
    // On any partition, as from clients that hash keys in other ways.
    double ndvi = value(cell, cell, step) + error;
    return pixel(LATE, cell, date(step), ndvi, revision, step % PARTITIONS);
  }

  private ProducerRecord<byte[], byte[]> pixel(
      String monitor, int pixel, LocalDate date, double ndvi, int revision, Integer partition) {
    String id = "p" + pixel;
    var event = new Observation(monitor, id, date, Map.of("ndvi", ndvi), null, null, revision);
    return new ProducerRecord<>(
        topics.observations(), partition, id.getBytes(UTF_8), ObservationJson.write(event));
  }

  private ProducerRecord<byte[], byte[]> block(
      String monitor, int column, int step, double error, int revision) {
    BlockKey key = new BlockKey(GRID, SIZE, 1500 + column, -15_000);
    float[] ndvi = new float[key.pixels()];
    BitSet covered = new BitSet();
    // A strip of fields of 6 by 4 pixels, some of which lie in two blocks.
    covered.set(0, 4 * SIZE);
    for (int i = 0; i < ndvi.length; i++) {
      int x = column * SIZE + i % SIZE;
      ndvi[i] = (float) (value(x / 6, 1000 + column * ndvi.length + i, step) + error);
    }
    Map<String, Plane> bands = Map.of("ndvi", Plane.of(ndvi));
    Block block = new Block(monitor, key, date(step), revision, bands, covered, new BitSet());
    return new ProducerRecord<>(
        topics.blocks(), key.toString().getBytes(UTF_8), BlockFormat.write(block));
  }

  private double value(int field, int pixel, int step) {
    int flips = Math.floorDiv(step - HISTORY - field * 37 % FLIP_EVERY, FLIP_EVERY) + 1;
    double season = 0.05 * Math.sin(2 * Math.PI * date(step).getDayOfYear() / 365);
    double level = flips > 0 && flips % 2 == 1 ? 0.4 : 0.8;
    return level + season + 0.02 * random(pixel, step).nextGaussian();
  }

  private SplittableRandom random(int pixel, int step) {
    return new SplittableRandom((seed * 1_000_003 + pixel) * 1_000_003 + step);
  }

  private static LocalDate date(int step) {
    return LocalDate.of(1985, 1, 1).plusDays(4L * step);
  }
}

package io.landpulse.app.compatibility;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.schemas.Block;
import io.landpulse.schemas.BlockFormat;
import io.landpulse.schemas.BlockKey;
import io.landpulse.schemas.Grid;
import io.landpulse.schemas.Observation;
import io.landpulse.schemas.ObservationJson;
import io.landpulse.schemas.Plane;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * The simulated input of the upgrade test: a forest of 16 by 8 pixels, seen every 16 days from
 * 2014, as blocks and as pixel events. Release 1's data folder holds the first part of it, so no
 * value here may ever change. {@link Random} and {@link StrictMath} give the same on every Java.
 */
final class SampleForest {
  private static final List<String> BANDS = List.of("red", "nir", "swir1", "swir2");
  private static final double[] FOREST = {0.03, 0.35, 0.14, 0.06};
  private static final double[] BARE = {0.13, 0.22, 0.32, 0.22};
  private static final Grid GRID = new Grid("EPSG:32631", 20, 20, 0, 0);
  private static final int BLOCK_SIZE = 8;
  private static final int STEPS_A_YEAR = 23;

  /** The first step that release 1 did not get. */
  private static final int UPGRADE = 150;

  private static final int END = 185;
  private static final int LATE_BEFORE_UPGRADE = 131;
  private static final int LATE_AFTER_UPGRADE = 141;

  /** Ground that looks bare from one step until another. */
  private record Stand(int left, int top, int width, int height, int from, int until) {
    boolean isBare(int x, int y, int step) {
      boolean inside = x >= left && x < left + width && y >= top && y < top + height;
      return inside && step >= from && step < until;
    }
  }

  /** Haze that looks like a clearing, until corrections take it back after the upgrade. */
  private static final Stand HAZE = new Stand(13, 0, 3, 2, 143, UPGRADE);

  private static final List<Stand> CLEARINGS =
      List.of(
          // This one has grown back before the upgrade, and the next grows back after it.
          new Stand(0, 0, 3, 2, 105, 120),
          new Stand(0, 3, 3, 2, 138, 160),
          // This one lies in both blocks, and the next makes its patch grow after the upgrade.
          new Stand(6, 0, 4, 3, 140, END),
          new Stand(6, 3, 4, 2, 155, END),
          // This one is still provisional at the upgrade.
          new Stand(12, 3, 4, 2, UPGRADE - 1, END),
          new Stand(0, 6, 16, 2, 175, END));

  private SampleForest() {}

  /** What release 1 got. Each batch has had its whole effect before the next is sent. */
  static List<List<ProducerRecord<byte[], byte[]>>> beforeUpgrade() {
    IntStream onTime =
        IntStream.range(0, UPGRADE)
            .filter(step -> step != LATE_BEFORE_UPGRADE && step != LATE_AFTER_UPGRADE);
    return List.of(records(onTime, 0), records(IntStream.of(LATE_BEFORE_UPGRADE), 0));
  }

  /** New dates, which go on from stored models, and then late ones, which replay stored logs. */
  static List<List<ProducerRecord<byte[], byte[]>>> afterUpgrade() {
    var late = records(IntStream.of(LATE_AFTER_UPGRADE), 0);
    late.addAll(records(IntStream.range(HAZE.from, HAZE.until), 1));
    return List.of(records(IntStream.range(UPGRADE, END - 5), 0), late, lastSteps());
  }

  /** Every step of the pixel events, as a table for {@code replay}. */
  static String table() {
    StringBuilder csv = new StringBuilder("pixel,time,red,nir,swir1,swir2,lon,lat\n");
    for (int step = 0; step < END; step++) {
      for (Observation event : events(step, 1)) {
        csv.append(event.pixel()).append(',').append(event.time());
        BANDS.forEach(band -> csv.append(',').append(event.bands().get(band)));
        csv.append(',').append(event.lon()).append(',').append(event.lat()).append('\n');
      }
    }
    return csv.toString();
  }

  private static List<ProducerRecord<byte[], byte[]>> lastSteps() {
    return records(IntStream.range(END - 5, END), 0);
  }

  private static List<ProducerRecord<byte[], byte[]>> records(IntStream steps, int revision) {
    List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
    for (int step : steps.toArray()) {
      for (Observation event : events(step, revision)) {
        byte[] key = event.pixel().getBytes(UTF_8);
        records.add(
            new ProducerRecord<>("landpulse.observations", key, ObservationJson.write(event)));
      }
      for (String monitor : List.of("scenes", "default")) {
        for (int column = 0; column < 2; column++) {
          Block block = block(monitor, column, step, revision);
          byte[] key = block.key().toString().getBytes(UTF_8);
          records.add(new ProducerRecord<>("landpulse.blocks", key, BlockFormat.write(block)));
        }
      }
    }
    return records;
  }

  private static List<Observation> events(int step, int revision) {
    List<Observation> events = new ArrayList<>();
    for (int x : new int[] {1, 7, 11, 14}) {
      for (int y : new int[] {0, 3, 6}) {
        if (!isCloudy(x, y, step)) {
          Map<String, Double> bands = new TreeMap<>();
          for (int band = 0; band < BANDS.size(); band++) {
            bands.put(BANDS.get(band), stored(x, y, step, band, revision) / 1e4);
          }
          String id = "p" + x + "-" + y;
          double lon = (300_000 + 18 * x) / 1e5;
          double lat = (100_000 - 18 * y) / 1e5;
          events.add(new Observation("pixels", id, date(step), bands, lon, lat, revision));
        }
      }
    }
    return events;
  }

  private static Block block(String monitor, int column, int step, int revision) {
    BlockKey key = new BlockKey(GRID, BLOCK_SIZE, 3125 + column, -693);
    Map<String, Plane> bands = new TreeMap<>();
    for (int band = 0; band < BANDS.size(); band++) {
      short[] values = new short[key.pixels()];
      for (int i = 0; i < values.length; i++) {
        int x = column * BLOCK_SIZE + i % BLOCK_SIZE;
        int y = i / BLOCK_SIZE;
        values[i] =
            isCloudy(x, y, step) ? Plane.MISSING_SIGNED : stored(x, y, step, band, revision);
      }
      bands.put(BANDS.get(band), Plane.signed(values, 1e-4, 0));
    }
    BitSet covered = new BitSet();
    covered.set(0, key.pixels());
    return new Block(monitor, key, date(step), revision, bands, covered, new BitSet());
  }

  /** Reflectance times 10,000. */
  private static short stored(int x, int y, int step, int band, int revision) {
    boolean bare =
        CLEARINGS.stream().anyMatch(stand -> stand.isBare(x, y, step))
            || (revision == 0 && HAZE.isBare(x, y, step));
    double season = 1 + 0.08 * StrictMath.sin(2 * Math.PI * step / STEPS_A_YEAR + band);
    double noise = 0.012 * (random(x, y, step, band).nextDouble() - 0.5);
    return (short) Math.round(1e4 * ((bare ? BARE : FOREST)[band] * season + noise));
  }

  private static boolean isCloudy(int x, int y, int step) {
    return random(x / 4, y / 4, step, BANDS.size()).nextInt(20) == 0;
  }

  private static Random random(int x, int y, int step, int purpose) {
    // Neighbouring seeds would give nearly the same first number, so they are spread out.
    long seed = (((step * 16L + x) * 8 + y) * 5 + purpose) * 0x9E3779B97F4A7C15L;
    return new Random(seed ^ (seed >>> 29));
  }

  private static LocalDate date(int step) {
    return LocalDate.ofYearDay(2014 + step / STEPS_A_YEAR, 1 + 16 * (step % STEPS_A_YEAR));
  }
}

package io.landpulse.model.engine;

import static io.landpulse.model.testing.Runs.monitor;
import static io.landpulse.model.testing.Runs.standing;
import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.model.codec.Decimals;
import io.landpulse.model.store.WriteBatch;
import io.landpulse.model.testing.CountingStore;
import io.landpulse.model.testing.Plot;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.BlockKey;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Plane;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Each shortcut saves what it is meant to, and changes no result. */
class CostTest {
  private static final BlockKey KEY = new BlockKey(Plot.KEY.grid(), 64, 0, 0);
  private static final Monitor MONITOR =
      monitor("", "method=kalman bands=red harmonics=1 minHistoryDays=0");

  private final CountingStore store = new CountingStore();
  private final Engine engine = new Engine(List.of(MONITOR), store);
  private final List<Alert> alerts = new ArrayList<>();

  @Test
  void aClearedBlocksAlertsShareAFewRecordsAndEachIsRetractedOnItsOwn()
      throws InvalidEventException {
    for (int scene = 0; scene < 24; scene++) {
      engine.accept(scene(scene, 0, scene < 18 ? 0 : KEY.pixels()), alerts::add);
    }
    assertThat(standing(alerts)).hasSize(KEY.pixels());
    List<byte[]> pages = new ArrayList<>();
    store.scan(new byte[] {'A'}, new byte[] {'B'}, (key, page) -> pages.add(page));
    assertThat(pages).hasSize(4);

    // Reprocessed, the scenes show only the first 1,500 pixels as cleared.
    int before = alerts.size();
    for (int scene = 18; scene < 24; scene++) {
      engine.accept(scene(scene, 1, 1500), alerts::add);
    }
    engine.settle(alerts::add);
    assertThat(standing(alerts)).hasSize(1500);
    assertThat(alerts.subList(before, alerts.size()))
        .isNotEmpty()
        .allMatch(a -> a.onGrid().row() * 64 + a.onGrid().column() >= 1500);
  }

  @Test
  void aWhollyCloudedBlockLoadsNoModel() throws InvalidEventException {
    for (int scene = 0; scene < 18; scene++) {
      engine.accept(scene(scene, 0, 0), alerts::add);
    }
    store.bytesMoved = 0;
    engine.accept(Block.of(null, KEY, date(18), Map.of()), alerts::add);
    assertThat(store.bytesMoved).isLessThan(1000);
    assertThat(engine.inventory("m").pixels("d0", PixelState.MONITORING)).isEqualTo(KEY.pixels());
    assertThat(engine.inventory("m").newest()).isEqualTo(date(18));
  }

  @Test
  void aLargeValueIsWrittenOnlyWhereItHasChanged() {
    Random random = new Random(1);
    byte[] key = {'S'};
    byte[] value = new byte[400_000];
    random.nextBytes(value);
    WriteBatch first = new WriteBatch(new CheckedStore(store));
    first.putLarge(key, value);
    first.commit();
    for (int round = 0; round < 60; round++) {
      WriteBatch batch = new WriteBatch(new CheckedStore(store));
      assertThat(batch.getLargeToRewrite(key)).isEqualTo(value);
      int length =
          random.nextBoolean() ? 65_536 * random.nextInt(1, 8) : random.nextInt(1, 500_000);
      int grown = Math.max(0, length - value.length);
      value = Arrays.copyOf(value, length);
      value[random.nextInt(length)]++;
      store.bytesMoved = 0;
      batch.putFirstLarge(key, value);
      batch.commit();
      assertThat(store.bytesMoved).isLessThanOrEqualTo(2L * 65_536 + grown);
    }
  }

  @Test
  void figuresAreRoundedToSevenDigitsAsByBigDecimal() {
    Random random = new Random(2);
    for (int i = 0; i < 100_000; i++) {
      // Short binary fractions give the ties.
      float value =
          i % 2 == 0
              ? (float) (random.nextGaussian() * Math.pow(10, random.nextInt(-12, 12)))
              : Math.scalb(random.nextInt(-70_000, 70_000), random.nextInt(-16, 8));
      assertThat(Decimals.sevenDigits(value))
          .isEqualTo(new BigDecimal(value).round(MathContext.DECIMAL32).doubleValue());
    }
  }

  private static LocalDate date(int scene) {
    return LocalDate.EPOCH.plusDays(40L * scene);
  }

  private static Block scene(int scene, long revision, int cleared) {
    float[] red = new float[KEY.pixels()];
    Arrays.fill(red, 0.05f);
    Arrays.fill(red, 0, cleared, 0.3f);
    Block block = Block.of(null, KEY, date(scene), Map.of("red", Plane.of(red)));
    return new Block(
        null, KEY, block.time(), revision, block.bands(), block.covered(), block.excluded());
  }
}

package io.landpulse.model.engine;

import static io.landpulse.model.testing.Runs.feed;
import static io.landpulse.model.testing.Runs.monitor;
import static io.landpulse.model.testing.Runs.standing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.landpulse.model.cell.CellId;
import io.landpulse.model.cell.CellKeys;
import io.landpulse.model.cell.CellStore;
import io.landpulse.model.stepping.RecomputeWalk;
import io.landpulse.model.testing.CountingStore;
import io.landpulse.model.testing.Plot;
import io.landpulse.model.testing.Series;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Observation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class EngineTest {
  private static final String BFAST = "method=bfast harmonics=1 history=all";
  private static final String KALMAN = "method=kalman bands=ndvi direction=decrease";

  private static List<Observation> eventful(int seed) {
    return new Series(seed, 8)
        .season(0.1)
        .add(200, 0.7, 0.03)
        .add(25, 0.4, 0.03)
        .add(150, 0.7, 0.03)
        .add(150, 0.3, 0.03)
        .list();
  }

  @Test
  void aBackfillSentNewestFirstMovesAtMostThriceTheBytesOfASortedOne()
      throws InvalidEventException {
    List<Block> scenes = new ArrayList<>(Plot.scenes(1, 600));
    long[] sorted = costs(scenes);
    Collections.reverse(scenes);
    long[] reversed = costs(scenes);
    assertThat(reversed[0]).isLessThan(3 * sorted[0]);
    assertThat(reversed[1]).isLessThan(3 * sorted[1]);
  }

  /** The bytes moved for scenes as blocks, and as pixel events. */
  private static long[] costs(List<Block> scenes) throws InvalidEventException {
    CountingStore blockStore = new CountingStore();
    CountingStore pixelStore = new CountingStore();
    Engine blocks = new Engine(List.of(monitor("", BFAST, KALMAN)), blockStore);
    Engine pixels = new Engine(List.of(monitor("", BFAST, KALMAN)), pixelStore);
    for (Block scene : scenes) {
      blocks.accept(scene, alert -> {});
      feed(pixels, Plot.pixels(scene));
    }
    blocks.settle(alert -> {});
    pixels.settle(alert -> {});
    return new long[] {blockStore.bytesMoved, pixelStore.bytesMoved};
  }

  @Test
  void onePixelFedForDecadesStopsGrowing() {
    Series series = new Series(5, 10);
    for (int decade = 0; decade < 12; decade++) {
      series.add(300, 0.7, 0.03).add(65, 0.3, 0.03);
    }
    CountingStore store = new CountingStore();
    Engine engine = new Engine(List.of(monitor("logYears=5", BFAST, KALMAN)), store);
    List<Observation> all = series.list();
    List<Alert> records = feed(engine, all.subList(0, all.size() / 4));
    long afterThirtyYears = store.size();
    records.addAll(feed(engine, all.subList(all.size() / 4, all.size())));
    assertThat(store.size()).isLessThan(afterThirtyYears * 12 / 10);
    assertThat(standing(records)).hasSizeGreaterThan(20);
    assertThatThrownBy(
            () -> engine.accept(Series.ndvi(series.next().minusYears(6), 0.5), alert -> {}))
        .hasMessageContaining("logYears");
  }

  @Test
  void alertsCarryThePositionOfTheEarliestObservationWhateverTheOrder() {
    List<Observation> placed = new ArrayList<>();
    for (Observation o : eventful(6)) {
      placed.add(new Observation(null, "p", o.time(), o.bands(), 40 + placed.size() / 1e3, 2.0, 0));
    }
    Collections.shuffle(placed, new Random(6));
    Engine engine = new Engine(List.of(monitor("", KALMAN)), new MemoryStore());
    List<Alert> records = feed(engine, eventful(6));
    for (int i = 0; i < placed.size(); i += 105) {
      records.addAll(feed(engine, placed.subList(i, i + 105)));
      engine.settle(records::add);
    }
    assertThat(standing(records)).isNotEmpty().allMatch(alert -> alert.lon() == 40);
  }

  @Test
  void aCellWhoseReplayFailsStaysPendingAndTheOthersGoOn() throws InvalidEventException {
    boolean[] broken = {true};
    Geolocator faulty =
        at -> {
          if (broken[0]) {
            throw new IllegalStateException("a bug");
          }
          return null;
        };
    Engine engine = new Engine(List.of(monitor("", KALMAN)), new MemoryStore(), faulty);
    List<Block> scenes = new ArrayList<>(Plot.scenes(1, 200));
    Collections.reverse(scenes);
    for (Block scene : scenes) {
      engine.accept(scene, alert -> {});
      feed(engine, Plot.pixels(scene));
    }
    List<Alert> ofPixels = new ArrayList<>();
    List<CellKey> failed = new ArrayList<>();
    assertThat(engine.settle(null, () -> true, ofPixels::add, (cell, e) -> failed.add(cell)))
        .isNull();
    assertThat(failed).singleElement().matches(CellKey::isBlock);
    broken[0] = false;
    List<Alert> ofBlock = new ArrayList<>();
    engine.settle(ofBlock::add);
    assertThat(standing(ofBlock)).isNotEmpty().isEqualTo(standing(ofPixels));
  }

  @Test
  void theBytesMovedForAnObservationDoNotGrowWithTheHistory() {
    assertThat(bytesMoved(3000)).isLessThan(bytesMoved(300) * 13 / 10);
  }

  private static long bytesMoved(int history) {
    Series series = new Series(3, 3).add(history, 0.7, 0.03);
    Monitor monitor =
        monitor("monitorFrom=" + series.next(), BFAST + " trend=false alpha=0.001", KALMAN);
    List<Observation> all = series.add(301, 0.7, 0.01).list();
    CountingStore store = new CountingStore();
    Engine engine = new Engine(List.of(monitor), store);
    feed(engine, all.subList(0, history + 1));
    store.bytesMoved = 0;
    store.scans = 0;
    feed(engine, all.subList(history + 1, all.size()));
    assertThat(store.scans).isZero();
    return store.bytesMoved;
  }

  @Test
  void anUnknownMonitorIsRefusedByName() {
    Engine engine = new Engine(List.of(monitor("", BFAST)), new MemoryStore());
    Observation stray = Observation.of("other", "p", Series.START, Map.of("ndvi", 0.5));
    assertThatThrownBy(() -> engine.accept(stray, alert -> {}))
        .isInstanceOf(InvalidEventException.class)
        .hasMessage("monitor 'other' is not known; the settings have m");
  }

  @Test
  void stateThatIsDamagedOrOfAnotherVersionStopsTheEngine() {
    MemoryStore store = new MemoryStore();
    Engine engine = new Engine(List.of(monitor("", BFAST)), store);
    List<Observation> series = eventful(4);
    feed(engine, series.subList(0, 150));
    byte[] key = new CellKeys(new CellId("m", "p", 1)).of(CellKeys.HEAD);
    CheckedStore checked = new CheckedStore(store);
    byte[] head = checked.get(key);
    store.get(key)[head.length / 2] ^= 1;
    assertThatThrownBy(() -> feed(engine, series.subList(150, 151)))
        .isInstanceOf(StateFormatException.class)
        .hasMessage("The stored record 'H m p' is damaged: its checksum does not match");
    checked.put(key, Arrays.copyOf(head, head.length / 2));
    assertThatThrownBy(() -> feed(engine, series.subList(150, 151)))
        .isInstanceOf(StateFormatException.class)
        .hasMessageContaining("'p' in monitor m is damaged");
    head[0] = 99;
    checked.put(key, head);
    assertThatThrownBy(() -> feed(engine, series.subList(150, 151)))
        .isInstanceOf(StateFormatException.class)
        .hasMessageContaining("format version 99");
  }

  @Test
  void nonsenseWithAFittingChecksumStopsTheEngine() {
    MemoryStore store = new MemoryStore();
    Engine engine = new Engine(List.of(monitor("", BFAST)), store);
    List<Observation> series = eventful(4);
    feed(engine, series.subList(0, 1));
    CheckedStore checked = new CheckedStore(store);

    byte[] key = new CellKeys(new CellId("m", "p", 1)).of(CellKeys.HEAD);
    byte[] head = checked.get(key);
    // The top byte of the log's first chunk, which would make its index take 256 MB.
    head[27] = (byte) 0x81;
    checked.put(key, head);
    assertThatThrownBy(() -> feed(engine, series.subList(1, 2)))
        .isInstanceOf(StateFormatException.class)
        .hasRootCauseMessage("the log's index does not end at its newest day");

    new RecomputeWalk(
            new CellStore(checked, Monitor.plans(List.of(monitor("", BFAST))), at -> null))
        .moveTo(new byte[] {'Z'});
    assertThatThrownBy(() -> engine.settle(alert -> {}))
        .isInstanceOf(StateFormatException.class)
        .hasMessage("The stored record of the settings is damaged");
  }
}

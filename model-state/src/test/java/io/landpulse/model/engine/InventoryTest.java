package io.landpulse.model.engine;

import static io.landpulse.model.testing.Runs.feed;
import static io.landpulse.model.testing.Runs.monitor;
import static io.landpulse.model.testing.Runs.settings;
import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.model.cell.CellKeys;
import io.landpulse.model.testing.Plot;
import io.landpulse.model.testing.Series;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Observation;
import io.landpulse.schemas.Plane;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InventoryTest {
  private static final String BFAST = "method=bfast harmonics=1";
  private static final Monitor FIRST =
      monitor(
          "calendar=16-day",
          BFAST,
          "method=kalman bands=red threshold=3",
          "method=seasonal-difference z=2.5",
          BFAST + " minMedian=0.9");
  private static final Monitor SECOND =
      monitor("refit=never logYears=3", "method=ewma harmonics=1", BFAST + " maxMissing=0.2");

  private final MemoryStore store = new MemoryStore();
  private final List<Block> sent = new ArrayList<>();
  private Monitor monitor;
  private Engine engine;
  private Inventory told;

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void equalsARecountAfterShuffledInputRestartsAndChangesOfSettings(int seed)
      throws InvalidEventException {
    List<Block> scenes = new ArrayList<>(Plot.scenes(seed, 240));
    Random random = new Random(seed);
    Map<String, Long> everSeen = new TreeMap<>();
    restart(FIRST);
    for (int from = 0; from < scenes.size(); from += 30) {
      List<Block> some = scenes.subList(from, from + 30);
      if (random.nextInt(3) > 0) {
        Collections.shuffle(some, random);
      }
      for (Block scene : some) {
        send(scene);
        send(scenes.get(from));
        if (random.nextInt(20) == 0) {
          // Often in the middle of recomputing for the last change.
          restart(random.nextBoolean() ? FIRST : SECOND);
          engine.settle(null, () -> random.nextInt(5) > 0, alert -> {}, (cell, fault) -> {});
        }
      }
      engine.settle(alert -> {});
      assertThat(totals(told)).isEqualTo(recount());
      assertThat(totals(restart(monitor))).isEqualTo(recount());
      assertThat(told.pendingCells()).isZero();
      everSeen.putAll(totals(told));
    }
    assertThat(told.newest()).isEqualTo(Collections.max(sent.stream().map(Block::time).toList()));
    assertThat(everSeen.keySet().stream().map(key -> key.substring(3)).distinct())
        .containsExactlyInAnyOrder("COLLECTING", "MONITORING", "DISTURBED", "EXCLUDED");
  }

  @Test
  void countsOnlyCoveredPixelsEvenWhenASceneAddsNoValue() throws InvalidEventException {
    restart(monitor("", BFAST));
    assertThat(told.newest()).isNull();
    engine.accept(cloud(0b0111, 0b0110), alert -> {});
    assertThat(totals(told)).isEqualTo(Map.of("d0 COLLECTING", 1L, "d0 EXCLUDED", 2L));
    engine.accept(cloud(0b1010, 0), alert -> {});
    assertThat(totals(told)).isEqualTo(Map.of("d0 COLLECTING", 3L, "d0 EXCLUDED", 1L));
  }

  @Test
  void detectorsMayChangePlacesInTheSettings() throws InvalidEventException {
    List<Block> scenes = Plot.scenes(4, 200);
    for (int i = 0; i < scenes.size(); i++) {
      Map<String, Object> detectors = new LinkedHashMap<>();
      for (String name : i % 2 == 0 ? List.of("a", "b") : List.of("b", "a")) {
        detectors.put(name, settings(name.equals("a") ? BFAST : BFAST + " minMedian=0.9"));
      }
      restart(Monitor.of("m", Map.of("detectors", detectors)));
      send(scenes.get(i));
    }
    assertThat(engine.hasPending()).isFalse();
    assertThat(totals(told)).containsEntry("b EXCLUDED", 18L).isEqualTo(recount());
  }

  @Test
  void cellsArePendingUntilTheSweep() throws InvalidEventException {
    restart(monitor("", BFAST));
    List<Block> scenes = Plot.scenes(5, 40);
    for (Block scene : scenes.subList(1, 40)) {
      send(scene);
    }
    engine.accept(scenes.get(0), alert -> {});
    assertThat(told.pendingCells()).isOne();
    engine.settle(alert -> {});
    assertThat(told.pendingCells()).isZero();
  }

  @Test
  void anEventThatChangesNoTotalLeavesTheRecordAlone() {
    restart(monitor("", BFAST));
    List<Observation> ahead = new Series(1, 8).add(30, 0.7, 0.01).list();
    feed(engine, ahead);
    List<Observation> behind =
        ahead.stream().map(o -> Observation.of(null, "q", o.time(), o.bands())).toList();
    feed(engine, behind.subList(0, 1));
    // Reading this would throw, and writing would replace it.
    store.put(CellKeys.totals("m"), new byte[] {0});
    feed(engine, behind.subList(1, 30));
    assertThat(store.get(CellKeys.totals("m"))).containsExactly(0);
  }

  private Inventory restart(Monitor now) {
    monitor = now;
    engine = new Engine(List.of(now), store);
    engine.onInventory(inventory -> told = inventory);
    told = engine.inventory("m");
    return told;
  }

  private void send(Block scene) throws InvalidEventException {
    sent.add(scene);
    engine.accept(scene, alert -> {});
    feed(engine, Plot.pixels(scene));
  }

  private static Map<String, Long> totals(Inventory inventory) {
    Map<String, Long> totals = new TreeMap<>();
    for (String detector : List.of("a", "b", "d0", "d1", "d2", "d3")) {
      for (PixelState state : PixelState.values()) {
        totals.put(detector + " " + state, inventory.pixels(detector, state));
      }
    }
    totals.values().removeIf(count -> count == 0);
    return totals;
  }

  /** From the report of a replay of the engine's own logs, which a change of logYears may cut. */
  private Map<String, Long> recount() {
    Replay replay = new Replay(List.of(monitor), store);
    Map<String, Long> counts = new TreeMap<>();
    for (CellKey cell : replay.cells()) {
      for (PixelReport report : replay.run(cell, false).reports()) {
        counts.merge(report.detector() + " " + report.state(), 1L, Long::sum);
      }
    }
    return counts;
  }

  private static Block cloud(long covered, long excluded) {
    float[] values = new float[Plot.KEY.pixels()];
    Arrays.fill(values, Float.NaN);
    return new Block(
        null,
        Plot.KEY,
        LocalDate.EPOCH,
        0,
        Map.of("ndvi", Plane.of(values)),
        BitSet.valueOf(new long[] {covered}),
        BitSet.valueOf(new long[] {excluded}));
  }
}

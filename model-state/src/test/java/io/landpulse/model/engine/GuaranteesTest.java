package io.landpulse.model.engine;

import static io.landpulse.model.testing.Runs.monitor;
import static io.landpulse.model.testing.Runs.standing;
import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.model.testing.Plot;
import io.landpulse.model.testing.Runs;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Plane;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The alerts that stand depend only on the set of observations, for every detector and both
 * layouts. -Dlandpulse.seeds=N runs more seeds.
 */
class GuaranteesTest {
  /** The monitor's settings, then the detector's. Every method must appear. */
  private static final List<List<String>> CASES =
      List.of(
          List.of("", "method=bfast harmonics=1"),
          List.of(
              "refit=never monitorFrom=2003-01-01",
              "method=bfast harmonics=2 history=all window=1"),
          List.of("calendar=monthly", "method=bfast harmonics=1 history=bai-perron process=cusum"),
          List.of(
              "calendar=dekad",
              "method=bfast harmonics=0 horizon=2 minHistoryDays=200 maxMissing=0.5"),
          List.of("", "method=kalman bands=red,nir threshold=3 harmonics=1"),
          List.of("calendar=16-day refit=never", "method=kalman bands=ndvi direction=decrease"),
          List.of(
              "calendar=16-day",
              "method=bfast band=nir harmonics=1 history=all covariates=red lags=0,2"),
          List.of("calendar=16-day", "method=yearly-delta score=yd threshold=0.05"),
          List.of(
              "calendar=monthly",
              "method=yearly-delta variabilityYears=2 variability=rolling baselineYears=2 threshold=0.5"),
          List.of("calendar=dekad", "method=seasonal-difference z=2.5"),
          List.of("", "method=ewma harmonics=1 sensitivity=4 robust=true"),
          List.of("refit=never", "method=ccdc harmonics=1 history=roc"),
          List.of("", "method=ccdc bands=red,nir harmonics=1 robust=true"),
          List.of("calendar=8-day", "method=iqr harmonics=1 direction=decrease"),
          List.of("", "method=recommended"),
          List.of("calendar=dekad refit=never", "method=recommended preset=drought"));

  private static final int DATES = 260;

  enum Layout {
    BLOCKS,
    PIXELS
  }

  static Stream<Arguments> cases() {
    List<Arguments> all = new ArrayList<>();
    for (int seed = 1; seed <= Integer.getInteger("landpulse.seeds", 1); seed++) {
      for (List<String> settings : CASES) {
        for (Layout layout : Layout.values()) {
          all.add(Arguments.of(settings.get(0), settings.get(1), layout, 1000 * seed + all.size()));
        }
      }
    }
    return all.stream();
  }

  @Test
  void everyMethodIsInThisSuite() {
    assertThat(CASES.stream().map(c -> Runs.settings(c.get(1)).get("method")).distinct())
        .containsExactlyInAnyOrderElementsOf(Methods.names());
  }

  @ParameterizedTest
  @MethodSource("cases")
  void anyOrderWithRepeatsCorrectionsAndWithdrawalsEndsInTheCleanAlerts(
      String settings, String detector, Layout layout, int seed) throws InvalidEventException {
    Monitor monitor = monitor(settings, detector);
    List<Block> clean = Plot.scenes(seed, DATES).stream().map(b -> revised(b, 2)).toList();
    List<Alert> expected = standing(replay(monitor, clean));
    assertThat(expected).isNotEmpty();

    Random random = new Random(seed);
    List<Block> messy = messy(clean, random);
    for (int reach : new int[] {3, 30, messy.size()}) {
      Service service = new Service(monitor, layout);
      for (Block block : disorder(messy, reach, random)) {
        service.send(block);
        if (random.nextInt(40) == 0) {
          service.settleAWhile(random);
        }
      }
      assertThat(standing(service.settle())).as("reach %d", reach).isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void savingAndLoadingAtEveryStepChangesNothing(
      String settings, String detector, Layout layout, int seed) throws InvalidEventException {
    Monitor monitor = monitor(settings, detector);
    // One scene a step, or a stream would see half-made composites that a replay never does.
    Map<Integer, Block> bySteps = new TreeMap<>();
    Plot.scenes(seed, DATES)
        .forEach(
            b -> bySteps.putIfAbsent(monitor.calendar().stepStart((int) b.time().toEpochDay()), b));
    List<Block> scenes = List.copyOf(bySteps.values());
    Service service = new Service(monitor, layout);
    for (Block block : scenes) {
      service.restart(monitor).send(block);
      assertThat(service.engine.hasPending()).isFalse();
    }
    // A replay never saves its state.
    assertThat(service.records.stream().map(Runs::offGrid))
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(
            replay(monitor, scenes).stream().map(Runs::offGrid).toList());
  }

  @ParameterizedTest
  @MethodSource("cases")
  void changedSettingsRecomputeFromTheLog(String settings, String detector, Layout layout, int seed)
      throws InvalidEventException {
    Monitor before = monitor("", "method=kalman bands=red threshold=2");
    Monitor after = monitor(settings, detector, "method=bfast band=nir harmonics=1");
    List<Block> scenes = Plot.scenes(seed, DATES);
    Service service = new Service(before, layout);
    for (Block block : scenes.subList(0, DATES - 1)) {
      service.send(block);
    }
    service.restart(after).send(scenes.get(DATES - 1));
    assertThat(standing(service.settle())).isEqualTo(standing(replay(after, scenes)));

    // A change that is taken back halfway through its recomputation.
    service.restart(before).engine.settle(null, () -> false, service.records::add, Service::fail);
    assertThat(standing(service.restart(after).settle()))
        .isEqualTo(standing(replay(after, scenes)));
    assertThat(standing(service.restart(before).settle()))
        .isEqualTo(standing(replay(before, scenes)));
    assertThat(service.records).allMatch(alert -> !alert.time().isBefore(alert.firstSeen()));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void lateDataStillCountsOnceTheLogHasBeenTrimmed(
      String settings, String detector, Layout layout, int seed) throws InvalidEventException {
    Monitor monitor = monitor(settings + " logYears=3", detector);
    List<Block> scenes = Plot.scenes(seed, 2 * DATES);
    Service service = new Service(monitor, layout);
    Random random = new Random(seed);
    for (Block block : disorder(scenes, 40, random)) {
      service.send(block);
      if (random.nextInt(30) == 0) {
        service.settleAWhile(random);
      }
    }
    assertThat(standing(service.settle())).isEqualTo(standing(replay(monitor, scenes)));
  }

  /**
   * Adds repeats, wrong values of a lower revision, copies with values missing, and mistakes that
   * are withdrawn: a wrong date, a wrong first version, and a wrong source.
   */
  private static List<Block> messy(List<Block> clean, Random random) {
    List<Block> messy = new ArrayList<>();
    for (Block block : clean) {
      messy.add(block);
      int kind = random.nextInt(14);
      if (kind == 0) {
        messy.add(block);
      } else if (kind == 1) {
        messy.add(revised(mapped(block, value -> value * (0.3f + random.nextFloat())), 1));
      } else if (kind == 2) {
        messy.add(revised(mapped(block, value -> Float.NaN), 3));
      } else if (kind == 3) {
        messy.add(mapped(block, value -> random.nextBoolean() ? value : Float.NaN));
      } else if (kind == 4) {
        Block misdated = onDay(mapped(block, value -> value / 2), block.time().plusDays(1));
        messy.addAll(List.of(misdated, misdated.withdrawal(2)));
      } else if (kind == 5) {
        messy.addAll(List.of(revised(mapped(block, value -> 0.3f), 0), block.withdrawal(1)));
      } else if (kind == 6) {
        Block dark = mapped(block, value -> value / 4);
        Block other =
            new Block(
                null,
                dark.key(),
                dark.time(),
                9,
                dark.bands(),
                dark.covered(),
                dark.excluded(),
                "other",
                false);
        messy.addAll(List.of(other, other.withdrawal(9)));
      }
    }
    return messy;
  }

  /** Shuffles so that no event moves much further than {@code reach} places. */
  private static List<Block> disorder(List<Block> blocks, int reach, Random random) {
    List<Block> shuffled = new ArrayList<>(blocks);
    for (int from = 0; from < shuffled.size(); from += reach) {
      Collections.shuffle(shuffled.subList(from, Math.min(shuffled.size(), from + reach)), random);
    }
    return shuffled;
  }

  private static Block onDay(Block b, LocalDate day) {
    return new Block(null, b.key(), day, b.revision(), b.bands(), b.covered(), b.excluded());
  }

  private static Block revised(Block b, long revision) {
    return new Block(null, b.key(), b.time(), revision, b.bands(), b.covered(), b.excluded());
  }

  private static Block mapped(Block b, UnaryOperator<Float> change) {
    Map<String, Plane> bands = new HashMap<>();
    for (String band : new TreeSet<>(b.bands().keySet())) {
      float[] values = b.bands().get(band).values();
      for (int i = 0; i < values.length; i++) {
        values[i] = change.apply(values[i]);
      }
      bands.put(band, Plane.of(values));
    }
    return new Block(null, b.key(), b.time(), b.revision(), bands, b.covered(), b.excluded());
  }

  private static List<Alert> replay(Monitor monitor, List<Block> scenes)
      throws InvalidEventException {
    Replay replay = new Replay(List.of(monitor), new MemoryStore());
    for (Block block : scenes) {
      replay.add(block);
    }
    return replay.run(replay.cells().get(0), false).alerts();
  }

  /** An engine and what it has sent, across restarts. */
  private static final class Service {
    final List<Alert> records = new ArrayList<>();
    private final MemoryStore store = new MemoryStore();
    private final Layout layout;
    Engine engine;

    Service(Monitor monitor, Layout layout) {
      this.layout = layout;
      restart(monitor);
    }

    Service restart(Monitor monitor) {
      engine = new Engine(List.of(monitor), store);
      return this;
    }

    void send(Block block) throws InvalidEventException {
      if (layout == Layout.BLOCKS) {
        engine.accept(block, records::add);
      } else {
        records.addAll(Runs.feed(engine, Plot.pixels(block)));
      }
    }

    void settleAWhile(Random random) {
      engine.settle(null, () -> random.nextInt(8) > 0, records::add, Service::fail);
    }

    List<Alert> settle() {
      engine.settle(records::add);
      assertThat(engine.hasPending()).isFalse();
      return records;
    }

    static void fail(CellKey cell, RuntimeException fault) {
      throw new AssertionError(cell.toString(), fault);
    }
  }
}

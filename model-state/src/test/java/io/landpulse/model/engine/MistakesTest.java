package io.landpulse.model.engine;

import static io.landpulse.model.testing.Runs.feed;
import static io.landpulse.model.testing.Runs.monitor;
import static io.landpulse.model.testing.Runs.standing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.landpulse.model.testing.Plot;
import io.landpulse.model.testing.Runs;
import io.landpulse.model.testing.Series;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.DateWithdrawal;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Observation;
import io.landpulse.schemas.Plane;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Wrong input can be taken back, and does no lasting harm meanwhile. */
class MistakesTest {
  private static final String KALMAN = "method=kalman bands=ndvi direction=decrease harmonics=1";
  private static final Monitor MONITOR = monitor("logYears=3", KALMAN);
  private static final List<Block> SCENES = Plot.scenes(3, 100);
  private static final Geolocator BY_COLUMN = at -> new double[] {at.column(), 0};

  private final MemoryStore store = new MemoryStore();
  private final List<Alert> records = new ArrayList<>();
  private Engine engine = new Engine(List.of(MONITOR), store, BY_COLUMN);

  @Test
  void aStrayDateYearsAheadLeavesTheRealSeriesAloneWheneverItComes() {
    List<Observation> real = new Series(1, 16).add(80, 0.8, 0.02).add(6, 0.4, 0.02).list();
    Observation stray = Series.ndvi(LocalDate.of(2024, 5, 5), 0.8);
    for (int at : new int[] {0, 1, 40}) {
      Engine own = new Engine(List.of(MONITOR), new MemoryStore());
      List<Observation> events = new ArrayList<>(real);
      events.add(at, stray);
      List<Alert> sent = feed(own, events);
      own.settle(sent::add);
      assertThat(standing(sent))
          .anyMatch(alert -> alert.confirmed() != null && alert.confirmed().getYear() == 2003);
      assertThat(own.inventory("m").newest()).isEqualTo(stray.time());

      sent.addAll(feed(own, List.of(stray.withdrawal(0))));
      own.settle(sent::add);
      assertThat(standing(sent)).isEqualTo(standing(Runs.replay(MONITOR, real).alerts()));
      assertThat(own.inventory("m").newest()).isEqualTo(real.get(85).time());
    }
  }

  @Test
  void theNewestDateStaysWhileAnotherPixelHasIt() {
    LocalDate day = LocalDate.of(2020, 1, 9);
    Observation a = Observation.of(null, "a", day, Map.of("ndvi", 0.5));
    Observation b = Observation.of(null, "b", day, Map.of("ndvi", 0.5));
    feed(engine, List.of(a, b, Series.ndvi(day.minusDays(8), 0.5), a.withdrawal(0)));
    engine.settle(records::add);
    assertThat(engine.inventory("m").newest()).isEqualTo(day);
    assertThat(engine.inventory("m").pixels("d0", PixelState.COLLECTING)).isEqualTo(2);

    feed(engine, List.of(b.withdrawal(0)));
    engine.settle(records::add);
    assertThat(engine.inventory("m").newest()).isEqualTo(day.minusDays(8));
    assertThat(engine.inventory("m").pixels("d0", PixelState.COLLECTING)).isOne();
  }

  @Test
  void aWholeDateIsWithdrawnUpToWhatEachCellHasAndOnlyOnce() throws InvalidEventException {
    Block last = SCENES.get(99);
    for (Block scene : SCENES) {
      send(scene.revised(scene.equals(last) ? 5 : 0));
    }
    DateWithdrawal withdrawal = new DateWithdrawal("w", "m", last.time(), null, null, null, null);
    engine.withdraw(withdrawal);
    settleInSlicesWithRestarts();
    assertThat(standing(records)).isEqualTo(fresh(SCENES.subList(0, 99)));
    assertThat(engine.inventory("m").newest()).isEqualTo(SCENES.get(98).time());
    assertThat(engine.withdrawnPixels(withdrawal))
        .isEqualTo(Plot.pixels(last).stream().filter(o -> !o.bands().get("red").isNaN()).count());

    assertThat(engine.accept(last.revised(5), records::add).outcome())
        .isEqualTo(Receipt.Outcome.DUPLICATE);
    send(last.revised(6));
    engine.withdraw(withdrawal);
    engine.settle(records::add);
    assertThat(standing(records)).isEqualTo(fresh(SCENES));
    assertThat(engine.inventory("m").newest()).isEqualTo(last.time());
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aWithdrawalNarrowedToABoxOrPixelHoldsBeforeOrAfterItsValues(boolean first)
      throws InvalidEventException {
    int west = Plot.KEY.pixel(0).column();
    LocalDate day = SCENES.get(50).time();
    List<DateWithdrawal> both =
        List.of(
            new DateWithdrawal(
                "box", "m", day, null, null, null, new DateWithdrawal.Box(west, -1, west + 0.5, 1)),
            new DateWithdrawal("pixel", "m", day, null, null, Plot.KEY.pixel(4).id(), null),
            new DateWithdrawal("source", "m", day, null, "landsat", null, null));
    float[] green = new float[9];
    Arrays.fill(green, 0.8f);
    Block scene = Block.of(null, Plot.KEY, day, Map.of("ndvi", Plane.of(green)));
    if (!first) {
      send(scene);
    }
    for (DateWithdrawal withdrawal : both) {
      engine.withdraw(withdrawal);
    }
    engine.settle(records::add);
    send(scene);

    Replay replay = new Replay(List.of(MONITOR), store);
    assertThat(
            IntStream.range(0, 9)
                .filter(
                    pixel ->
                        replay
                            .story("m", Plot.KEY.pixel(pixel).id(), 0)
                            .observations()
                            .get("ndvi")
                            .isEmpty()))
        .containsExactly(0, 3, 4, 6);
  }

  @Test
  void aCorrectionOfSeveralDatesSendsNothingUntilItsBatchHasEnded() throws InvalidEventException {
    List<Observation> burnt = new Series(2, 16).add(60, 0.8, 0.01).add(7, 0.3, 0.01).list();
    records.addAll(feed(engine, burnt));
    assertThat(standing(records)).hasSize(1);
    int before = records.size();
    Set<String> open = new HashSet<>(Set.of("fix"));
    engine.holdWhile(open::contains);

    for (Observation wrong : burnt.subList(60, 67)) {
      assertThat(engine.accept(Series.ndvi(wrong.time(), 0.8, 1), "fix", records::add).held())
          .isTrue();
      engine.settle(records::add);
    }
    assertThat(records).hasSize(before);
    assertThat(engine.hasPending()).isFalse();

    open.clear();
    engine.settle(records::add);
    assertThat(records.subList(before, records.size()))
        .singleElement()
        .matches(alert -> alert.status() == Alert.Status.RETRACTED);
  }

  @Test
  void aBlankPixelOrSourceDoesNotPassForAll() {
    LocalDate day = SCENES.get(0).time();
    assertThatThrownBy(
            () -> engine.withdraw(new DateWithdrawal("a", "m", day, null, null, "", null)))
        .hasMessageStartingWith("pixel needs");
    assertThatThrownBy(
            () -> engine.withdraw(new DateWithdrawal("b", "m", day, null, " ", null, null)))
        .hasMessageStartingWith("source needs");
  }

  @Test
  void manyWithdrawalsOfOneDateLeaveRoomForItsCorrection() throws InvalidEventException {
    for (Block scene : SCENES) {
      send(scene);
    }
    Block last = SCENES.get(99);
    List<CellKey> failed = new ArrayList<>();
    for (int i = 0; i < 257; i++) {
      engine.withdraw(
          new DateWithdrawal(
              "w" + i, "m", last.time(), null, null, Plot.KEY.pixel(i % 8).id(), null));
      engine.settle(null, () -> true, records::add, (cell, fault) -> failed.add(cell));
    }
    assertThat(failed).hasSize(1);

    send(last.withdrawal(8));
    send(last.revised(9));
    engine.settle(records::add);
    assertThat(standing(records)).isEqualTo(fresh(SCENES));
  }

  @Test
  void aFaultInTheWithdrawalOfADateIsReportedAndStopsNothing() throws InvalidEventException {
    send(SCENES.get(0));
    engine =
        new Engine(
            List.of(MONITOR),
            store,
            at -> {
              throw new IllegalStateException("a bug");
            });
    engine.withdraw(
        new DateWithdrawal(
            "w", "m", SCENES.get(0).time(), null, null, null, new DateWithdrawal.Box(0, 0, 1, 1)));
    List<CellKey> failed = new ArrayList<>();
    engine.settle(null, () -> true, records::add, (cell, fault) -> failed.add(cell));
    assertThat(failed).hasSize(1);
    assertThat(engine.hasPending()).isFalse();
  }

  @Test
  void aCorrectionHoldsItsCellEvenWhereItsFirstDateHadNoValue() throws InvalidEventException {
    List<Observation> series = new Series(2, 16).add(60, 0.8, 0.01).list();
    feed(engine, series.subList(1, 60));
    engine.holdWhile("fix"::equals);
    assertThat(engine.accept(series.get(0).withdrawal(0), "fix", records::add).held()).isTrue();
    engine.accept(series.get(0).revised(1), "fix", records::add);
    assertThat(engine.hasPending()).isFalse();
  }

  @Test
  void republishingRepeatsTheLastRecordOfEveryAlert() throws InvalidEventException {
    for (Block scene : SCENES) {
      send(scene);
    }
    Map<String, Alert> last = new HashMap<>();
    records.forEach(alert -> last.put(alert.id(), alert));
    records.clear();

    engine.republish("m");
    settleInSlicesWithRestarts();

    assertThat(records).isNotEmpty().containsExactlyInAnyOrderElementsOf(last.values());
  }

  @Test
  void aRemovedMonitorLeavesNoAlertAndNextToNoStateAndCanStartAfresh()
      throws InvalidEventException {
    for (Block scene : SCENES) {
      send(scene);
    }
    feed(
        engine,
        List.of(new Observation(null, "placed", Series.START, Map.of("ndvi", 0.5), 3.0, 4.0, 0)));
    assertThat(standing(records)).isNotEmpty();
    assertThatThrownBy(() -> engine.remove("m")).hasMessageContaining("still in the settings");

    engine = new Engine(List.of(Monitor.of("other", Map.of())), store, BY_COLUMN);
    assertThat(engine.storedMonitors()).containsExactly("m");
    engine.remove("m");
    engine.settle(records::add);

    assertThat(standing(records)).isEmpty();
    assertThat(engine.storedMonitors()).isEmpty();
    assertThat(new CheckedStore(store).keys(new byte[] {'H'})).isEmpty();
    List<Character> kinds = new ArrayList<>();
    store.scan(new byte[] {0}, new byte[] {-1}, (key, value) -> kinds.add((char) key[0]));
    assertThat(kinds).containsExactly('F', 'N', 'R');

    int highest = records.stream().mapToInt(Alert::revision).max().orElseThrow();
    records.clear();
    engine = new Engine(List.of(MONITOR), store, BY_COLUMN);
    for (Block scene : SCENES) {
      send(scene);
    }
    assertThat(records).isNotEmpty().allMatch(alert -> alert.revision() > highest);
  }

  @Test
  void aCellWhoseRecomputationFailsIsTriedAgain() throws InvalidEventException {
    for (Block scene : SCENES) {
      send(scene);
    }
    Monitor changed = monitor("logYears=3", KALMAN + " threshold=2");
    boolean[] broken = {true};
    engine =
        new Engine(
            List.of(changed),
            store,
            at -> {
              if (broken[0]) {
                throw new IllegalStateException("a bug");
              }
              return BY_COLUMN.lonLat(at);
            });
    List<CellKey> failed = new ArrayList<>();
    engine.settle(null, () -> true, records::add, (cell, fault) -> failed.add(cell));
    assertThat(failed).isNotEmpty();
    assertThat(engine.hasPending()).isTrue();

    broken[0] = false;
    engine.settle(records::add);
    assertThat(engine.hasPending()).isFalse();
    assertThat(standing(records)).isNotEmpty().allMatch(alert -> alert.threshold() == 2);
  }

  private void send(Block scene) throws InvalidEventException {
    engine.accept(scene, records::add);
  }

  private void settleInSlicesWithRestarts() {
    byte[] cursor = null;
    do {
      engine = new Engine(List.of(MONITOR), store, BY_COLUMN);
      cursor =
          engine.settle(
              cursor,
              () -> false,
              records::add,
              (cell, fault) -> {
                throw fault;
              });
    } while (cursor != null);
    assertThat(engine.hasPending()).isFalse();
  }

  private static List<Alert> fresh(List<Block> scenes) throws InvalidEventException {
    Replay replay = new Replay(List.of(MONITOR), new MemoryStore(), BY_COLUMN);
    for (Block scene : scenes) {
      replay.add(scene);
    }
    return standing(replay.run(replay.cells().get(0), false).alerts());
  }
}

package io.landpulse.model.engine;

import static io.landpulse.model.testing.Runs.feed;
import static io.landpulse.model.testing.Runs.monitor;
import static io.landpulse.model.testing.Runs.replay;
import static io.landpulse.model.testing.Runs.standing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.landpulse.model.testing.Series;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Observation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiPredicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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

  @ParameterizedTest
  @ValueSource(strings = {"", "refit=never monitorFrom=2003-01-01", "calendar=8-day logYears=3"})
  void aStreamInOrderGivesTheRecordsOfAReplayEvenIfRestartedAtEveryStep(String settings) {
    Monitor monitor = monitor(settings, BFAST, KALMAN);
    MemoryStore store = new MemoryStore();
    List<Alert> records = new ArrayList<>();
    for (Observation observation : eventful(1)) {
      Engine engine = new Engine(List.of(monitor), store);
      records.addAll(feed(engine, List.of(observation)));
      engine.settle(records::add);
    }
    assertThat(records)
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(replay(monitor, eventful(1)).alerts());
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "refit=never", "calendar=monthly"})
  void aShuffledStreamEndsInTheSameAlerts(String settings) {
    Monitor monitor = monitor(settings, BFAST, KALMAN);
    List<Observation> shuffled = new ArrayList<>(eventful(2));
    Collections.shuffle(shuffled, new Random(2));
    Engine engine = new Engine(List.of(monitor), new MemoryStore());
    List<Alert> records = new ArrayList<>();
    for (int i = 0; i < shuffled.size(); i += 25) {
      records.addAll(feed(engine, shuffled.subList(i, i + 25)));
      engine.settle(records::add);
    }
    assertThat(engine.hasPending()).isFalse();
    assertThat(standing(records))
        .isNotEmpty()
        .isEqualTo(standing(replay(monitor, eventful(2)).alerts()));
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
    MemoryStore memory = new MemoryStore();
    feed(new Engine(List.of(monitor), memory), all.subList(0, history + 1));
    long[] moved = {0};
    ByteStore counting =
        new ByteStore() {
          @Override
          public byte[] get(byte[] key) {
            byte[] value = memory.get(key);
            moved[0] += value == null ? 0 : value.length;
            return value;
          }

          @Override
          public void put(byte[] key, byte[] value) {
            moved[0] += value.length;
            memory.put(key, value);
          }

          @Override
          public void delete(byte[] key) {
            memory.delete(key);
          }

          @Override
          public void scan(byte[] from, byte[] to, BiPredicate<byte[], byte[]> visitor) {
            throw new AssertionError("an observation in order needs no scan");
          }
        };
    feed(new Engine(List.of(monitor), counting), all.subList(history + 1, all.size()));
    return moved[0];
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
  void stateOfAnotherVersionOrCutShortStopsTheEngine() {
    MemoryStore store = new MemoryStore();
    Engine engine = new Engine(List.of(monitor("", BFAST)), store);
    List<Observation> series = eventful(4);
    feed(engine, series.subList(0, 150));
    byte[] key = new Keys(new CellKey("m", "p", 1)).of(Keys.HEAD);
    byte[] head = store.get(key).clone();
    store.put(key, Arrays.copyOf(head, head.length / 2));
    assertThatThrownBy(() -> feed(engine, series.subList(150, 151)))
        .isInstanceOf(StateFormatException.class)
        .hasMessageContaining("'p' in monitor m is damaged");
    head[0] = 99;
    store.put(key, head);
    assertThatThrownBy(() -> feed(engine, series.subList(150, 151)))
        .isInstanceOf(StateFormatException.class)
        .hasMessageContaining("format version 99");
  }
}

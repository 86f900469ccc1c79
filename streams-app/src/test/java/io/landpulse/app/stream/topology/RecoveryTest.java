package io.landpulse.app.stream.topology;

import static io.landpulse.app.stream.topology.Driver.TOPICS;
import static io.landpulse.app.testing.Clearings.replayed;
import static io.landpulse.app.testing.Clearings.standing;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.fail;

import io.landpulse.app.cli.settings.Settings;
import io.landpulse.app.stream.topics.HeaderNames;
import io.landpulse.app.testing.Clearings;
import io.landpulse.model.engine.CheckedStore;
import io.landpulse.model.engine.Engine;
import io.landpulse.model.engine.Geolocator;
import io.landpulse.model.engine.MemoryStore;
import io.landpulse.model.engine.StateFormatException;
import io.landpulse.schemas.AlertJson;
import io.landpulse.schemas.Observation;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.apache.kafka.streams.state.internals.InMemoryKeyValueStore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A task that starts on what another left behind, or whose store fails. */
class RecoveryTest {
  private static final Settings SETTINGS = Settings.parse(Clearings.SETTINGS, "test");
  private static final List<Observation> ALL = Clearings.observations(6);

  @TempDir Path directory;
  private final MemoryStore left = new MemoryStore();
  private final Engine lastOwner = new Engine(SETTINGS.monitors(), left);
  private final List<String> alerts = new ArrayList<>();
  private String failing = "";

  /** Starts with the content of {@code left}, and fails on demand. */
  private final class Restored extends InMemoryKeyValueStore {
    Restored() {
      super(MonitorTopology.STORE);
    }

    @Override
    public void init(StateStoreContext context, StateStore root) {
      super.init(context, root);
      left.scan(
          new byte[] {0},
          new byte[] {(byte) 0xFF},
          (key, value) -> {
            put(Bytes.wrap(key), value);
            return true;
          });
    }

    @Override
    public synchronized byte[] get(Bytes key) {
      maybeFail("get");
      return super.get(key);
    }

    @Override
    public synchronized void put(Bytes key, byte[] value) {
      maybeFail("put");
      super.put(key, value);
    }

    private void maybeFail(String operation) {
      if (failing.equals(operation)) {
        throw new IllegalStateException("disk full");
      }
    }
  }

  private Driver start(Settings settings) {
    KeyValueBytesStoreSupplier supplier =
        new KeyValueBytesStoreSupplier() {
          @Override
          public String name() {
            return MonitorTopology.STORE;
          }

          @Override
          public KeyValueStore<Bytes, byte[]> get() {
            return new Restored();
          }

          @Override
          public String metricsScope() {
            return "test";
          }
        };
    return new Driver(
        settings,
        1,
        directory,
        Stores.keyValueStoreBuilder(supplier, Serdes.Bytes(), Serdes.ByteArray()),
        Geolocator.NONE);
  }

  private void leaveEveryPixelPending() throws Exception {
    List<Observation> reversed = new ArrayList<>(ALL);
    Collections.reverse(reversed);
    for (Observation observation : reversed) {
      lastOwner.accept(observation, alert -> alerts.add(AlertJson.line(alert)));
    }
  }

  @Test
  void pendingPixelsAreReplayedWithNoNewInput() throws Exception {
    leaveEveryPixelPending();
    try (Driver driver = start(SETTINGS)) {
      driver.pass(Duration.ofSeconds(2));
      assertThat(standing(driver.alerts()))
          .isNotEmpty()
          .isEqualTo(standing(replayed(SETTINGS, ALL)));
    }
  }

  @Test
  void aSweepAndItsBarriersOutliveACrash() throws Exception {
    leaveEveryPixelPending();
    // The bytes of version 1, spelt out, since changelogs outlive releases.
    byte[] cursor =
        lastOwner.settle(
            null, () -> false, a -> alerts.add(AlertJson.line(a)), (cell, fault) -> fail(fault));
    byte[] sweep = new byte[1 + cursor.length];
    sweep[0] = 1;
    System.arraycopy(cursor, 0, sweep, 1, cursor.length);
    CheckedStore checked = new CheckedStore(left);
    checked.put("sweep".getBytes(UTF_8), sweep);
    checked.put("serving/early".getBytes(UTF_8), new byte[] {1});
    checked.put("waiting/during".getBytes(UTF_8), new byte[] {1});
    // Late data for the pixel behind the cursor, which only a second sweep finds.
    Observation old = ALL.get(0);
    Observation late = Observation.of("forest", old.pixel(), old.time().plusDays(1), old.bands());
    lastOwner.accept(late, alert -> alerts.add(AlertJson.line(alert)));
    List<Observation> all = new ArrayList<>(ALL);
    all.add(late);

    try (Driver driver = start(SETTINGS)) {
      driver.pass(Duration.ofMillis(250));
      assertThat(driver.read(TOPICS.progress()))
          .extracting(record -> new String(record.key(), UTF_8))
          .containsExactly("early", "during");
      alerts.addAll(driver.alerts());
      assertThat(standing(alerts))
          .isEqualTo(standing(replayed(SETTINGS, all)))
          .isNotEqualTo(standing(replayed(SETTINGS, ALL)));
    }
  }

  @Test
  void anObservationInOrderCanAlsoLeaveWorkPending() throws Exception {
    List<Observation> series = Clearings.observations(1);
    for (Observation observation : series.subList(0, series.size() - 1)) {
      lastOwner.accept(observation, alert -> alerts.add(AlertJson.line(alert)));
    }
    Settings changed =
        Settings.parse(Clearings.SETTINGS.replace("history: all", "history: all, window: 1"), "t");
    try (Driver driver = start(changed)) {
      driver.send(series.subList(series.size() - 1, series.size()));
      driver.pass(Duration.ofSeconds(2));
      alerts.addAll(driver.alerts());
      assertThat(standing(alerts))
          .isEqualTo(standing(replayed(changed, series)))
          .isNotEqualTo(standing(replayed(SETTINGS, series)));
    }
  }

  @Test
  void aBarrierIsAnsweredOnlyAfterChangedSettingsAreRecomputed() throws Exception {
    for (Observation observation : ALL) {
      lastOwner.accept(observation, alert -> alerts.add(AlertJson.line(alert)));
    }
    Settings changed =
        Settings.parse(Clearings.SETTINGS.replace("history: all", "history: all, window: 1"), "t");
    try (Driver driver = start(changed)) {
      // The clock stands still, so nothing but the barrier can start the work.
      driver.control(HeaderNames.BARRIER, "b");
      assertThat(driver.read(TOPICS.progress())).hasSize(1);
      assertThat(standing(alerts)).isNotEqualTo(standing(replayed(changed, ALL)));
      alerts.addAll(driver.alerts());
      assertThat(standing(alerts)).isEqualTo(standing(replayed(changed, ALL)));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"get", "put"})
  void aFailingStoreIsNotBlamedOnTheRecord(String operation) {
    try (Driver driver = start(SETTINGS)) {
      failing = operation;
      assertThatThrownBy(() -> driver.send(ALL.subList(0, 1))).hasRootCauseMessage("disk full");
      assertThat(driver.metrics.scrape()).contains("{reason=\"internal-error\"} 0.0");
    }
  }

  @Test
  void stateOfAnUnknownVersionStopsTheTask() throws Exception {
    lastOwner.accept(ALL.get(0), alert -> {});
    List<byte[]> heads = new ArrayList<>();
    left.scan(new byte[] {'H'}, new byte[] {'I'}, (key, value) -> heads.add(key));
    new CheckedStore(left).put(heads.get(0), new byte[] {99});
    try (Driver driver = start(SETTINGS)) {
      assertThatThrownBy(() -> driver.send(ALL.subList(6, 7)))
          .hasRootCauseInstanceOf(StateFormatException.class);
    }
  }

  @Test
  void aSweepOfAnUnknownVersionStopsTheTask() {
    byte[] key = "sweep".getBytes(UTF_8);
    MemoryStore newer = new MemoryStore();
    new CheckedStore(newer).put(key, new byte[] {2});
    try (Driver driver = start(SETTINGS)) {
      driver
          .streams
          .<Bytes, byte[]>getKeyValueStore(MonitorTopology.STORE)
          .put(Bytes.wrap(key), newer.get(key));
      assertThatThrownBy(() -> driver.control(HeaderNames.BARRIER, "b"))
          .hasRootCauseInstanceOf(StateFormatException.class);
    }
  }
}

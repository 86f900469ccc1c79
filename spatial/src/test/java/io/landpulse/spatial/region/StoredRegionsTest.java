package io.landpulse.spatial.region;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.landpulse.model.engine.ByteStore;
import io.landpulse.model.engine.CheckedStore;
import io.landpulse.model.engine.Engine;
import io.landpulse.model.engine.MemoryStore;
import io.landpulse.model.engine.StateFormatException;
import io.landpulse.model.testing.StoreSample;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Summary;
import io.landpulse.spatial.geo.Crs;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A sample of each version of the regions' records must go on, and a damaged one must stop. */
class StoredRegionsTest {
  private static final LocalDate SETTLED = LocalDate.of(2020, 3, 1);
  private static final LocalDate STOPPED = LocalDate.of(2020, 4, 10);

  @TempDir Path folder;
  private Map<String, Summaries.Watched> watched;

  @BeforeEach
  void readSettings() throws IOException {
    watched = Country.watched(Country.settings(folder, "period: month"));
  }

  /** The engine's own records stay apart, so that these samples do not depend on its format. */
  private final class Interrupted {
    final MemoryStore regions = new MemoryStore();
    private final MemoryStore cells = new MemoryStore();

    /** Stopped in a drought with summaries still stale, so that it has every kind of record. */
    Interrupted() throws InvalidEventException {
      send(regions, Country.START, SETTLED);
      new Summaries(regions, watched).settle(() -> true, (id, summary) -> {});
      send(regions, SETTLED, STOPPED);
    }

    List<Summary> finish(ByteStore store) throws InvalidEventException {
      send(store, STOPPED, LocalDate.of(2020, 10, 1));
      List<Summary> published = new ArrayList<>();
      new Summaries(store, watched).settle(() -> true, (id, s) -> published.add(s));
      return published;
    }

    private void send(ByteStore store, LocalDate from, LocalDate until)
        throws InvalidEventException {
      send(store, between(from, until));
    }

    /** The last record of each summary that changes, or null for one that is taken back. */
    Map<String, Summary> publish(ByteStore store, List<Block> blocks) throws InvalidEventException {
      send(store, blocks);
      Map<String, Summary> changes = new HashMap<>();
      new Summaries(store, watched).settle(() -> true, changes::put);
      return changes;
    }

    private void send(ByteStore store, List<Block> blocks) throws InvalidEventException {
      Summaries.Watched own = watched.get("m");
      List<byte[]> deltas = new ArrayList<>();
      Engine engine = new Engine(List.of(own.monitor()), cells, Crs::locate);
      engine.onCensus(
          census ->
              deltas.addAll(
                  new CellContributions(store).recount(census, own.monitor(), own.units())));
      for (Block block : blocks) {
        engine.accept(block, alert -> {});
      }
      engine.settle(alert -> {});
      Summaries summaries = new Summaries(store, watched);
      for (byte[] delta : deltas) {
        summaries.accept(delta);
      }
    }
  }

  private static List<Block> between(LocalDate from, LocalDate until) {
    return Country.scenes().stream()
        .filter(b -> !b.time().isBefore(from) && b.time().isBefore(until))
        .toList();
  }

  @Test
  void versionOneFollowsAWithdrawalOnlyOnceNoCellHasTheDate() throws Exception {
    List<Block> april = between(LocalDate.of(2020, 4, 1), STOPPED);
    Interrupted present = new Interrupted();
    Interrupted upgraded = new Interrupted();
    MemoryStore stored = StoreSample.open("regions-v1.txt");
    assertThat(upgraded.publish(stored, List.of()))
        .isEqualTo(present.publish(present.regions, List.of()));
    for (int column : List.of(1000, 1001)) {
      List<Block> withdrawals =
          april.stream().filter(b -> b.key().column() == column).map(b -> b.withdrawal(0)).toList();
      Map<String, Summary> changes = upgraded.publish(stored, withdrawals);
      assertThat(changes).isEqualTo(present.publish(present.regions, withdrawals));
      assertThat(changes.values()).filteredOn(Objects::isNull).hasSize(column == 1000 ? 0 : 3);
    }
  }

  @Test
  void aStrayDateThatVersionOneStoredOpensNoPeriods() throws Exception {
    MemoryStore stored = StoreSample.open("regions-v1.txt");
    MonitorReach reach = new MonitorReach(RegionKeys.open(stored), "m");
    int stray = (int) LocalDate.of(2026, 3, 1).toEpochDay();
    reach.keep(new MonitorReach.Span(reach.span().first(), stray, reach.span().fingerprint()));
    Interrupted present = new Interrupted();
    assertThat(new Interrupted().publish(stored, List.of()))
        .isEqualTo(present.publish(present.regions, List.of()));
    assertThat(reach.span().newest()).isEqualTo(LocalDate.of(2020, 4, 1).toEpochDay());
  }

  @Test
  void versionOneGoesOnAsIfNeverStopped() throws Exception {
    Interrupted present = new Interrupted();
    MemoryStore stored = StoreSample.open("regions-v1.txt");
    assertThat(RegionKeys.open(stored).keys(new byte[] {'r'}))
        .extracting(key -> (char) key[1])
        .containsOnly('s', 'o', 'm', 'a', 'd', 'p');
    assertThat(new Interrupted().finish(stored))
        .anyMatch(summary -> summary.level() == Summary.Level.EMERGENCY)
        .isEqualTo(present.finish(present.regions));
  }

  @ParameterizedTest
  @ValueSource(chars = {'s', 'o', 'm', 'a', 'd', 'p'})
  void aFlippedBitIsFound(char kind) throws Exception {
    Interrupted run = new Interrupted();
    RegionKeys.open(run.regions)
        .keys(RegionKeys.key(kind))
        .forEach(key -> run.regions.get(key)[1] ^= 1);
    assertThatThrownBy(() -> run.finish(run.regions))
        .isInstanceOf(StateFormatException.class)
        .hasMessageContaining("checksum");
  }

  @Test
  void aNewerVersionIsRefused() throws Exception {
    Interrupted run = new Interrupted();
    ByteStore checked = new CheckedStore(run.regions);
    byte[] value = checked.get(RegionKeys.key('m', "m"));
    value[0] = 2;
    checked.put(RegionKeys.key('m', "m"), value);
    assertThatThrownBy(() -> run.finish(run.regions)).hasMessageContaining("newer release");
  }
}

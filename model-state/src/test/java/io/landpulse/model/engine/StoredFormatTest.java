package io.landpulse.model.engine;

import static io.landpulse.model.testing.Runs.feed;
import static io.landpulse.model.testing.Runs.monitor;
import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.model.testing.Plot;
import io.landpulse.model.testing.StoreSample;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.AlertJson;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.DateWithdrawal;
import io.landpulse.schemas.InvalidEventException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Changelogs outlive releases, so a sample store of each format version must open and go on. */
class StoredFormatTest {

  private static final String SETTINGS = "logYears=3 calendar=16-day";
  private static final List<String> PUBLISHED =
      List.of(
          "method=bfast harmonics=1",
          "method=bfast harmonics=1 process=cusum history=all",
          "method=kalman bands=red,nir harmonics=1",
          "method=bfast band=nir harmonics=1 covariates=red",
          "method=ewma harmonics=1",
          "method=ccdc bands=red,nir harmonics=1",
          "method=iqr harmonics=1",
          "method=yearly-delta variabilityYears=2",
          "method=seasonal-difference z=3");
  private static final List<Monitor> MONITORS =
      List.of(monitor(SETTINGS, PUBLISHED.toArray(String[]::new)));
  private static final List<Block> SCENES = Plot.scenes(7, 260);
  private static final int STOP = 170;

  /**
   * Records must be the same, but one that only ends an alert of release 1 has no change to give.
   */
  private static final Comparator<Alert> AS_RELEASE_ONE_SENT =
      (one, other) -> {
        boolean isOld = one.change() == null || other.change() == null;
        UnaryOperator<String> cut =
            json -> isOld ? json.replaceFirst(",\"change\":[^,]+", "") : json;
        return cut.apply(AlertJson.line(one)).compareTo(cut.apply(AlertJson.line(other)));
      };

  @Test
  void versionOneGoesOnAsIfNeverStopped() throws IOException, InvalidEventException {
    MemoryStore unbroken = new MemoryStore();
    send(unbroken, SCENES.subList(0, STOP));
    MemoryStore stored = StoreSample.open("published-state-v1.txt");

    List<Block> rest = new ArrayList<>(SCENES.subList(STOP, SCENES.size()));
    List<Alert> expected = send(unbroken, rest);
    assertThat(send(stored, rest))
        .hasSizeGreaterThan(10)
        .usingElementComparator(AS_RELEASE_ONE_SENT)
        .isEqualTo(expected);

    // A replay reads every kind of record: the base, the log and the ledger.
    Block old = SCENES.get(SCENES.size() - 90);
    Block late =
        new Block(
            null, old.key(), old.time(), 1, SCENES.get(0).bands(), old.covered(), old.excluded());
    expected = send(unbroken, List.of(late));
    assertThat(send(stored, List.of(late)))
        .isNotEmpty()
        .usingElementComparator(AS_RELEASE_ONE_SENT)
        .isEqualTo(expected);
  }

  /**
   * Leaves what only version 2 holds: a loser to a mistake, a withdrawal, and work that is not yet
   * done, namely the replay for these and the withdrawal of a whole date.
   */
  private static MemoryStore amidMistakes() throws InvalidEventException {
    MemoryStore store = new MemoryStore();
    send(store, SCENES.subList(0, STOP));
    Engine engine = new Engine(MONITORS, store);
    engine.accept(mistake(), alert -> {});
    engine.accept(SCENES.get(STOP - 20).withdrawal(0), alert -> {});
    engine.withdraw(
        new DateWithdrawal("w", "m", SCENES.get(STOP - 30).time(), null, null, null, null));
    return store;
  }

  private static Block mistake() {
    Block right = SCENES.get(STOP - 10);
    return new Block(
        null,
        right.key(),
        right.time(),
        0,
        SCENES.get(0).bands(),
        right.covered(),
        right.excluded(),
        "other",
        false);
  }

  @Test
  void versionTwoGoesOnAsIfNeverStopped() throws IOException, InvalidEventException {
    MemoryStore unbroken = amidMistakes();
    MemoryStore stored = StoreSample.open("published-state-v2.txt");
    List<Block> rest = new ArrayList<>(SCENES.subList(STOP, SCENES.size()));
    rest.add(mistake().withdrawal(0));

    assertThat(new Engine(MONITORS, stored).hasPending()).isTrue();
    assertThat(send(stored, rest)).hasSizeGreaterThan(10).isEqualTo(send(unbroken, rest));
  }

  @Test
  void theSettingsOfReleaseOneMayBeSpeltOutAtTheUpgradeOrAfterIt()
      throws IOException, InvalidEventException {
    MemoryStore stored = StoreSample.open("published-state-v1.txt");
    assertThat(new Engine(MONITORS, stored).isRecomputing()).isFalse();
    assertThat(new Engine(respelt("d4", "lambda", "0.30"), stored).isRecomputing()).isFalse();
    assertThat(new Engine(respelt("d4", "lambda", "0.31"), stored).isRecomputing()).isTrue();

    // Only the block has an event, so the pixel keeps the fingerprints of release 1.
    new Engine(MONITORS, stored).accept(SCENES.get(STOP), alert -> {});
    List<Monitor> edited = respelt("d4", "harmonics", "1.0");
    Replay replay = new Replay(edited, stored);
    assertThat(new Engine(edited, stored).isRecomputing()).isFalse();
    assertThat(replay.cells()).hasSize(2).allMatch(replay::sharesSettings);
  }

  @Test
  void aRevisedDetectorIsRecomputedAndTheOthersBesideItSendNothing()
      throws IOException, InvalidEventException {
    List<Monitor> all =
        List.of(
            monitor(
                SETTINGS,
                Stream.concat(PUBLISHED.stream(), Stream.of("method=recommended"))
                    .toArray(String[]::new)));
    MemoryStore stored = StoreSample.open("state-v1.txt");
    Engine upgraded = new Engine(all, stored);
    assertThat(upgraded.isRecomputing()).isTrue();

    List<Alert> records = new ArrayList<>();
    upgraded.settle(records::add);

    assertThat(records).isNotEmpty().allMatch(alert -> alert.method().equals("recommended"));
    assertThat(records)
        .filteredOn(alert -> alert.status() != Alert.Status.RETRACTED)
        .isNotEmpty()
        .allMatch(alert -> alert.kind() != null);
    Replay replay = new Replay(all, stored);
    assertThat(replay.cells()).hasSize(2).allMatch(replay::sharesSettings);
    long counted =
        Stream.of(PixelState.values())
            .mapToLong(state -> upgraded.inventory("m").pixels("d9", state))
            .sum();
    assertThat(counted).isEqualTo(Plot.KEY.pixels() + 1);
  }

  private static List<Monitor> respelt(String detector, String key, String value) {
    Map<String, Map<String, Object>> detectors = new HashMap<>();
    MONITORS.get(0).detectors().forEach(d -> detectors.put(d.name(), new HashMap<>(d.settings())));
    detectors.get(detector).put(key, value);
    return List.of(MONITORS.get(0).withDetectors(detectors));
  }

  private static List<Alert> send(MemoryStore store, List<Block> scenes)
      throws InvalidEventException {
    Engine engine = new Engine(MONITORS, store);
    List<Alert> alerts = new ArrayList<>();
    for (Block scene : scenes) {
      engine.accept(scene, alerts::add);
      alerts.addAll(feed(engine, Plot.pixels(scene).subList(0, 1)));
    }
    engine.settle(alerts::add);
    return alerts;
  }
}

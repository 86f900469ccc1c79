package io.landpulse.model.engine;

import static io.landpulse.model.testing.Runs.feed;
import static io.landpulse.model.testing.Runs.monitor;
import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.model.testing.Plot;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.InvalidEventException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Changelogs outlive releases, so a sample store of each format version must open and go on. */
class StoredFormatTest {
  private static final Path SAMPLE = Path.of("src/test/resources/state-v1.txt");
  private static final List<Monitor> MONITORS =
      List.of(
          monitor(
              "logYears=3 calendar=16-day",
              "method=bfast harmonics=1",
              "method=bfast harmonics=1 process=cusum history=all",
              "method=kalman bands=red,nir harmonics=1",
              "method=bfast band=nir harmonics=1 covariates=red",
              "method=ewma harmonics=1",
              "method=ccdc bands=red,nir harmonics=1",
              "method=iqr harmonics=1",
              "method=yearly-delta variabilityYears=2",
              "method=seasonal-difference z=3",
              "method=recommended"));
  private static final List<Block> SCENES = Plot.scenes(7, 260);
  private static final int STOP = 170;

  @Test
  void versionOneGoesOnAsIfNeverStopped() throws IOException, InvalidEventException {
    MemoryStore unbroken = new MemoryStore();
    send(unbroken, SCENES.subList(0, STOP));
    MemoryStore stored = new MemoryStore();
    for (String line : Files.readAllLines(SAMPLE)) {
      String[] pair = line.split(" ", -1);
      stored.put(Base64.getDecoder().decode(pair[0]), Base64.getDecoder().decode(pair[1]));
    }

    List<Block> rest = new ArrayList<>(SCENES.subList(STOP, SCENES.size()));
    List<Alert> expected = send(unbroken, rest);
    assertThat(send(stored, rest)).hasSizeGreaterThan(10).isEqualTo(expected);

    // A replay reads every kind of record: the base, the log and the ledger.
    Block old = SCENES.get(SCENES.size() - 90);
    Block late =
        new Block(
            null, old.key(), old.time(), 1, SCENES.get(0).bands(), old.covered(), old.excluded());
    expected = send(unbroken, List.of(late));
    assertThat(send(stored, List.of(late))).isNotEmpty().isEqualTo(expected);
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

package io.landpulse.model.engine;

import static io.landpulse.model.testing.Runs.monitor;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.landpulse.model.testing.Plot;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Observation;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReplayTest {
  private static final List<Monitor> MONITORS = List.of(monitor("", "method=bfast harmonics=1"));

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void manyAtOnceLeaveTheSameBytesAndReceiptsAsOneAtATime(int seed) throws InvalidEventException {
    Random random = new Random(seed);
    List<Observation> all = new ArrayList<>();
    Plot.scenes(seed, 120).forEach(scene -> all.addAll(Plot.pixels(scene)));
    for (int i = 0; i < 300; i++) {
      Observation o = all.get(random.nextInt(all.size()));
      all.add(
          new Observation(
              null,
              o.pixel(),
              o.time(),
              o.bands(),
              1.0 * random.nextInt(3),
              2.0,
              random.nextInt(2)));
    }
    if (seed > 1) {
      Collections.shuffle(all, random);
    }
    MemoryStore singly = new MemoryStore();
    List<Receipt> expected = new ArrayList<>();
    for (Observation observation : all) {
      expected.add(new Replay(MONITORS, singly).add(observation));
    }
    MemoryStore together = new MemoryStore();
    List<Receipt> receipts = new ArrayList<>();
    for (int from = 0, to; from < all.size(); from = to) {
      to = Math.min(all.size(), from + random.nextInt(400));
      receipts.addAll(new Replay(MONITORS, together).addAll(all.subList(from, to)));
    }
    assertThat(receipts)
        .isEqualTo(expected)
        .anyMatch(r -> r.outcome() == Receipt.Outcome.DUPLICATE);
    assertThat(records(together)).isEqualTo(records(singly));
  }

  @Test
  void oneInvalidObservationKeepsAllOut() {
    Replay replay = new Replay(MONITORS, new MemoryStore());
    Observation good = Observation.of(null, "p", LocalDate.EPOCH, Map.of("ndvi", 0.5));
    Observation stray = Observation.of("other", "q", LocalDate.EPOCH, good.bands());
    assertThatThrownBy(() -> replay.addAll(List.of(good, stray)))
        .isInstanceOf(InvalidEventException.class);
    assertThat(replay.cells()).isEmpty();
  }

  private static List<String> records(MemoryStore store) {
    List<String> records = new ArrayList<>();
    HexFormat hex = HexFormat.of();
    store.scan(
        new byte[] {'A'},
        new byte[] {'Z'},
        (k, v) -> records.add(hex.formatHex(k) + " " + hex.formatHex(v)));
    return records;
  }
}

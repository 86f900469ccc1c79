package io.landpulse.model.engine;

import static io.landpulse.model.testing.Runs.monitor;
import static io.landpulse.model.testing.Runs.standing;
import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.model.testing.Plot;
import io.landpulse.model.testing.Series;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.BlockKey;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Plane;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** With little memory an engine reads its log in strips and replays in passes, to the same end. */
class MemoryBudgetTest {
  private static final BlockKey KEY = new BlockKey(Plot.KEY.grid(), 56, 0, 0);
  private static final long LITTLE = 200_000;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "method=bfast harmonics=1 history=all minHistoryDays=365",
        "method=seasonal-difference z=2",
        "method=yearly-delta score=yd",
        "method=recommended"
      })
  void aSmallBudgetChangesNoAlert(String detector) throws InvalidEventException {
    List<Monitor> monitors = List.of(monitor("calendar=monthly", detector));
    List<Block> scenes = scenes();
    Replay replay = new Replay(monitors, new MemoryStore());
    for (Block scene : scenes) {
      replay.add(scene);
    }
    List<Alert> expected = standing(replay.run(replay.cells().get(0), false).alerts());

    Engine engine = new Engine(monitors, new MemoryStore(), Geolocator.NONE, LITTLE);
    List<Alert> records = new ArrayList<>();
    Collections.reverse(scenes);
    for (Block scene : scenes.subList(0, scenes.size() - 1)) {
      engine.accept(scene, records::add);
    }
    // The last event comes between two passes of a replay, which must then start again.
    byte[] cursor =
        engine.settle(
            null,
            () -> false,
            records::add,
            (cell, fault) -> {
              throw fault;
            });
    assertThat(cursor).isNotNull();
    assertThat(engine.inventory("m").pendingCells()).isOne();
    engine.accept(scenes.get(scenes.size() - 1), records::add);
    engine.settle(records::add);

    assertThat(standing(records)).hasSizeGreaterThan(1000).isEqualTo(expected);
    assertThat(engine.inventory("m").pendingCells()).isZero();
  }

  private static List<Block> scenes() {
    Random random = new Random(1);
    List<Block> scenes = new ArrayList<>();
    for (int month = 0; month < 50; month++) {
      float[] ndvi = new float[KEY.pixels()];
      for (int pixel = 0; pixel < ndvi.length; pixel++) {
        double level = pixel % 2 == 0 && month > 30 ? 0.4 : 0.8;
        ndvi[pixel] =
            random.nextInt(10) == 0 ? Float.NaN : (float) (level + 0.02 * random.nextGaussian());
      }
      scenes.add(
          Block.of(null, KEY, Series.START.plusMonths(month), Map.of("ndvi", Plane.of(ndvi))));
    }
    return scenes;
  }
}

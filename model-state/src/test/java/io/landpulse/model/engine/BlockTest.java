package io.landpulse.model.engine;

import static io.landpulse.model.testing.Runs.feed;
import static io.landpulse.model.testing.Runs.monitor;
import static io.landpulse.model.testing.Runs.standing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.landpulse.model.testing.Plot;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.BlockKey;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Plane;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class BlockTest {
  private static final float NAN = Float.NaN;
  private static final Monitor MONITOR =
      monitor("", "method=bfast harmonics=1", "method=kalman bands=red");

  @Test
  void blocksAndPixelEventsGiveTheSameAlerts() throws InvalidEventException {
    Engine blocks = new Engine(List.of(MONITOR), new MemoryStore());
    Engine pixels = new Engine(List.of(MONITOR), new MemoryStore());
    List<Alert> fromBlocks = new ArrayList<>();
    List<Alert> fromPixels = new ArrayList<>();
    for (Block block : Plot.scenes(1, 400)) {
      blocks.accept(block, fromBlocks::add);
      fromPixels.addAll(feed(pixels, Plot.pixels(block)));
    }
    assertThat(fromBlocks)
        .hasSameSizeAs(fromPixels)
        .allMatch(a -> a.onGrid().id().equals(a.pixel()));
    assertThat(standing(fromBlocks)).hasSizeGreaterThan(5).isEqualTo(standing(fromPixels));
  }

  @Test
  void alertsCarryWhatTheGeolocatorSays() throws InvalidEventException {
    Engine engine =
        new Engine(List.of(MONITOR), new MemoryStore(), at -> new double[] {at.column(), at.row()});
    List<Alert> alerts = new ArrayList<>();
    for (Block block : Plot.scenes(2, 300)) {
      engine.accept(block, alerts::add);
    }
    assertThat(alerts)
        .isNotEmpty()
        .allMatch(a -> a.lon() == a.onGrid().column() && a.lat() == a.onGrid().row());
  }

  @Test
  void overlappingTilesMakeOneObservationAndOnlyCoveredPixelsAreReported()
      throws InvalidEventException {
    BlockKey key = new BlockKey(Plot.KEY.grid(), 2, 0, 0);
    Replay replay = new Replay(List.of(monitor("", "method=bfast")), new MemoryStore());
    replay.add(tile(key, Plane.of(NAN, .7f, NAN, NAN), 0b0111, 0b0100));
    replay.add(tile(key, Plane.of(.8f, .7f, NAN, NAN), 0b0011, 0));
    assertThat(replay.run(replay.cells().get(0), false).reports())
        .extracting(PixelReport::x, PixelReport::y, PixelReport::reason)
        .containsExactly(
            tuple(10.0, -10.0, "the history has 1 valid observations; needs 9"),
            tuple(30.0, -10.0, "the history has 1 valid observations; needs 9"),
            tuple(10.0, -30.0, "the land-cover mask leaves it out"));
  }

  @Test
  void noRecordNearsKafkasLimitHoweverLargeTheState() throws InvalidEventException {
    BlockKey key = new BlockKey(Plot.KEY.grid(), 128, 0, 0);
    MemoryStore store = new MemoryStore();
    Engine engine =
        new Engine(
            List.of(monitor("", "method=kalman bands=red harmonics=1 minHistoryDays=0")), store);
    List<Alert> alerts = new ArrayList<>();
    for (int d = 0; d < 24; d++) {
      float[] red = new float[key.pixels()];
      Arrays.fill(red, 0.05f);
      red[key.pixels() - 1] = d < 18 ? 0.05f : 0.3f;
      engine.accept(
          Block.of(null, key, LocalDate.EPOCH.plusDays(40L * d), Map.of("red", Plane.of(red))),
          alerts::add);
    }
    List<Integer> sizes = new ArrayList<>();
    store.scan(new byte[] {'S'}, new byte[] {'T'}, (k, value) -> sizes.add(value.length));
    assertThat(sizes).hasSizeGreaterThan(2).allMatch(size -> size < 600_000);
    assertThat(standing(alerts)).extracting(Alert::pixel).containsExactly("e32631_20_127_127");
  }

  private static Block tile(BlockKey key, Plane ndvi, long covered, long excluded) {
    return new Block(
        null,
        key,
        LocalDate.EPOCH,
        0,
        Map.of("ndvi", ndvi),
        BitSet.valueOf(new long[] {covered}),
        BitSet.valueOf(new long[] {excluded}));
  }
}

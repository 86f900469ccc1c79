package io.landpulse.app.fuzz;

import static io.landpulse.app.fuzz.Forest.require;

import io.landpulse.model.engine.Engine;
import io.landpulse.model.engine.MemoryStore;
import io.landpulse.readers.testing.FuzzTarget;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.BlockFormat;
import io.landpulse.schemas.BlockKey;
import io.landpulse.schemas.Grid;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Patch;
import io.landpulse.schemas.Plane;
import io.landpulse.spatial.geo.Crs;
import io.landpulse.spatial.patch.Patches;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * A block's bytes. One that parses goes to an engine. A small one follows a history on its own grid
 * and is sent for several dates, so that its values raise alerts, which are located and outlined.
 */
final class BlocksTarget implements FuzzTarget {
  private static final int SMALL = 3;
  private static final int HISTORY = 38;
  private static final int REPEATS = 7;
  private static final int STEP_DAYS = 30;
  private static final List<String> KEYS =
      List.of(
          "EPSG:32631;20;20;0;0/2/12500/-4500",
          "EPSG:4326;0.25;0.25;0.125;0/2/359/-179",
          "EPSG:3857;10000000;1e-9;0;0/2/1/-536870912",
          "EPSG:3031;1000;1000;500;500/3/-1/-1",
          "+proj=sinu +R=6371007.181;231.656358;231.656358;1.5;0/2/43199/0",
          "+proj=laea +lat_0=52 +lon_0=10 +x_0=4321000 +ellps=GRS80 +units=m;100;100;0;0/2/9/9",
          "+proj=lcc +lat_1=33 +lat_2=45 +a=6378137 +rf=298.25 +to_meter=0.3048;30;30;0;0/2/1/1",
          "+proj=tmerc +k=0.9996 +towgs84=1,2,3,4,5,6,7 +pm=paris +axis=neu;30;30;0;0/2/1/1",
          "+proj=utm +zone=60 +south +datum=WGS84;30;30;15;15/2/13898/-160000",
          "+proj=stere +lat_0=90 +lat_ts=70 +b=6356752 +es=0.006;25000;25000;0;0/2/0/0",
          "+proj=geos +h=35785831 +lon_0=140.7;2000;2000;0;0/2/1350/0",
          "+proj=moll +lon_0=180;500000;500000;0;0/2/17/0",
          "+proj=aea +lat_1=1 +lat_2=9 +to_meter=1e99;10000000;10000000;0;0/2/0/0",
          "+proj=robin;100000;100000;0;0/2/3/-43",
          "+proj=omerc +lonc=115 +alpha=53 +gamma=53 +lat_0=4;50;50;0;0/2/1/1");
  private static final String PROJECTIONS =
      """
      aea aeqd airy aitoff august bipc boggs bonne cass cc cea collg crast denoy eck1 eck2 eck4
      eck5 eck6 eqc eqdc etmerc euler fahey fouc fouc_s gall geocent geos gnom goode hammer hatano
      kav5 krovak laea lagrng larr lask latlon latlong lcc leac longlat lonlat loxim lsat mbt_fps
      mbtfpp mbtfpq merc mill moll murd1 murd2 murd3 nell nicol nsper nzmg omerc ortho pconic poly
      putp2 putp4p putp5 putp5p qua_aut robin rpoly sinu somerc stere sterea tcc tcea tmerc urmfps
      utm vandg vitk1 wag1 wag2 wag3 wag4 wag5 wag7 weren wintri""";

  @Override
  public List<byte[]> seeds() {
    List<byte[]> seeds = new ArrayList<>();
    LocalDate time = LocalDate.of(2020, 1, 1);
    List<String> keys = new ArrayList<>(KEYS);
    for (String projection : PROJECTIONS.split("\\s", -1)) {
      keys.add("+proj=" + projection + " +lat_1=20 +lat_2=50;9000000;4000000;0;0/2/0/-1");
    }
    for (int i = 0; i < keys.size(); i++) {
      BlockKey key = BlockKey.parse(keys.get(i));
      short[] numbers = new short[key.pixels()];
      Arrays.fill(numbers, (short) 2000);
      float[] values = new float[key.pixels()];
      values[0] = Float.MAX_VALUE;
      Map<String, Plane> bands =
          i % 2 == 0
              ? Map.of("ndvi", Plane.of(values))
              : Map.of(
                  "red",
                  Plane.signed(numbers, 1e-4, 0),
                  "nir",
                  Plane.unsigned(numbers, 2e-4, -0.1));
      String monitor = Forest.MONITORS.get(i % Forest.MONITORS.size()).name();
      seeds.add(BlockFormat.write(Block.of(monitor, key, time, bands)));
    }
    BlockKey wide = new BlockKey(Grid.parse("EPSG:32631;20;20;0;0"), 128, 0, 0);
    BitSet some = BitSet.valueOf(new long[] {0x0F0F});
    String monitor = Forest.MONITORS.get(0).name();
    seeds.add(BlockFormat.write(new Block(monitor, wide, time, 7, Map.of(), some, new BitSet())));
    return seeds;
  }

  @Override
  public boolean run(byte[] input) throws InvalidEventException {
    Block block;
    try {
      block = BlockFormat.read(input);
    } catch (InvalidEventException refusal) {
      return false;
    }
    byte[] written = BlockFormat.write(block);
    Block again = BlockFormat.read(written);
    require(again.key().equals(block.key()), block);
    require(Arrays.equals(BlockFormat.write(again), written), block);

    Engine engine = new Engine(Forest.MONITORS, new MemoryStore(), Crs::locate);
    Patches patches = new Patches(new MemoryStore(), monitor -> Forest.PATCHES);
    Consumer<Alert> alerts =
        alert -> {
          Forest.check(alert);
          patches.accept(alert);
        };
    try {
      for (Block next : block.key().size() <= SMALL ? series(block) : List.of(block)) {
        engine.accept(next, alerts);
      }
    } catch (InvalidEventException refusal) {
      return false;
    }
    engine.settle(alerts);
    List<Patch> drawn = new ArrayList<>();
    patches.settle(() -> true, drawn::add);
    drawn.forEach(Forest::check);
    return !drawn.isEmpty();
  }

  private static List<Block> series(Block block) {
    List<Block> series = new ArrayList<>();
    for (int step = -HISTORY; step < REPEATS; step++) {
      LocalDate day = block.time().plusDays((long) step * STEP_DAYS);
      Map<String, Plane> bands = block.bands();
      if (step < 0) {
        float[] values = new float[block.key().pixels()];
        for (int pixel = 0; pixel < values.length; pixel++) {
          values[pixel] = Forest.ndvi(day, pixel);
        }
        bands = Map.of("ndvi", Plane.of(values));
      }
      series.add(
          new Block(
              block.monitor(),
              block.key(),
              day,
              block.revision(),
              bands,
              block.covered(),
              block.excluded()));
    }
    return series;
  }
}

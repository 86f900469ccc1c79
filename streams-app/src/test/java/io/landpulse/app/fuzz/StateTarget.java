package io.landpulse.app.fuzz;

import static io.landpulse.app.fuzz.Forest.require;

import io.landpulse.model.engine.ByteStore;
import io.landpulse.model.engine.CellKey;
import io.landpulse.model.engine.CheckedStore;
import io.landpulse.model.engine.Decoders;
import io.landpulse.model.engine.Engine;
import io.landpulse.model.engine.MemoryStore;
import io.landpulse.model.engine.Methods;
import io.landpulse.model.engine.Monitor;
import io.landpulse.model.engine.Replay;
import io.landpulse.model.engine.StateFormatException;
import io.landpulse.model.series.Calendar;
import io.landpulse.readers.testing.FuzzTarget;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.BlockKey;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Observation;
import io.landpulse.schemas.Plane;
import io.landpulse.spatial.patch.PatchSettings;
import io.landpulse.spatial.patch.Patches;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * Damages one record of a real store: a pixel's or a block's under every method, or the patches'.
 * Only {@link StateFormatException} may come out.
 *
 * <pre>
 * u8 kind of {@link Damage}, u8 which record, i16 where in its value (negative from the end),
 * i8 bytes to take out (0 as many as are put in, negative all the rest, else one less), the new bytes
 * </pre>
 */
final class StateTarget implements FuzzTarget {
  private enum Damage {
    /** Work goes on, and must stop or give the results of the sound store. */
    CHANGED,
    /** Work goes on. */
    LOST,
    /**
     * The checksum is made to fit, so that the fuzzer gets to the decoders. The patches go on, but
     * no model is stepped: a model trusts numbers that have passed the checksum.
     */
    FORGED
  }

  /** A store, what goes on from it, and what only decodes it. */
  private record Sample(MemoryStore store, Work work, Work decoding, List<Object> results) {}

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Entry(Sample sample, byte[] key) {}

  private interface Work {
    void run(MemoryStore store, Consumer<Object> results) throws InvalidEventException;
  }

  private static final List<Damage> DAMAGES = List.of(Damage.values());
  private static final int HEADER = 5;
  private static final int MONTHS = 100;
  private static final int CLEARED = 88;
  // Its pixels lie in four of the patches' tiles.
  private static final BlockKey BLOCK = BlockKey.parse("EPSG:32631;20;20;0;0/3/8330/-3339");

  private final Monitor monitor;
  private final List<Entry> entries = new ArrayList<>();

  StateTarget() throws InvalidEventException {
    Map<String, Object> detectors = new TreeMap<>();
    Methods.names().forEach(name -> detectors.put(name, Map.of("method", name)));
    monitor = Monitor.of("m", Map.of("calendar", "monthly", "logYears", 4, "detectors", detectors));
    addCell(new CellKey("m", "p", 1));
    addPatches(addCell(new CellKey("m", BLOCK.toString(), BLOCK.pixels())));
    List<Character> kinds =
        entries.stream().map(entry -> (char) entry.key()[0]).distinct().sorted().toList();
    require(kinds.size() == 19, "the samples lack a kind of record, and have " + kinds);
  }

  private List<Alert> addCell(CellKey cell) throws InvalidEventException {
    MemoryStore start = new MemoryStore();
    Engine first = new Engine(List.of(monitor), start);
    List<Alert> alerts = new ArrayList<>();
    for (int month = 0; month < MONTHS; month++) {
      if (month != CLEARED - 9) {
        send(first, cell, month, alerts::add);
      }
    }
    send(first, cell, CLEARED - 9, alerts::add);
    add(
        start,
        (store, results) -> {
          Engine engine = new Engine(List.of(monitor), store);
          send(engine, cell, MONTHS, results::accept);
          engine.settle(results::accept);
          send(engine, cell, MONTHS + 1, results::accept);
          Replay replay = new Replay(List.of(monitor), store);
          replay.cells().forEach(key -> replay.run(key, false).alerts().forEach(results));
        },
        (store, results) -> Decoders.readAll(monitor, cell, store));
    return alerts;
  }

  private static void send(Engine engine, CellKey cell, int month, Consumer<Alert> alerts)
      throws InvalidEventException {
    LocalDate day = LocalDate.of(2010, 1, 15).plusMonths(month);
    float[] values = new float[cell.pixels()];
    for (int pixel = 0; pixel < values.length; pixel++) {
      values[pixel] = Forest.ndvi(day, pixel) - (month >= CLEARED + pixel ? 0.5f : 0);
    }
    if (cell.isBlock()) {
      engine.accept(Block.of("m", BLOCK, day, Map.of("ndvi", Plane.of(values))), alerts);
    } else {
      Map<String, Double> bands = Map.of("ndvi", (double) values[0], "other", 1.0);
      engine.accept(new Observation("m", "p", day, bands, 3.0, 4.0, 1), alerts);
    }
  }

  /** A store that was stopped in the middle of settling, so that it holds every kind of mark. */
  private void addPatches(List<Alert> all) throws InvalidEventException {
    List<Alert> alerts = all.stream().filter(alert -> alert.method().equals("bfast")).toList();
    MemoryStore start = new MemoryStore();
    Patches first = new Patches(start, name -> Forest.PATCHES);
    alerts.forEach(first::accept);
    first.settle(() -> true, patch -> {});
    Patches second = new Patches(start, name -> new PatchSettings(0, 40, Calendar.MONTHLY));
    // It stops at the first stale tile, whose key starts with U.
    second.settle(() -> Stores.keys(start).stream().noneMatch(key -> key[0] == 'U'), patch -> {});
    Work work =
        (store, results) -> {
          Patches patches = new Patches(store, name -> Forest.PATCHES);
          results.accept(patches.hasPending());
          patches.settle(() -> true, results::accept);
          alerts.forEach(patches::accept);
          patches.settle(() -> true, results::accept);
        };
    add(start, work, work);
  }

  private void add(MemoryStore store, Work work, Work decoding) throws InvalidEventException {
    Sample sample = new Sample(store, work, decoding, new ArrayList<>());
    work.run(Stores.copy(store), sample.results()::add);
    // Records of one kind are much alike, so a few of each will do.
    Map<Byte, Integer> counts = new HashMap<>();
    List<byte[]> keys = Stores.keys(store);
    for (int i = keys.size() - 1; i >= 0; i--) {
      if (counts.merge(keys.get(i)[0], 1, Integer::sum) <= 3) {
        entries.add(new Entry(sample, keys.get(i)));
      }
    }
  }

  @Override
  public List<byte[]> seeds() {
    List<byte[]> seeds = new ArrayList<>();
    for (int i = 0; i < entries.size(); i++) {
      seeds.add(input(Damage.CHANGED, i, 5));
      seeds.add(input(Damage.LOST, i, 0));
      for (int at : new int[] {2, 12, 24, 200, -4, -12, -30, -60, -100}) {
        seeds.add(input(Damage.FORGED, i, at));
      }
    }
    return seeds;
  }

  private static byte[] input(Damage damage, int entry, int at) {
    ByteBuffer input = ByteBuffer.allocate(HEADER + 1).put((byte) DAMAGES.indexOf(damage));
    return input.put((byte) entry).putShort((short) at).put((byte) 0).put((byte) 1).array();
  }

  private static void edit(ByteStore store, byte[] key, byte[] input) {
    byte[] value = store.get(key);
    int at = Math.floorMod(ByteBuffer.wrap(input).getShort(2), value.length + 1);
    int added = input.length - HEADER;
    int removed = input[4] == 0 ? added : input[4] < 0 ? value.length : input[4] - 1;
    int rest = Math.max(0, value.length - at - removed);
    ByteBuffer edited = ByteBuffer.allocate(at + added + rest).put(value, 0, at);
    store.put(key, edited.put(input, HEADER, added).put(value, value.length - rest, rest).array());
  }

  @Override
  public boolean run(byte[] input) throws InvalidEventException {
    if (input.length < HEADER) {
      return false;
    }
    // The other two kinds have few cases and are slow, so most inputs go to the decoders.
    Damage damage = DAMAGES.get(Math.min(input[0] & 0xFF, DAMAGES.size() - 1));
    Entry entry = entries.get((input[1] & 0xFF) % entries.size());
    Sample sample = entry.sample();
    MemoryStore store = Stores.copy(sample.store());
    switch (damage) {
      case CHANGED -> edit(store, entry.key(), input);
      case LOST -> store.delete(entry.key());
      case FORGED -> edit(new CheckedStore(store), entry.key(), input);
    }
    List<Object> results = new ArrayList<>();
    try {
      (damage == Damage.FORGED ? sample.decoding() : sample.work()).run(store, results::add);
    } catch (StateFormatException refusal) {
      return false;
    }
    require(damage != Damage.CHANGED || results.equals(sample.results()), "other results");
    return true;
  }
}

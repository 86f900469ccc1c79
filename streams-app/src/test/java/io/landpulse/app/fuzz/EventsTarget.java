package io.landpulse.app.fuzz;

import static io.landpulse.app.fuzz.Forest.require;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.landpulse.model.engine.Engine;
import io.landpulse.model.engine.MemoryStore;
import io.landpulse.model.engine.Monitor;
import io.landpulse.readers.testing.FuzzTarget;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.AlertJson;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Observation;
import io.landpulse.schemas.ObservationJson;
import io.landpulse.schemas.Patch;
import io.landpulse.schemas.PatchJson;
import io.landpulse.spatial.patch.Patches;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * JSON records, parted by the byte 0x1E. What parses must come back the same from its own JSON, and
 * an observation goes to an engine in which the pixel "p" is being monitored.
 */
final class EventsTarget implements FuzzTarget {
  private static final String SEPARATOR = "\u001e";
  private static final int MOST_RECORDS = 8;
  private static final LocalDate TODAY = LocalDate.of(2020, 1, 1);
  private static final String ALERT =
      """
      {"schema":1,"id":"a","revision":2,"monitor":"m","detector":"d","method":"bfast","pixel":"p",\
      "status":"confirmed","time":"2020-02-02","firstSeen":"2020-01-01","confirmed":"2020-02-02",\
      "direction":"decrease","magnitude":-0.12,"statistic":-1.93e0,"threshold":1.9,"lon":3.1,\
      "lat":2.4,"grid":"EPSG:32631;20;20;0;0","column":25000,"row":-9000}""";

  private final Map<String, MemoryStore> primed = new HashMap<>();

  EventsTarget() throws InvalidEventException {
    for (Monitor monitor : Forest.MONITORS) {
      MemoryStore store = new MemoryStore();
      Engine engine = new Engine(Forest.MONITORS, store);
      for (LocalDate day = TODAY.minusYears(4); day.isBefore(TODAY); day = day.plusDays(24)) {
        Map<String, Double> bands = Map.of("ndvi", (double) Forest.ndvi(day, 0));
        engine.accept(Observation.of(monitor.name(), "p", day, bands), alert -> {});
      }
      primed.put(monitor.name(), store);
    }
  }

  @Override
  public List<byte[]> seeds() throws InvalidEventException {
    List<byte[]> seeds = new ArrayList<>();
    for (Monitor monitor : Forest.MONITORS) {
      String start = "{\"monitor\":\"" + monitor.name() + "\",\"pixel\":\"p\",\"time\":";
      List<String> records = new ArrayList<>();
      for (int month = 1; month < MOST_RECORDS; month++) {
        records.add(start + "\"2020-0" + month + "-05\",\"bands\":{\"ndvi\":0.2}}");
      }
      records.add(start + "\"2019-03-01T10:15:00+02:00\",\"bands\":{\"red\":0.3,\"NIR\":4e-1}}");
      seeds.add(String.join(SEPARATOR, records).getBytes(UTF_8));
      String full =
          start
              + "\"2020-01-05 10:15:00Z\",\"bands\":{\"ndvi\":-1.0E-30,\"x\":null,\"\\u00e9\":NaN},"
              + "\"lon\":-179.5,\"lat\":2,\"revision\":3.0,\"more\":[{\"a\":[true,-Infinity]}]}";
      seeds.add(full.getBytes(UTF_8));
    }
    seeds.add(ALERT.getBytes(UTF_8));
    seeds.add(ALERT.getBytes(UTF_16));
    seeds.add(ALERT.replace("bfast", "seasonal-difference").getBytes(UTF_8));
    for (Patch patch : Patches.of(Forest.PATCHES, List.of(AlertJson.read(ALERT.getBytes(UTF_8))))) {
      seeds.add(PatchJson.write(patch));
      seeds.add(PatchJson.write(patch.closed("b")));
    }
    return seeds;
  }

  @Override
  public boolean run(byte[] input) throws InvalidEventException {
    List<Observation> observations = new ArrayList<>();
    boolean parsed = false;
    for (String text : new String(input, ISO_8859_1).split(SEPARATOR, MOST_RECORDS)) {
      byte[] bytes = text.getBytes(ISO_8859_1);
      Observation observation = read(bytes, ObservationJson::read, ObservationJson::write);
      if (observation != null) {
        observations.add(observation);
      } else {
        Alert alert = read(bytes, AlertJson::read, AlertJson::write);
        parsed |= read(bytes, PatchJson::read, PatchJson::write) != null || alert != null;
        if (alert != null) {
          Patches.of(Forest.PATCHES, List.of(alert)).forEach(Forest::check);
        }
      }
    }
    return (!observations.isEmpty() && monitor(observations)) || parsed;
  }

  private boolean monitor(List<Observation> observations) {
    MemoryStore start = primed.getOrDefault(observations.get(0).monitor(), new MemoryStore());
    Engine engine = new Engine(Forest.MONITORS, Stores.copy(start));
    boolean accepted = false;
    for (Observation observation : observations) {
      try {
        engine.accept(observation, Forest::check);
        accepted = true;
      } catch (InvalidEventException refusal) {
        require(!refusal.getMessage().isBlank(), refusal);
      }
    }
    engine.settle(Forest::check);
    return accepted;
  }

  private interface Reader<T> {
    T read(byte[] bytes) throws InvalidEventException;
  }

  private static <T> T read(byte[] bytes, Reader<T> reader, Function<T, byte[]> writer)
      throws InvalidEventException {
    T event;
    try {
      event = reader.read(bytes);
    } catch (InvalidEventException refusal) {
      return null;
    }
    require(reader.read(writer.apply(event)).equals(event), event);
    return event;
  }
}

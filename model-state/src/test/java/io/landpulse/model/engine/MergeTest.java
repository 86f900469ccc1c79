package io.landpulse.model.engine;

import static io.landpulse.model.testing.Runs.feed;
import static io.landpulse.model.testing.Runs.monitor;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.landpulse.model.testing.CountingStore;
import io.landpulse.model.testing.Runs;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Observation;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What a pixel's one observation in a step is, when several events tell of it. */
class MergeTest {
  private static final LocalDate DAY = LocalDate.of(2020, 6, 10);
  private static final String NDVI = "method=bfast";

  @Test
  void aCorrectionThatWasOutOfRangeCountsOnceTheRangeIsWidened() {
    for (List<Observation> events : orders(event(0, 0, "ndvi", 0.8), event(0, 1, "ndvi", -0.3))) {
      MemoryStore store = new MemoryStore();
      feed(new Engine(List.of(monitor("valid=0,1", NDVI)), store), events);

      assertThat(values(monitor("valid=0,1", NDVI), store, "ndvi")).containsExactly(0.8f);
      assertThat(values(monitor("valid=-1,1", NDVI), store, "ndvi")).containsExactly(-0.3f);
    }
  }

  @Test
  void anIndexComesFromTheAcquisitionThatHasBothOfItsBands() {
    Observation redAlone = event(0, 7, "red", 0.04);
    Observation whole = event(5, 0, "red", 0.2, "nir", 0.25);
    Observation moreBands = event(8, 0, "red", 0.04, "swir1", 0.1, "swir2", 0.05);
    for (List<Observation> events : orders(redAlone, whole, moreBands)) {
      assertThat(merged("calendar=16-day", events, "ndvi"))
          .singleElement()
          .satisfies(v -> assertThat(v).isCloseTo(0.111f, within(0.001f)));
    }
  }

  @Test
  void aDetectorOfSeveralBandsGetsThemFromOneAcquisition() {
    List<Observation> series = new ArrayList<>();
    for (int step = -40; step < 0; step++) {
      series.add(event(16 * step, 0, "red", 0.2, "nir", 0.25));
    }
    series.add(event(5, 0, "red", 0.2, "nir", 0.25));
    series.add(event(8, 0, "red", 0.04, "swir1", 0.1, "swir2", 0.05));

    List<TraceRow> trace =
        Runs.replay(monitor("calendar=16-day", "method=kalman bands=red,nir"), series).trace();

    assertThat(trace.subList(trace.size() - 2, trace.size()))
        .extracting(TraceRow::value)
        .containsExactly(0.2f, 0.25f);
  }

  @Test
  void bandsThatCameApartAreStillJoinedWhereNoAcquisitionHasThemAll() {
    assertThat(
            merged(
                "calendar=16-day",
                List.of(event(0, 0, "red", 0.1), event(5, 0, "nir", 0.3)),
                "ndvi"))
        .singleElement()
        .satisfies(v -> assertThat(v).isCloseTo(0.5f, within(1e-6f)));
  }

  @Test
  void aConflictIsCountedInEitherOrderAndTheGreenerValueWins() throws InvalidEventException {
    for (List<Observation> events : orders(event(0, 0, "ndvi", 0.8), event(0, 0, "ndvi", 0.3))) {
      MemoryStore store = new MemoryStore();
      Engine engine = new Engine(List.of(monitor("", NDVI)), store);

      assertThat(engine.accept(events.get(0), alert -> {}).conflicts()).isZero();
      assertThat(engine.accept(events.get(1), alert -> {}).conflicts()).isOne();
      assertThat(engine.accept(events.get(1), alert -> {}).conflicts()).isZero();
      assertThat(engine.accept(event(0, 1, "ndvi", 0.8), alert -> {}).conflicts()).isZero();
      assertThat(values(monitor("", NDVI), store, "ndvi")).containsExactly(0.8f);
    }
  }

  @Test
  void aDateCanBeCorrectedAnyNumberOfTimesInBoundedState() {
    CountingStore store = new CountingStore();
    Engine engine = new Engine(List.of(monitor("", NDVI)), store);
    feed(engine, IntStream.range(0, 500).mapToObj(i -> event(0, i, "ndvi", i / 1000.0)).toList());

    assertThat(values(monitor("", NDVI), store, "ndvi")).containsExactly(0.499f);
    assertThat(store.size()).isLessThan(1000);
  }

  @Test
  void whatHadLostToAWithdrawnValueCountsAgainAndAHigherRevisionToo() {
    Observation lost = event(0, 0, "ndvi", 0.4);
    Observation wrong = event(5, 0, "ndvi", 0.9);
    for (List<Observation> events : orders(lost, wrong, wrong.withdrawal(0))) {
      assertThat(merged("calendar=16-day", events, "ndvi")).containsExactly(0.4f);
    }
    for (List<Observation> events :
        orders(wrong, wrong.withdrawal(3), event(5, 3, "ndvi", 0.7), event(5, 4, "ndvi", 0.2))) {
      assertThat(merged("calendar=16-day", events, "ndvi")).containsExactly(0.2f);
    }
  }

  private static List<Float> merged(String settings, List<Observation> events, String band) {
    MemoryStore store = new MemoryStore();
    feed(new Engine(List.of(monitor(settings, NDVI)), store), events);
    return values(monitor(settings, NDVI), store, band);
  }

  private static List<Float> values(Monitor monitor, ByteStore store, String band) {
    return new Replay(List.of(monitor), store)
        .story("m", "p", 0).observations().get(band).stream().map(PixelStory.Value::value).toList();
  }

  private static Observation event(int daysLater, long revision, Object... bandsAndValues) {
    Map<String, Double> bands = new HashMap<>();
    for (int i = 0; i < bandsAndValues.length; i += 2) {
      bands.put((String) bandsAndValues[i], (Double) bandsAndValues[i + 1]);
    }
    return new Observation(null, "p", DAY.plusDays(daysLater), bands, null, null, revision);
  }

  private static List<List<Observation>> orders(Observation... events) {
    if (events.length == 1) {
      return List.of(List.of(events));
    }
    List<List<Observation>> all = new ArrayList<>();
    for (List<Observation> shorter : orders(Arrays.copyOfRange(events, 1, events.length))) {
      for (int at = 0; at <= shorter.size(); at++) {
        List<Observation> order = new ArrayList<>(shorter);
        order.add(at, events[0]);
        all.add(order);
      }
    }
    return all;
  }
}

package io.landpulse.spatial.patch;

import static io.landpulse.schemas.Alert.Status.CONFIRMED;
import static io.landpulse.schemas.Alert.Status.ENDED;
import static io.landpulse.schemas.Alert.Status.RETRACTED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.networknt.schema.InputFormat;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import io.landpulse.model.engine.MemoryStore;
import io.landpulse.model.series.Calendar;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.Grid;
import io.landpulse.schemas.GridPixel;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Patch;
import io.landpulse.schemas.PatchJson;
import io.landpulse.spatial.geo.Crs;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.algorithm.Area;
import org.locationtech.jts.geom.Coordinate;

class PatchesTest {
  private static final Grid GRID = new Grid("EPSG:32631", 20, 20, 0, 0);
  // The corner of four tiles, so that small patches cross their borders.
  private static final int COLUMN = 1113 * PatchTile.SIZE;
  private static final int ROW = -8583 * PatchTile.SIZE;

  private final MemoryStore store = new MemoryStore();
  private final Map<String, Patch> latest = new LinkedHashMap<>();
  private PatchSettings settings = new PatchSettings(0.1, 365, Calendar.MONTHLY);

  @Test
  void aPatchAppearsAtTheLeastAreaAndGrowsUnderItsId() throws InvalidEventException {
    assertThat(change(line(-1, 1, 0, CONFIRMED))).isEmpty();
    Patch first = change(List.of(alert(1, 1, 10, CONFIRMED))).get(0);
    assertThat(first.hectares()).isEqualTo(0.12);
    assertThat(first.polygons()).hasSize(2);
    assertThat(first.lastConfirmed()).isEqualTo(first.confirmed().plusDays(10));
    assertThat(change(List.of(alert(-2, -1, -5, CONFIRMED))))
        .extracting(Patch::id, Patch::revision, Patch::pixels)
        .containsExactly(tuple(first.id(), 2, 4));
    assertThat(PatchJson.read(PatchJson.write(first))).isEqualTo(first);
    assertThat(
            SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
                .getSchema(Patch.class.getResourceAsStream("patch.schema.json"))
                .validate(PatchJson.line(first), InputFormat.JSON))
        .isEmpty();
  }

  @Test
  void theOlderPatchTakesInTheYoungerAndTheLargerPartKeepsTheIdInASplit() {
    String older = change(line(-4, 0, 0, CONFIRMED)).get(0).id();
    String younger = change(line(1, 7, 20, CONFIRMED)).get(0).id();
    assertThat(change(line(0, 1, 30, CONFIRMED)))
        .extracting(Patch::id, Patch::status, Patch::mergedInto)
        .containsExactly(
            tuple(older, Patch.Status.CONFIRMED, null), tuple(younger, Patch.Status.MERGED, older));
    List<Patch> split = change(line(0, 1, 30, RETRACTED));
    assertThat(split).extracting(Patch::pixels).containsExactly(4, 6);
    assertThat(split.get(1).id()).isEqualTo(older).isNotEqualTo(split.get(0).id());
  }

  @Test
  void aPatchEndsAndIsRetractedWithItsAlerts() {
    String id = change(line(-2, 2, 0, CONFIRMED)).get(0).id();
    assertThat(change(line(-2, 0, 0, ENDED)).get(0).activeHectares()).isEqualTo(0.08);
    assertThat(change(line(0, 2, 0, ENDED)))
        .extracting(Patch::id, Patch::status)
        .containsExactly(tuple(id, Patch.Status.ENDED));
    assertThat(change(line(-2, 0, 0, RETRACTED)))
        .extracting(Patch::id, Patch::status)
        .containsExactly(tuple(id, Patch.Status.RETRACTED));
  }

  @Test
  void changedSettingsRedrawWhatIsStored() {
    change(line(-3, 0, 0, CONFIRMED));
    change(line(0, 3, 1000, CONFIRMED));
    assertThat(standing()).hasSize(2);
    settings = new PatchSettings(0.2, 2000, Calendar.MONTHLY);
    assertThat(new Patches(store, monitor -> settings).hasPending()).isTrue();
    change(List.of());
    assertThat(standing()).extracting(Patch::pixels).containsExactly(6);
  }

  @Test
  void republishingGivesEveryStandingPatchAsItWas() {
    for (int i = 0; i < 40; i++) {
      change(line(4 * i, 4 * i + 3, 0, CONFIRMED));
    }
    change(line(0, 3, 0, RETRACTED));
    Patches patches = new Patches(store, monitor -> settings);
    patches.republish();
    List<Patch> news = new ArrayList<>();
    List<Patch> again = new ArrayList<>();
    while (patches.hasPending()) {
      patches.settle(() -> false, news::add, again::add);
    }
    assertThat(news).isEmpty();
    assertThat(again).hasSize(39).containsExactlyInAnyOrderElementsOf(standing());
  }

  @Test
  void aRemovedMonitorLeavesOnlyTwoCountsAndALaterOneOutranksIt() {
    String id = change(line(-50, 50, 0, CONFIRMED)).get(0).id();
    new Patches(store, monitor -> settings).remove("m");
    assertThat(change(List.of())).extracting(Patch::status).containsExactly(Patch.Status.RETRACTED);
    assertThat(keys())
        .extracting(key -> key[0])
        .containsExactly(PatchKeys.FORGOTTEN, PatchKeys.TURNS);
    change(line(-50, 50, 0, CONFIRMED));
    // This time the later monitor's alerts come while the removal is still under way.
    new Patches(store, monitor -> settings).remove("m");
    change(line(-50, -40, 0, CONFIRMED));
    assertThat(standing())
        .extracting(Patch::id, Patch::revision, Patch::pixels)
        .containsExactly(tuple(id, 5, 10));
  }

  private List<byte[]> keys() {
    List<byte[]> keys = new ArrayList<>();
    store.scan(new byte[0], new byte[] {-1}, (key, value) -> keys.add(key));
    return keys;
  }

  @Test
  void seasonalDifferenceGivesEachImagesAnomalyRegions() {
    List<Alert> alerts = new ArrayList<>();
    for (Alert a : line(-3, 2, 14, CONFIRMED)) {
      // All five are anomalous in January, and three of them in February too.
      LocalDate normal = a.time().plusMonths(a.onGrid().column() < COLUMN ? 2 : 1);
      alerts.add(
          new Alert(
              a.id(),
              2,
              "m",
              "d",
              "seasonal-difference",
              a.pixel(),
              ENDED,
              normal,
              a.time(),
              a.time(),
              a.direction(),
              0.1,
              3,
              2,
              null,
              null,
              a.onGrid()));
    }
    assertThat(Patches.of(settings, alerts))
        .extracting(Patch::time, Patch::pixels)
        .containsExactly(tuple(LocalDate.of(2020, 1, 1), 5), tuple(LocalDate.of(2020, 2, 1), 3));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void afterAnyChangesThePatchesAreThoseOfAPlainFloodFill(int seed) {
    Random random = new Random(seed);
    Map<String, Alert> alerts = new HashMap<>();
    for (int round = 0; round < 25; round++) {
      List<Alert> changes = new ArrayList<>();
      for (int i = 0; i < 25; i++) {
        Alert.Status status =
            List.of(CONFIRMED, CONFIRMED, ENDED, RETRACTED, RETRACTED).get(random.nextInt(5));
        changes.add(
            alert(random.nextInt(-7, 7), random.nextInt(-7, 7), 300 * random.nextInt(3), status));
      }
      changes.forEach(alert -> alerts.put(alert.id(), alert));
      change(changes);
      assertThat(standing().stream().map(Patch::pixels))
          .containsExactlyInAnyOrderElementsOf(floodFill(alerts));
    }
    assertThat(standing())
        .usingRecursiveFieldByFieldElementComparatorIgnoringFields("id", "revision")
        .containsExactlyInAnyOrderElementsOf(Patches.of(settings, alerts.values()));
    standing()
        .forEach(
            patch ->
                assertThat(outlined(patch)).isCloseTo(patch.hectares(), withinPercentage(0.2)));
  }

  @Test
  void aVastRaggedPatchStillFitsInARecord() {
    List<Alert> chequer = new ArrayList<>();
    for (int i = 0; i < 200 * 200; i += 2) {
      chequer.add(alert(i % 200 + i / 200 % 2, i / 200, 0, CONFIRMED));
    }
    Patch patch = Patches.of(settings, chequer).get(0);
    assertThat(patch.pixels()).isEqualTo(20_000);
    assertThat(PatchJson.write(patch)).hasSizeLessThan(500_000);
  }

  /** The signed area of the rings, which is right only if they are wound as GeoJSON asks. */
  private static double outlined(Patch patch) {
    return patch.polygons().stream()
            .flatMap(List::stream)
            .map(
                ring ->
                    ring.stream()
                        .map(point -> Crs.find(GRID.crs()).fromLonLat(point.lon(), point.lat()))
                        .map(xy -> new Coordinate(xy[0], xy[1]))
                        .toArray(Coordinate[]::new))
            .mapToDouble(ring -> -Area.ofRingSigned(ring))
            .sum()
        / 1e4;
  }

  private static List<Integer> floodFill(Map<String, Alert> alerts) {
    List<Alert> left = new ArrayList<>(alerts.values());
    left.removeIf(alert -> alert.status() == RETRACTED);
    List<Integer> sizes = new ArrayList<>();
    while (!left.isEmpty()) {
      List<Alert> found = new ArrayList<>(List.of(left.remove(0)));
      Set<String> pixels = new HashSet<>();
      for (int i = 0; i < found.size(); i++) {
        Alert one = found.get(i);
        pixels.add(one.pixel());
        left.removeIf(
            other ->
                Math.abs(one.onGrid().column() - other.onGrid().column()) < 2
                    && Math.abs(one.onGrid().row() - other.onGrid().row()) < 2
                    && Math.abs(one.confirmed().toEpochDay() - other.confirmed().toEpochDay())
                        <= 365
                    && found.add(other));
      }
      sizes.add(pixels.size());
    }
    return sizes.stream().filter(size -> size >= 3).toList();
  }

  /** Settles one step at a time, each with a new instance, as after a restart. */
  private List<Patch> change(List<Alert> alerts) {
    alerts.forEach(new Patches(store, monitor -> settings)::accept);
    List<Patch> records = new ArrayList<>();
    while (new Patches(store, monitor -> settings).hasPending()) {
      new Patches(store, monitor -> settings).settle(() -> false, records::add);
    }
    for (Patch record : records) {
      Patch before = latest.put(record.id(), record);
      assertThat(record.revision()).isEqualTo(before == null ? 1 : before.revision() + 1);
    }
    return records;
  }

  private List<Patch> standing() {
    return latest.values().stream().filter(patch -> patch.status().stands()).toList();
  }

  private static List<Alert> line(int from, int to, int day, Alert.Status status) {
    List<Alert> alerts = new ArrayList<>();
    for (int column = from; column < to; column++) {
      alerts.add(alert(column, 0, day, status));
    }
    return alerts;
  }

  private static Alert alert(int column, int row, int day, Alert.Status status) {
    GridPixel pixel = new GridPixel(GRID, COLUMN + column, ROW + row);
    LocalDate date = LocalDate.of(2020, 1, 1).plusDays(day);
    return new Alert(
        pixel.id() + date,
        2,
        "m",
        "d",
        "kalman",
        pixel.id(),
        status,
        date,
        date.minusDays(9),
        date,
        Alert.Direction.INCREASE,
        0.1 + 0.001 * column,
        13,
        12,
        null,
        null,
        pixel);
  }
}

package io.landpulse.spatial.patch;

import static io.landpulse.schemas.Alert.Status.CONFIRMED;
import static io.landpulse.schemas.Alert.Status.RETRACTED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.landpulse.model.engine.Engine;
import io.landpulse.model.engine.MemoryStore;
import io.landpulse.model.engine.Monitor;
import io.landpulse.model.series.Calendar;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.Grid;
import io.landpulse.schemas.GridPixel;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Patch;
import io.landpulse.schemas.PatchJson;
import io.landpulse.spatial.geo.Crs;
import io.landpulse.spatial.region.Country;
import io.landpulse.spatial.work.Guard;
import io.landpulse.spatial.work.GuardedStore;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Patches that are huge, that fail, or whose input is taken back. */
@Tag("slow")
class HardPatchesTest {
  private static final Grid UTM = new Grid("EPSG:32631", 20, 20, 0, 0);
  private static final LocalDate DAY = LocalDate.of(2000, 1, 1);
  private static final int COLUMN = 800 * PatchTile.SIZE;
  private static final int ROW = -300 * PatchTile.SIZE;

  private final MemoryStore store = new MemoryStore();
  private final List<Guard.Piece> setAside = new ArrayList<>();
  private final List<String> causes = new ArrayList<>();
  private final GuardedStore guarded =
      new GuardedStore(
          store,
          (piece, fault) -> {
            setAside.add(piece);
            causes.add(fault.getMessage());
          });
  private final Map<String, Patch> latest = new HashMap<>();
  private final PatchSettings settings = new PatchSettings(0.1, 365, Calendar.MONTHLY);
  private Predicate<Patch> fails = patch -> false;
  private Patches patches = start();

  private Patches start() {
    return new Patches(guarded, guarded, monitor -> settings);
  }

  private void take(Patch patch) {
    guarded.onSuccess(
        () -> {
          Patch before = latest.put(patch.id(), patch);
          assertThat(patch.revision()).isEqualTo(before == null ? 1 : before.revision() + 1);
        });
    if (fails.test(patch)) {
      throw new IllegalStateException("a planted bug");
    }
  }

  private List<Patch> settle(List<Alert> alerts) {
    patches.accept(alerts);
    assertThat(patches.settle(() -> true, this::take)).isTrue();
    assertThat(patches.hasPending()).isFalse();
    return latest.values().stream().filter(patch -> patch.status().stands()).toList();
  }

  @Test
  void aPatchOverThousandsOfTilesTakesManyStepsAndSurvivesRestartsAndChangesBetweenThem() {
    // A comb: 1,500 teeth that are patches of their own, until a line along them joins them.
    int teeth = 1500;
    List<Alert> comb = new ArrayList<>();
    for (int i = 0; i < 3 * teeth; i++) {
      comb.add(alert(i / 3 * 40, 1 + i % 3, CONFIRMED));
    }
    assertThat(settle(comb)).hasSize(teeth);
    patches.accept(line(0, 40 * teeth, 0, CONFIRMED));
    int steps = 0;
    int restarts = 0;
    for (; patches.hasPending(); steps++) {
      int closedBefore = merged();
      patches.settle(() -> false, this::take);
      assertThat(merged() - closedBefore).isLessThan(teeth);
      if (!PatchKeys.open(store).keys(new byte[] {PatchKeys.ORDERS}).isEmpty()) {
        patches = start();
        patches.accept(alert(restarts++, -1, CONFIRMED));
      }
      assertThat(steps).isLessThan(5000);
      if (restarts > 0 && PatchKeys.open(store).keys(new byte[] {PatchKeys.ORDERS}).isEmpty()) {
        break;
      }
    }
    assertThat(restarts).isGreaterThan(1);
    assertThat(settle(List.of())).extracting(Patch::pixels).containsExactly(43 * teeth + restarts);
    assertThat(merged()).isEqualTo(teeth - 1);

    List<Alert> undone = line(0, 40 * teeth, 0, RETRACTED);
    undone.addAll(line(0, restarts, -1, RETRACTED));
    assertThat(settle(undone)).hasSize(teeth).allMatch(patch -> patch.pixels() == 3);
    assertThat(setAside).isEmpty();
  }

  private int merged() {
    return (int) latest.values().stream().filter(p -> p.mergedInto() != null).count();
  }

  @Test
  void theLongestOutlineFitsInARecord() {
    // Each of 4,000 pixels is a polygon. Longitudes just past the 180th meridian have most digits.
    Grid fine = new Grid("EPSG:32701", 0.7, 0.7, 0.1, 0.1);
    double[] meridian = Crs.find(fine.crs()).fromLonLat(180, -45);
    int column = (int) (meridian[0] / 0.7) - 45;
    int row = (int) (-meridian[1] / 0.7);
    List<Alert> chequer = new ArrayList<>();
    for (int i = 0; i < 8000; i += 2) {
      GridPixel pixel = new GridPixel(fine, column + i % 100 + i / 100 % 2, row + i / 100);
      chequer.add(alert(pixel, "kalman", CONFIRMED, DAY));
    }
    Patch patch = Patches.of(new PatchSettings(0, 365, Calendar.MONTHLY), chequer).get(0);
    assertThat(patch.pixels()).isEqualTo(4000);
    assertThat(patch.polygons()).hasSize(4000);
    assertThat(PatchJson.write(patch)).hasSizeLessThan(PatchOutline.MOST_BYTES);
  }

  @Test
  void aPatchThatFailsLeavesNoTraceWhileOthersGoOnAndIsTriedAgain() {
    fails = patch -> patch.pixels() == 7;
    List<Alert> alerts = line(0, 7, 0, CONFIRMED);
    alerts.addAll(line(100, 104, 0, CONFIRMED));
    assertThat(settle(alerts)).extracting(Patch::pixels).containsExactly(4);
    assertThat(setAside)
        .extracting(Guard.Piece::monitor, Guard.Piece::place)
        .containsExactly(
            tuple(
                "m",
                "detector d, the 32 by 32 pixels from " + new GridPixel(UTM, COLUMN, ROW).id()));
    assertThat(PatchKeys.open(store).keys(new byte[] {PatchKeys.PATCH})).hasSize(1);

    assertThat(settle(line(200, 205, 0, CONFIRMED))).hasSize(2);
    assertThat(setAside).as("after the next change").hasSize(2);
    fails = patch -> false;
    patches = start();
    assertThat(settle(List.of())).extracting(Patch::pixels).containsExactlyInAnyOrder(7, 4, 5);
  }

  @Test
  void alertsThatCannotBeNotedWaitAndNeverOverruleLaterOnes() {
    settle(line(0, 3, 0, CONFIRMED));
    byte[] layer = store.get(PatchKeys.open(store).keys(new byte[] {PatchKeys.LAYER}).get(0));
    layer[2] ^= 1;
    patches = start();
    assertThat(settle(line(3, 6, 0, CONFIRMED))).extracting(Patch::pixels).containsExactly(3);
    assertThat(causes).isNotEmpty().allMatch(cause -> cause.contains("checksum"));
    layer[2] ^= 1;
    assertThat(settle(line(5, 6, 0, RETRACTED))).extracting(Patch::pixels).containsExactly(5);
  }

  @Test
  void aTilePastItsLimitIsSetAsideUntilItsAlertsAreTakenBack() {
    List<Alert> endless = new ArrayList<>();
    List<Alert> retracted = new ArrayList<>();
    for (int i = 0; i < 1024; i++) {
      GridPixel pixel = new GridPixel(UTM, COLUMN + i % 32, ROW + i / 32);
      endless.add(alert(pixel, "seasonal-difference", CONFIRMED, DAY.plusYears(21)));
      retracted.add(alert(pixel, "seasonal-difference", i < 4 ? CONFIRMED : RETRACTED, DAY));
    }
    assertThat(settle(endless)).isEmpty();
    assertThat(causes).singleElement().asString().contains("over " + TileMembers.MOST_MEMBERS);
    assertThat(settle(retracted)).extracting(Patch::pixels).containsExactly(4);
  }

  @ParameterizedTest
  @ValueSource(strings = {"kalman", "seasonal-difference"})
  void anyOrderWithWithdrawalsEndsInThePatchesOfAFreshRun(String method)
      throws InvalidEventException {
    Map<String, Object> detector =
        method.equals("kalman")
            ? Map.of(
                "method", method, "bands", List.of("ndvi"), "harmonics", 1, "direction", "decrease")
            : Map.of("method", method, "band", "ndvi", "z", 1.5);
    String calendar = method.equals("kalman") ? "daily" : "monthly";
    Monitor monitor =
        Monitor.of(
            "m",
            Map.of(
                "monitorFrom",
                "2019-07-01",
                "calendar",
                calendar,
                "detectors",
                Map.of("d", detector)));
    Country.Mistaken input = Country.withMistakes(new Random(method.length()));
    Engine engine = new Engine(List.of(monitor), new MemoryStore(), Crs::locate);
    for (int i = 0; i < input.sent().size(); i++) {
      engine.accept(input.sent().get(i), patches::accept);
      if (i % 40 == 0) {
        engine.settle(patches::accept);
        patches = start();
        settle(List.of());
      }
    }
    engine.settle(patches::accept);

    List<Alert> alerts = new ArrayList<>();
    Engine fresh = new Engine(List.of(monitor), new MemoryStore(), Crs::locate);
    for (Block block : input.standing()) {
      fresh.accept(block, alerts::add);
    }
    fresh.settle(alerts::add);
    assertThat(settle(List.of()))
        .isNotEmpty()
        .usingRecursiveFieldByFieldElementComparatorIgnoringFields("id", "revision")
        .containsExactlyInAnyOrderElementsOf(Patches.of(settings, alerts));
    assertThat(latest.values()).anyMatch(patch -> patch.status() == Patch.Status.RETRACTED);
    assertThat(setAside).isEmpty();
  }

  private static List<Alert> line(int from, int to, int row, Alert.Status status) {
    List<Alert> alerts = new ArrayList<>();
    for (int column = from; column < to; column++) {
      alerts.add(alert(column, row, status));
    }
    return alerts;
  }

  private static Alert alert(int column, int row, Alert.Status status) {
    return alert(new GridPixel(UTM, COLUMN + column, ROW + row), "kalman", status, DAY);
  }

  private static Alert alert(GridPixel pixel, String method, Alert.Status status, LocalDate time) {
    return new Alert(
        pixel.id(),
        2,
        "m",
        "d",
        method,
        pixel.id(),
        status,
        time,
        DAY,
        DAY,
        Alert.Direction.DECREASE,
        -0.3,
        3,
        2,
        null,
        null,
        pixel);
  }
}

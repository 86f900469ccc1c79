package io.landpulse.app.web.index;

import static org.assertj.core.api.Assertions.assertThat;

import io.landpulse.app.stream.store.RocksMemory;
import io.landpulse.app.web.http.JsonReplies;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.AlertJson;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.locationtech.jts.geom.Envelope;

class ResultIndexTest {
  private static final LocalDate START = LocalDate.of(2020, 1, 1);

  private final Random random = new Random(1);
  private final Map<String, Alert> latest = new HashMap<>();

  @Test
  void afterAnyUpdatesAndARestartItFindsWhatAScanWould(@TempDir Path folder) {
    try (RocksMemory memory = new RocksMemory(16, 1);
        ResultIndex index = new ResultIndex(folder, memory)) {
      for (int batch = 0; batch < 20; batch++) {
        List<ResultIndex.Update> updates = new ArrayList<>();
        for (int i = 0; i < 200; i++) {
          updates.add(update(200L * batch + i));
        }
        index.apply(updates);
      }
    }
    try (RocksMemory memory = new RocksMemory(16, 1);
        ResultIndex index = new ResultIndex(folder, memory)) {
      assertThat(index.offset(ResultCollection.ALERTS, 0)).isEqualTo(4000);
      for (int i = 0; i < 60; i++) {
        double reach = Math.pow(10, random.nextDouble(-2, 1));
        Envelope box =
            new Envelope(-reach, reach * random.nextDouble(), -reach * random.nextDouble(), reach);
        int from = (int) START.toEpochDay() + random.nextInt(300);
        IndexQuery query =
            new IndexQuery(
                ResultCollection.ALERTS,
                g -> g.status().equals("confirmed"),
                List.of(box),
                from,
                from + random.nextInt(300),
                null);
        assertThat(inPagesOfSeven(index, query))
            .containsExactlyInAnyOrderElementsOf(
                latest.values().stream()
                    .filter(
                        a -> a.status() == Alert.Status.CONFIRMED && box.contains(a.lon(), a.lat()))
                    .filter(
                        a ->
                            a.confirmed().toEpochDay() >= from
                                && a.confirmed().toEpochDay() <= query.toDay())
                    .map(Alert::id)
                    .toList());
        Set<String> pixels = Set.of("p" + i % 30, "p" + (i + 7) % 30);
        IndexQuery byPixel =
            new IndexQuery(
                ResultCollection.ALERTS,
                query.groups(),
                List.of(),
                from,
                IndexQuery.LAST_DAY,
                pixels);
        assertThat(inPagesOfSeven(index, byPixel))
            .isNotEmpty()
            .containsExactlyInAnyOrderElementsOf(
                latest.values().stream()
                    .filter(a -> a.status() == Alert.Status.CONFIRMED && pixels.contains(a.pixel()))
                    .filter(a -> a.confirmed().toEpochDay() >= from)
                    .map(Alert::id)
                    .toList());
      }
      IndexQuery all =
          new IndexQuery(
              ResultCollection.ALERTS,
              g -> true,
              List.of(new Envelope(-20, 20, -20, 20)),
              IndexQuery.FIRST_DAY,
              IndexQuery.LAST_DAY,
              null);
      assertThat(index.densities(all).stream().mapToLong(ResultIndex.Density::count).sum())
          .isEqualTo(latest.size());
      Envelope extent = index.extent(group -> true);
      assertThat(latest.values()).allMatch(a -> extent.contains(a.lon(), a.lat()));
      assertThat(extent.getWidth()).isLessThan(15);
    }
  }

  private static List<String> inPagesOfSeven(ResultIndex index, IndexQuery query) {
    List<String> ids = new ArrayList<>();
    byte[][] cursor = {{}};
    for (int before = -1; ids.size() > before; ) {
      before = ids.size();
      int most = before + 7;
      index.find(
          query,
          cursor[0],
          (at, json) -> {
            cursor[0] = at;
            return ids.add(JsonReplies.parse(json).path("id").asText()) && ids.size() < most;
          });
    }
    return ids;
  }

  /** Places crowd around 0, 0, where every level of the curve has a corner. */
  private ResultIndex.Update update(long offset) {
    String id = "a" + random.nextInt(1500);
    if (random.nextInt(20) == 0) {
      latest.remove(id);
      return new ResultIndex.Update(ResultCollection.ALERTS, 0, offset, id, null);
    }
    double spread = Math.pow(10, random.nextDouble(-2, 0.5));
    LocalDate date = START.plusDays(random.nextInt(500));
    Alert alert =
        new Alert(
            id,
            1,
            "m",
            "d",
            "kalman",
            "p" + random.nextInt(random.nextBoolean() ? 1 : 30),
            random.nextBoolean() ? Alert.Status.CONFIRMED : Alert.Status.ENDED,
            date,
            date,
            date,
            Alert.Direction.DECREASE,
            0,
            1,
            1,
            spread * random.nextDouble(-1, 1),
            spread * random.nextDouble(-1, 1));
    latest.put(id, alert);
    return new ResultIndex.Update(ResultCollection.ALERTS, 0, offset, id, AlertJson.write(alert));
  }
}

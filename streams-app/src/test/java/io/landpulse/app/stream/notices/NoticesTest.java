package io.landpulse.app.stream.notices;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.landpulse.app.web.http.JsonReplies;
import io.landpulse.model.engine.ByteStore;
import io.landpulse.model.engine.CheckedStore;
import io.landpulse.model.engine.MemoryStore;
import io.landpulse.model.testing.StoreSample;
import io.landpulse.schemas.Alert;
import io.landpulse.schemas.Grid;
import io.landpulse.schemas.Patch;
import io.landpulse.schemas.Summary;
import io.landpulse.schemas.Summary.Level;
import io.landpulse.spatial.region.UnitKey;
import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class NoticesTest {
  private static final LocalDate JUNE = LocalDate.of(2020, 6, 1);
  private static final Patch.Point CORNER = new Patch.Point(3, 1);
  private static final Patch PATCH =
      new Patch(
          "p",
          1,
          "m",
          "d",
          "kalman",
          Patch.Status.CONFIRMED,
          null,
          JUNE,
          JUNE,
          JUNE,
          JUNE,
          Alert.Direction.DECREASE,
          -0.3,
          4,
          0.16,
          0.16,
          3,
          1,
          new Grid("EPSG:32631", 20, 20, 0, 0),
          List.of(List.of(List.of(CORNER, new Patch.Point(4, 1), new Patch.Point(4, 2), CORNER))));

  private final MemoryStore store = new MemoryStore();
  private final List<JsonNode> sent = new ArrayList<>();
  private final Notices notices = on(store);

  private Notices on(ByteStore own) {
    return new Notices(own, (key, json) -> sent.add(JsonReplies.parse(json)));
  }

  private static Summary june(int first, int last, Level level) {
    return new Summary(
        first + "-" + last,
        1,
        "m",
        "d",
        "W",
        "West",
        JUNE.withDayOfMonth(first),
        JUNE.withDayOfMonth(last),
        level,
        10,
        null,
        1,
        3,
        null,
        0.3,
        null);
  }

  private List<String> changes() {
    return sent.stream()
        .map(n -> n.path("previousLevel").asText() + ">" + n.at("/data/level").asText())
        .toList();
  }

  @Test
  void aPatchIsAnnouncedOnceAndSoIsItsRetractionButNotAMerger() {
    for (Patch patch :
        List.of(
            PATCH,
            PATCH.next(),
            PATCH.next().closed(null),
            PATCH.next().next().next(),
            PATCH.closed("q"))) {
      notices.consider(patch);
    }
    assertThat(sent)
        .extracting(notice -> notice.get("type").asText())
        .containsExactly("patch.confirmed", "patch.retracted", "patch.confirmed");
    assertThat(sent).extracting(notice -> notice.get("id")).doesNotHaveDuplicates();
  }

  @Test
  void cloudAndOlderPeriodsAreNoNews() {
    notices.consider(june(1, 10, Level.NORMAL));
    notices.consider(june(11, 20, Level.WATCH));
    notices.consider(june(1, 10, Level.EMERGENCY));
    notices.consider(june(21, 30, Level.NOT_OBSERVED));
    notices.consider(june(21, 30, Level.WATCH));
    assertThat(changes()).containsExactly("normal>watch");
  }

  @Test
  void aWithdrawnPeriodTakesItsLevelBackAndSilencesNothing() {
    UnitKey unit = new UnitKey("m", "d", "W");
    Summary standing = june(1, 10, Level.WATCH);
    notices.consider(standing);
    notices.fallBack(unit, standing);
    notices.consider(june(21, 30, Level.EMERGENCY));
    notices.fallBack(unit, standing);
    notices.consider(june(11, 20, Level.WARNING));
    notices.fallBack(unit, null);
    notices.consider(june(1, 10, Level.NORMAL));
    assertThat(changes())
        .containsExactly(
            "normal>watch",
            "watch>emergency",
            "emergency>watch",
            "watch>warning",
            "warning>normal");
    assertThat(sent.subList(0, 4)).extracting(notice -> notice.get("id")).doesNotHaveDuplicates();
  }

  @Test
  void aChangeFromDekadsToMonthsDoesNotSilenceThePresentMonth() {
    notices.consider(june(11, 20, Level.WATCH));
    notices.consider(june(1, 30, Level.EMERGENCY));
    assertThat(changes()).containsExactly("normal>watch", "watch>emergency");
  }

  @Test
  void versionOneRemembersWhatWasAnnounced() throws IOException {
    notices.consider(PATCH);
    notices.consider(june(11, 20, Level.WATCH));
    sent.clear();
    Notices restored = on(StoreSample.open("notices-v1.txt"));
    restored.consider(PATCH.next());
    restored.consider(june(1, 10, Level.EMERGENCY));
    assertThat(sent).isEmpty();
    restored.consider(june(21, 30, Level.WARNING));
    assertThat(changes()).containsExactly("watch>warning");
  }

  @Test
  void theBodyAndIdOfVersionOneStayTheSame() {
    notices.consider(june(11, 20, Level.WATCH));
    String body =
        """
        {"schema": 1, "id": "bc32c53357ab4f958ac5eaa5fd690825", "type": "region.level", "previousLevel": "normal",
         "data": {"schema": 1, "id": "11-20", "revision": 1, "monitor": "m", "detector": "d",
          "region": "W", "name": "West", "start": "2020-06-11", "end": "2020-06-20", "level": "watch",
          "monitoredPixels": 10, "observedShare": 1.0, "alertPixels": 3, "alertShare": 0.3}}
        """;
    assertThat(sent).containsExactly(JsonReplies.parse(body.getBytes(UTF_8)));
  }

  @Test
  void aDamagedOrNewerRecordStops() {
    byte[] key = "np/p".getBytes(UTF_8);
    notices.consider(PATCH);
    store.get(key)[1] ^= 1;
    assertThatThrownBy(() -> notices.consider(PATCH)).hasMessageContaining("checksum");
    new CheckedStore(store).put(key, "2".getBytes(UTF_8));
    assertThatThrownBy(() -> notices.consider(PATCH)).hasMessageContaining("newer release");
  }
}

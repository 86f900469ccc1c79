package io.landpulse.spatial.region;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.networknt.schema.InputFormat;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import io.landpulse.model.engine.Engine;
import io.landpulse.model.engine.MemoryStore;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.InvalidEventException;
import io.landpulse.schemas.Observation;
import io.landpulse.schemas.Plane;
import io.landpulse.schemas.Summary;
import io.landpulse.schemas.Summary.Level;
import io.landpulse.schemas.SummaryJson;
import io.landpulse.spatial.geo.Crs;
import io.landpulse.spatial.work.Guard;
import io.landpulse.spatial.work.GuardedStore;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SummariesTest {
  @TempDir Path folder;

  @Test
  void aDroughtRaisesTheLevelAndACloudyOrEmptyUnitIsNeverFine() throws Exception {
    Pipeline run = new Pipeline("period: month").send(Country.scenes());
    assertThat(run.at("W", "2020-01-01").level()).isEqualTo(Level.NORMAL);
    Summary dry = run.at("W", "2020-06-01");
    assertThat(dry.level()).isEqualTo(Level.EMERGENCY);
    assertThat(dry.name()).isEqualTo(Country.WEST);
    assertThat(dry.alertPixels()).isEqualTo(20);
    // A hundredth of a degree is 1,112 by 1,106 m there.
    assertThat(dry.monitoredHectares()).isCloseTo(20 * 123.0, within(2.0));
    assertThat(dry.magnitude()).isCloseTo(-0.4, within(0.05));
    assertThat(run.at("W", "2020-12-01").level()).isEqualTo(Level.NORMAL);
    assertThat(run.at("E", "2020-04-01").level()).isEqualTo(Level.NORMAL);
    assertThat(run.at("E", "2020-05-01").level()).isEqualTo(Level.NOT_OBSERVED);
    assertThat(run.at("E", "2020-05-01").monitoredPixels()).isEqualTo(12);
    assertThat(run.standing())
        .filteredOn(s -> s.region().equals("F"))
        .hasSize(30)
        .allMatch(s -> s.level() == Level.NOT_OBSERVED);
    assertThat(SummaryJson.read(SummaryJson.write(dry))).isEqualTo(dry);
    assertThat(
            SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
                .getSchema(Summary.class.getResourceAsStream("summary.schema.json"))
                .validate(new String(SummaryJson.write(dry), UTF_8), InputFormat.JSON))
        .isEmpty();
  }

  @Test
  void anyOrderAndCorrectionsEndInTheSameSummaries() throws Exception {
    List<Block> messy = new ArrayList<>();
    for (Block b : Country.scenes()) {
      messy.add(new Block(null, b.key(), b.time(), 1, b.bands(), b.covered(), b.excluded()));
      if (b.time().getYear() == 2019 && b.time().getMonthValue() > 8) {
        float[] wrong = b.bands().get("ndvi").values();
        for (int i = 0; i < wrong.length; i++) {
          wrong[i] *= 0.2f;
        }
        messy.add(Block.of(null, b.key(), b.time(), Map.of("ndvi", Plane.of(wrong))));
      }
    }
    Collections.shuffle(messy, new Random(1));
    Pipeline shuffled = new Pipeline("");
    for (int i = 0; i < messy.size(); i += 40) {
      shuffled.restart("").send(messy.subList(i, Math.min(messy.size(), i + 40)));
    }
    assertThat(shuffled.standing())
        .hasSize(3 * 90)
        .isEqualTo(new Pipeline("").send(Country.scenes()).standing());
  }

  @ParameterizedTest
  @CsvSource({"1, period: dekad", "2, period: month", "3, period: dekad"})
  void anyOrderWithWithdrawalsEndsInTheSummariesOfAFreshRun(int seed, String keys)
      throws Exception {
    Country.Mistaken input = Country.withMistakes(new Random(seed));
    Pipeline run = new Pipeline(keys);
    for (int i = 0; i < input.sent().size(); i += 40) {
      run.restart(keys).send(input.sent().subList(i, Math.min(input.sent().size(), i + 40)));
    }
    assertThat(run.standing())
        .isNotEmpty()
        .isEqualTo(new Pipeline(keys).send(input.standing()).standing());
  }

  @Test
  void withdrawingTheNewestDatesOneByOneTakesTheirPeriodsBack() throws Exception {
    List<Block> left = new ArrayList<>(Country.scenes());
    Pipeline run = new Pipeline("").send(left);
    for (int i = 0; i < 8; i++) {
      run.send(List.of(left.remove(left.size() - 1).withdrawal(0)));
      assertThat(run.standing()).isEqualTo(new Pipeline("").send(left).standing());
    }
    assertThat(run.standing()).hasSize(3 * 88);
    assertThat(run.send(left.stream().map(block -> block.withdrawal(0)).toList()).standing())
        .isEmpty();
  }

  @Test
  void aStrayDateOpensNoPeriodsUntilASecondConfirmsIt() throws Exception {
    Pipeline run = new Pipeline("").send(Country.scenes());
    List<Summary> fresh = run.standing();
    List<Block> strays =
        Country.scenes().subList(0, 2).stream()
            .map(block -> Country.uniform(block.key(), LocalDate.of(2026, 3, 3), 0.7f))
            .toList();
    assertThat(run.send(strays).standing()).isEqualTo(fresh);
    Block second = Country.uniform(strays.get(0).key(), LocalDate.of(2026, 3, 13), 0.7f);
    assertThat(run.send(List.of(second)).at("W", "2026-03-01").level()).isEqualTo(Level.NORMAL);
    assertThat(run.send(List.of(second.withdrawal(0))).standing()).isEqualTo(fresh);
    assertThat(run.send(strays.stream().map(b -> b.withdrawal(0)).toList()).standing())
        .isEqualTo(fresh);
  }

  @ParameterizedTest
  @ValueSource(chars = {'s', 'a', 'p'})
  void aCountThatFailsIsSetAsideAndLosesNothing(char damaged) throws Exception {
    List<Block> scenes = Country.scenes();
    Pipeline run = new Pipeline("period: month").send(scenes.subList(0, 250));
    MemoryStore store = damaged == 's' ? run.state : run.totals;
    List<byte[]> values =
        RegionKeys.open(store).keys(RegionKeys.key(damaged)).stream().map(store::get).toList();
    run.faultsAreExpected = true;
    values.forEach(value -> value[1] ^= 1);
    run.send(scenes.subList(250, 280));
    assertThat(run.setAside).isNotEmpty().allMatch(piece -> piece.monitor().equals("m"));
    values.forEach(value -> value[1] ^= 1);
    assertThat(run.restart("period: month").send(scenes.subList(280, 290)).standing())
        .isEqualTo(new Pipeline("period: month").send(scenes.subList(0, 290)).standing());
  }

  @Test
  void pixelEventsCountLikeBlocks() throws Exception {
    Pipeline pixels = new Pipeline("");
    for (Block block : Country.scenes()) {
      for (Observation observation : Country.pixels(block)) {
        pixels.engine.accept(observation, alert -> {});
      }
    }
    assertThat(pixels.send(List.of()).standing())
        .allMatch(summary -> summary.monitoredHectares() == null)
        .usingRecursiveFieldByFieldElementComparatorOnFields(
            "id", "monitoredPixels", "alertPixels", "magnitude")
        .isEqualTo(new Pipeline("").send(Country.scenes()).standing());
  }

  @Test
  void changedSettingsCountAgainFromTheLog() throws Exception {
    Pipeline run = new Pipeline("").send(Country.scenes());
    for (String keys :
        List.of("levels: [0.5, 0.9, 1]", "period: month, alertDays: 30", "id: Name")) {
      assertThat(run.restart(keys).send(List.of()).standing())
          .as(keys)
          .isEqualTo(new Pipeline(keys).send(Country.scenes()).standing());
    }
  }

  @Test
  void republishingGivesEverySummaryAsItWas() throws Exception {
    Pipeline run = new Pipeline("").send(Country.scenes());
    run.summaries.republish();
    Map<String, Summary> news = new TreeMap<>();
    Map<String, Summary> again = new TreeMap<>();
    while (run.summaries.hasPending()) {
      run.summaries.settle(() -> false, news::put, again::put);
    }
    assertThat(news).isEmpty();
    assertThat(again).isNotEmpty().isEqualTo(run.latest);
  }

  @Test
  void aLaterMonitorOfARemovedNameStartsAfreshAndOutranksIt() throws Exception {
    Pipeline run = new Pipeline("").send(Country.scenes());
    List<Summary> fresh = run.standing();
    int highest = run.latest.values().stream().mapToInt(Summary::revision).max().orElseThrow();
    run.summaries.remove("m");
    assertThat(new CellContributions(run.state).remove("m", () -> true)).isTrue();
    assertThat(run.send(List.of()).standing()).isEmpty();
    List<byte[]> left = new ArrayList<>();
    run.totals.scan(new byte[0], new byte[] {-1}, (key, value) -> left.add(key));
    run.state.scan(new byte[] {'r'}, new byte[] {'s'}, (key, value) -> left.add(key));
    assertThat(left).containsExactly(RegionKeys.key('f', "m"));

    run.state = new MemoryStore();
    run.restart("").send(Country.scenes());
    assertThat(run.standing()).isEqualTo(fresh);
    assertThat(run.latest.values()).allMatch(summary -> summary.revision() > highest);
  }

  @Test
  void namesSurviveAWindowsCodePageAndFaultsNameTheWayForward() throws IOException {
    String yaml = Country.settings(folder, "");
    Path file = folder.resolve("units.geojson");
    String text = Files.readString(file);
    Files.writeString(file, text, Charset.forName("windows-1252"));
    assertThat(Country.watched(yaml).get("m").units().find("W").name()).isEqualTo(Country.WEST);
    Files.writeString(file, text.replace("FNID", "key").replace("Far", "East"));
    assertThatThrownBy(() -> Country.watched(yaml))
        .hasMessageContaining("feature 3 has the name of an earlier one");
    assertThatThrownBy(() -> Country.watched(Country.settings(folder, "id: FNIT")))
        .hasMessageContaining("did you mean 'FNID'?");
    Files.delete(file);
    assertThatThrownBy(() -> Country.watched(yaml))
        .hasMessageContaining("regions.file")
        .hasMessageContaining("cannot read");
  }

  @Test
  void aCodeThatDifferentUnitsShareIsNotTakenForTheirId() throws IOException {
    String yaml = Country.settings(folder, "");
    Path file = folder.resolve("units.geojson");
    String text = Files.readString(file);
    Files.writeString(file, text.replaceAll("\"FNID\": \".\"", "\"Id\": 0"));
    assertThat(Country.watched(yaml).get("m").units().all())
        .extracting(AdminUnits.Unit::id)
        .containsExactly(Country.WEST, "East", "Far");
    Files.writeString(file, text.replace("\"F\"", "\"E\"").replace("Far", "East"));
    assertThat(Country.watched(yaml).get("m").units().all())
        .as("an island with its district's id and name")
        .extracting(AdminUnits.Unit::id)
        .containsExactly("W", "E");
  }

  @Test
  void readsVersionOneOfACount() throws InvalidEventException {
    TotalsChange delta =
        TotalsChange.read(
            HexFormat.of().parseHex("01016d56470000" + "01016b01572456470000" + "02040608010305"));
    PixelSums totals = delta.tally().at(new UnitTotals.Slot("k", "W", 36, 18262));
    assertThat(
            List.of(
                totals.get(PixelSums.OBSERVED),
                totals.get(PixelSums.MONITORED_AREA),
                totals.get(PixelSums.MAGNITUDE)))
        .containsExactly(1L, 4L, -3L);
  }

  /** Both stages, with no Kafka between them. */
  private final class Pipeline {
    private MemoryStore state = new MemoryStore();
    private final MemoryStore totals = new MemoryStore();
    private final Map<String, Summary> latest = new TreeMap<>();
    private final List<Guard.Piece> setAside = new ArrayList<>();
    private boolean faultsAreExpected;
    private GuardedStore guardedTotals;
    private Summaries summaries;
    Engine engine;

    Pipeline(String keys) throws IOException {
      restart(keys);
    }

    Pipeline restart(String keys) throws IOException {
      Map<String, Summaries.Watched> watched = Country.watched(Country.settings(folder, keys));
      Summaries.Watched own = watched.get("m");
      guardedTotals = new GuardedStore(totals, this::note);
      summaries = new Summaries(guardedTotals, guardedTotals, watched);
      GuardedStore guarded = new GuardedStore(state, this::note);
      engine = new Engine(List.of(own.monitor()), state, Crs::locate);
      engine.onCensus(
          census ->
              new CellContributions(guarded, guarded)
                  .recount(census, own.monitor(), own.units())
                  .forEach(this::add));
      return this;
    }

    private void note(Guard.Piece piece, RuntimeException fault) {
      if (!faultsAreExpected) {
        throw fault;
      }
      setAside.add(piece);
    }

    private void add(byte[] delta) {
      try {
        summaries.accept(delta);
      } catch (InvalidEventException e) {
        throw new AssertionError(e);
      }
    }

    Pipeline send(List<Block> blocks) throws InvalidEventException {
      for (Block block : blocks) {
        engine.accept(block, alert -> {});
        summaries.settle(() -> false, this::take);
      }
      engine.settle(alert -> {});
      while (summaries.hasPending()) {
        summaries.settle(() -> false, this::take);
      }
      return this;
    }

    private void take(String id, Summary summary) {
      guardedTotals.onSuccess(() -> keep(id, summary));
    }

    private void keep(String id, Summary summary) {
      Summary before = summary == null ? latest.remove(id) : latest.put(id, summary);
      if (before != null && summary != null) {
        assertThat(summary.revision()).isEqualTo(before.revision() + 1);
      }
    }

    List<Summary> standing() {
      return latest.values().stream().map(summary -> summary.revised(1)).toList();
    }

    Summary at(String unit, String start) {
      return standing().stream()
          .filter(s -> s.region().equals(unit) && s.start().equals(LocalDate.parse(start)))
          .findFirst()
          .orElseThrow();
    }
  }
}

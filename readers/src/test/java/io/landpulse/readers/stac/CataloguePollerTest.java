package io.landpulse.readers.stac;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.landpulse.model.failure.Failure;
import io.landpulse.readers.fetch.Fetcher;
import io.landpulse.readers.scene.Scene;
import io.landpulse.readers.stac.LoopbackCatalogue.Paging;
import io.landpulse.readers.testing.TestSettings;
import io.landpulse.spatial.geo.Area;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Searching, ordering, resuming and following, with scenes that are listed but not read. */
@Timeout(60)
class CataloguePollerTest implements CataloguePoller.SceneSink {
  private static final LocalDate FROM = LocalDate.of(2020, 1, 1);
  private static final Fetcher HASTY =
      new Fetcher(
          new Fetcher.RetryPolicy(
              2, Duration.ofMillis(1), Duration.ofSeconds(5), Duration.ofSeconds(20)));

  @TempDir Path directory;
  private LoopbackCatalogue server;
  private final List<String> taken = new CopyOnWriteArrayList<>();
  private final List<String> broken = new CopyOnWriteArrayList<>();
  private final List<Integer> takenAtEachPoll = new CopyOnWriteArrayList<>();
  private final StringWriter err = new StringWriter();
  private volatile Predicate<Scene> works = scene -> true;
  private String root = "/v1";
  private String collection = "c";
  private LocalDate to = LocalDate.of(2022, 12, 31);
  private int mostAtOnce = CatalogueLister.MOST_AT_ONCE;

  @Override
  public void endPoll() {
    takenAtEachPoll.add(taken.size());
  }

  @BeforeEach
  void start() throws IOException {
    server = new LoopbackCatalogue();
  }

  @AfterEach
  void stop() {
    server.close();
  }

  @Override
  public boolean take(Scene scene) {
    return works.test(scene) && taken.add(scene.name());
  }

  @Override
  public void broken(String problem) {
    broken.add(problem);
  }

  @Override
  public void warn(String warning) {}

  private CataloguePoller feed(Checkpoint checkpoint) {
    CatalogueQuery query =
        new CatalogueQuery(
            server.url(root), collection, new Area.Bounds(5, 50, 6, 51), FROM, to, 80);
    SceneResolver resolver = new SceneResolver(TestSettings.watching("ndvi"));
    CatalogueLister catalogue =
        new CatalogueLister(new DocumentReader(HASTY), resolver, query, mostAtOnce);
    return new CataloguePoller(
        catalogue, resolver, query, checkpoint, this, new PrintWriter(err, true));
  }

  private void resume() {
    try (Checkpoint checkpoint = Checkpoint.open(directory.resolve("checkpoint"), false)) {
      feed(checkpoint).once();
    }
  }

  private ObjectNode publish(String id, Object date) {
    ObjectNode item = Items.plain(id, date.toString());
    server.items.add(item);
    return item;
  }

  /** Returns the ids in order of time. */
  private List<String> publishAtRandom(int count) {
    Random random = new Random(7);
    List<String> ids = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      LocalDate date = FROM.plusDays(random.nextInt(1096));
      ids.add(publish(date + "/" + i, date).path("id").asText());
    }
    return ids.stream().sorted().toList();
  }

  @ParameterizedTest
  @EnumSource
  void everyKindOfPagingGivesEachSceneOnceAndOldestFirst(Paging paging) {
    server.paging = paging;
    List<String> ids = publishAtRandom(50);
    feed(null).once();
    assertThat(taken).isEqualTo(ids);
    assertThat(broken).isEmpty();
  }

  @Test
  void aPeriodWithTooManyItemsToHoldIsSplit() {
    List<String> ids = publishAtRandom(120);
    mostAtOnce = 7;
    root = "/v1/search";
    List<Integer> sizes = new ArrayList<>();
    works = scene -> sizes.add(server.requests.size());
    feed(null).once();
    assertThat(taken).isEqualTo(ids);
    assertThat(sizes)
        .as("scenes taken with no request between them")
        .allMatch(size -> sizes.stream().filter(size::equals).count() <= 7);
  }

  @Test
  void aCollectionsOwnAddressIsSearchedThroughItsItems() {
    List<String> ids = publishAtRandom(20);
    root = "/v1/collections/c";
    collection = null;
    server.put(root, Items.json("{type: 'Collection', links: [{rel: 'items', href: 'c/items'}]}"));
    feed(null).once();
    assertThat(taken).isEqualTo(ids);
  }

  @Test
  void theEdgesOfThePeriodTheBoxAndTheCloudLimitAreKept() {
    publish("before", "2019-12-31");
    publish("first", "2020-01-01").withObject("/properties").put("eo:cloud_cover", 80);
    publish("cloudy", "2020-02-01").withObject("/properties").put("eo:cloud_cover", 80.1);
    publish("elsewhere", "2020-03-01").putArray("bbox").add(170).add(50).add(-170).add(51);
    publish("around", "2020-03-02").putArray("bbox").add(170).add(50).add(5.5).add(51);
    publish("in two years", "2020-12-31")
        .withObject("/properties")
        .put("start_datetime", "2020-12-25T00:00:00Z")
        .put("end_datetime", "2021-01-09T00:00:00Z");
    publish("last", "2022-12-31");
    publish("after", "2023-01-01")
        .withObject("/properties")
        .put("datetime", "2023-01-01T00:10:00Z");
    feed(null).once();
    assertThat(taken).containsExactly("first", "around", "in two years", "last");
  }

  @ParameterizedTest
  @EnumSource(names = {"GET", "POST_MERGE"})
  void pagesThatGoRoundInCirclesEndWithAFault(Paging paging) {
    server.paging = paging;
    to = FROM.plusDays(30);
    for (int day = 0; day < 6; day++) {
      publish("s" + day, FROM.plusDays(day));
    }
    // With GET, the same link again. With POST, ever new links to the first page.
    String again =
        "?collections=c&bbox=5,50,6,51&datetime=2020-01-01T00:00:00Z/2020-02-01T00:00:00Z";
    server.editPage =
        page -> {
          if (paging == Paging.GET) {
            page.withObject("/links/0").put("href", again);
          } else {
            page.withObject("/links/0/body").put("skip", 0);
          }
        };
    feed(null).once();
    assertThat(taken).containsExactly("s2", "s3", "s4", "s5");
    assertThat(broken).singleElement().asString().contains("circles, so items may be missing");
  }

  @Test
  void aNextLinkToALocalFileIsRefused() {
    publishAtRandom(50);
    String local = directory.resolve("page.json").toUri().toString();
    server.editPage = page -> page.withObject("/links/0").put("href", local);
    assertThatThrownBy(() -> feed(null).once())
        .hasMessageContaining("may not point to a local file");
  }

  @Test
  void aRunThatIsCutShortGoesOnWithoutSkippingOrRepeating() {
    List<String> ids = publishAtRandom(20);
    works =
        scene -> {
          if (taken.size() == 7) {
            throw Failure.of("the broker did not acknowledge it", null);
          }
          return true;
        };
    assertThatThrownBy(this::resume).isInstanceOf(Failure.class);
    works = scene -> true;
    resume();
    assertThat(taken).isEqualTo(ids);
    assertThat(err.toString()).contains("20 scenes; 7 were already sent");
  }

  @Test
  void aBrokenSceneIsTriedAgainOnTheNextRunButANewTokenIsNoNewScene() {
    ObjectNode good = publish("good", "2020-05-01");
    publish("unreadable", "2020-04-01");
    publish("bare\u001b[2J", "2020-03-01").putObject("assets");
    works = scene -> scene.name().equals("good");
    resume();
    assertThat(broken).singleElement().asString().startsWith("bare [2J: it has no asset for");
    works = scene -> true;
    Items.asset(good, "ndvi").put("href", "ndvi.tif?sig=new");
    resume();
    assertThat(taken).containsExactly("good", "unreadable");
  }

  @Test
  void followingFindsOldScenesThatComeLateOrAnewAndOutlastsAnOutage() throws Exception {
    ObjectNode first = publish("first", "2020-02-01");
    publish("second", "2022-02-01");
    try (Checkpoint checkpoint = Checkpoint.open(directory.resolve("checkpoint"), false)) {
      Thread follower = new Thread(() -> feed(checkpoint).follow(Duration.ofMillis(20)));
      follower.start();
      try {
        await().until(() -> err.toString().contains("Following"));
        server.down = true;
        await().until(() -> err.toString().contains("503"));
        publish("late", "2020-06-01");
        first.withObject("/properties").put("updated", "2024-01-01T00:00:00Z");
        server.down = false;
        await().until(() -> err.toString().contains("answers again. Sent 2 new scenes."));
        int asked = server.requests.size();
        await().until(() -> server.requests.size() > asked + 10);
      } finally {
        follower.interrupt();
        follower.join();
      }
    }
    assertThat(taken).containsExactly("first", "second", "first", "late");
    assertThat(takenAtEachPoll).startsWith(2).endsWith(4);
    assertThat(err.toString()).contains("Stopped following");
  }

  @Test
  void aWrongQueryFailsAtOnceEvenWhenFollowing() {
    collection = null;
    assertThatThrownBy(() -> feed(null).follow(Duration.ofHours(1)))
        .hasMessageContaining("needs --collection");
    root = "/v2";
    assertThatThrownBy(() -> feed(null).follow(Duration.ofHours(1))).hasMessageContaining("404");
  }

  @Test
  void aStaticCatalogueIsFilteredAsASearchWouldBe() {
    root = "/static/all.json";
    ObjectNode all = Items.json("{type: 'FeatureCollection'}");
    all.putArray("features")
        .add(Items.plain("new", "2021-01-01").put("collection", "c"))
        .add(Items.plain("other", "2021-01-01").put("collection", "d"))
        .add(Items.plain("too old", "2019-01-01"))
        .add(Items.plain("old", "2020-01-01"));
    server.put(root, all);
    feed(null).once();
    assertThat(taken).containsExactly("old", "new");
  }

  @Test
  void longSearchesAndFailingScenesAreSpacedOutButNeverGivenUp() {
    PollSchedule schedule = new PollSchedule();
    List<Integer> whole = new ArrayList<>();
    List<Integer> tried = new ArrayList<>();
    for (int poll = 0; poll < 80; poll++, schedule.nextPoll()) {
      if (schedule.searchesWhole()) {
        whole.add(poll);
        schedule.searchedWhole(1_000_000);
      }
      if (schedule.isDue("scene")) {
        tried.add(poll);
        schedule.failed("scene");
      }
    }
    assertThat(whole).containsExactly(0, 24, 48, 72);
    assertThat(tried).containsExactly(0, 1, 3, 7, 15, 31, 55, 79);
  }
}

package io.landpulse.app.cli.serve;

import static io.landpulse.app.cli.serve.CountryService.FIRST;
import static io.landpulse.app.cli.serve.CountryService.SCENES;
import static io.landpulse.app.cli.serve.CountryService.SECOND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.landpulse.app.stream.client.Sender;
import io.landpulse.app.stream.recovery.RecoverySource;
import io.landpulse.app.stream.topics.LoggedStore;
import io.landpulse.app.stream.topics.TopicSetup;
import io.landpulse.app.testing.Api;
import io.landpulse.app.testing.Logged;
import io.landpulse.app.testing.Records;
import io.landpulse.app.testing.Run;
import io.landpulse.app.testing.TestBroker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Each test also takes the way out that the message names. */
@Tag("slow")
@Timeout(300)
class DeletedTopicsTest {
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  private static List<String> unbrokenAlerts;
  private static Set<String> unbrokenTotals;

  @TempDir Path folder;
  private CountryService country;

  @BeforeAll
  static void runWithoutABreak(@TempDir Path folder) throws Exception {
    try (CountryService unbroken = new CountryService(folder, "")) {
      unbroken.run(SCENES);
      unbrokenAlerts = unbroken.records(unbroken.topics.alerts());
      unbrokenTotals = unbroken.totals();
    }
    assertThat(unbrokenAlerts).isNotEmpty();
    assertThat(unbrokenTotals).isNotEmpty();
  }

  @BeforeEach
  void prepare() throws IOException {
    country = new CountryService(folder, "");
  }

  @AfterEach
  void close() {
    country.close();
  }

  private void assertUnbroken() {
    assertThat(country.records(country.topics.alerts())).isEqualTo(unbrokenAlerts);
    assertThat(country.totals()).isEqualTo(unbrokenTotals);
  }

  private String deleteChangelog(LoggedStore store) throws Exception {
    Records.deleteTopic(country.cluster, store.changelog(country.topics));
    return store.changelog(country.topics);
  }

  private Map<Path, Long> localFiles() throws IOException {
    try (Stream<Path> files = Files.walk(folder.resolve("data/state"))) {
      return files.collect(Collectors.toMap(file -> file, file -> file.toFile().length()));
    }
  }

  @Test
  void withoutAChangelogItRefusesToStartUntilThatIsFilledFromLocalState() throws Exception {
    country.run(FIRST);
    Map<Path, Long> files = localFiles();
    for (LoggedStore store : List.of(LoggedStore.SUMMARIES, LoggedStore.STATE)) {
      String changelog = deleteChangelog(store);
      assertThatThrownBy(country::start).hasMessageContainingAll(changelog, "--recover state");
      assertThat(country.cluster.describe(changelog)).isNull();
    }
    assertThatThrownBy(() -> country.start("empty", RecoverySource.STATE))
        .hasMessageContaining("still lacks partition");
    assertThatThrownBy(country::start).hasMessageContaining("has been deleted");
    assertThat(localFiles()).isEqualTo(files);

    try (Service unused = country.start("data", RecoverySource.STATE)) {
      country.send(SECOND);
    }
    assertUnbroken();
  }

  @Test
  void anEmptyFolderIsNoCopyEvenOnceAllInputHasExpired() throws Exception {
    country.run(FIRST);
    Map<TopicPartition, RecordsToDelete> everything = new HashMap<>();
    for (String input :
        List.of(
            country.topics.blocks(), country.topics.observations(), country.topics.rerouted())) {
      country
          .cluster
          .ends(input)
          .forEach(
              (partition, end) -> everything.put(partition, RecordsToDelete.beforeOffset(end)));
    }
    country.cluster.admin().deleteRecords(everything).all().get();
    deleteChangelog(LoggedStore.STATE);

    assertThatThrownBy(() -> country.start("empty", RecoverySource.STATE))
        .hasMessageContaining("still lacks partition");
    try (Service unused = country.start("data", RecoverySource.STATE)) {
      country.send(SECOND);
    }
    assertUnbroken();
  }

  @Test
  void anOutdatedCopyIsRefusedAndEverythingIsComputedFromTheInput() throws Exception {
    country.run(FIRST);
    try (Service unused = country.start("newer", null)) {
      country.send(SECOND);
    }
    deleteChangelog(LoggedStore.STATE);
    assertThatThrownBy(() -> country.start("data", RecoverySource.STATE))
        .hasMessageContainingAll("no up-to-date copy", "--recover input");

    try (Service unused = country.start("data", RecoverySource.INPUT)) {
      country.send(List.of());
    }
    assertUnbroken();
  }

  @Test
  void aChangelogThatIsDeletedUnderLoadEndsTheServiceAndSparesItsState() throws Exception {
    try (Service service = country.start();
        Sender sender = new Sender(country.cluster)) {
      country.send(FIRST);
      String changelog = deleteChangelog(LoggedStore.STATE);
      SECOND.forEach(sender::send);
      sender.flush();
      assertThatThrownBy(service::awaitStop).hasMessageContainingAll(changelog, "--recover state");
    }
    try (Service unused = country.start("data", RecoverySource.STATE)) {
      country.send(List.of());
    }
    assertUnbroken();
  }

  @Test
  void itIsNotReadyWithoutATopicAndFollowsTheOneThatTakesItsPlace() throws Exception {
    List<String> gone = List.of(country.topics.alerts(), country.topics.blocks());
    try (Logged logged = new Logged();
        Service service = country.start()) {
      Api api = new Api(service.url(), null);
      country.send(FIRST);
      for (String topic : gone) {
        Records.deleteTopic(country.cluster, topic);
      }
      await()
          .atMost(PATIENCE)
          .untilAsserted(
              () -> {
                var ready = api.get("/health/ready");
                assertThat(ready.statusCode()).isEqualTo(503);
                assertThat(ready.body()).contains(gone);
              });

      TopicSetup.run(country.cluster, country.settings.service());
      await().atMost(PATIENCE).until(() -> api.get("/health/ready").statusCode() == 200);
      assertThat(logged.containing("landpulse republish"))
          .singleElement()
          .asString()
          .contains(gone.get(0));

      // These get offsets that the old topics had too.
      country.send(SECOND);
      assertThat(country.totals()).isEqualTo(unbrokenTotals);
      assertIndexHasJustTheTopic(api);
    }
  }

  @Test
  void aStartCreatesTheAlertsTopicAgainAndSaysHowToFillIt() throws Exception {
    country.run(FIRST);
    List<String> lost = country.records(country.topics.alerts());
    Records.deleteTopic(country.cluster, country.topics.alerts());
    try (Logged logged = new Logged();
        Service service = country.start()) {
      assertThat(logged.containing("landpulse republish"))
          .singleElement()
          .asString()
          .contains(country.topics.alerts());
      Run republish =
          Run.of(
              "republish",
              "--config",
              folder.resolve("s.yaml"),
              "--bootstrap",
              TestBroker.bootstrap(),
              "--wait");
      assertThat(republish.status()).as(republish.err()).isZero();
      assertThat(country.records(country.topics.alerts()))
          .isSubsetOf(lost)
          .hasSize((int) lost.stream().map(record -> record.split(" ", 2)[0]).distinct().count());
      assertIndexHasJustTheTopic(new Api(service.url(), null));
    }
  }

  private void assertIndexHasJustTheTopic(Api api) {
    Set<String> ids =
        country.records(country.topics.alerts()).stream()
            .map(record -> record.substring(0, record.indexOf(' ')))
            .collect(Collectors.toSet());
    assertThat(ids).isNotEmpty();
    await()
        .atMost(PATIENCE)
        .untilAsserted(
            () ->
                assertThat(
                        api.features(
                            "alerts", "status=provisional,confirmed,ended,retracted&limit=1000"))
                    .map(alert -> alert.get("id").asText())
                    .containsExactlyInAnyOrderElementsOf(ids));
  }
}

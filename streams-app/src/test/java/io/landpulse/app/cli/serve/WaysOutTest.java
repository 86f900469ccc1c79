package io.landpulse.app.cli.serve;

import static io.landpulse.app.cli.serve.CountryService.FIRST;
import static io.landpulse.app.cli.serve.CountryService.SECOND;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.landpulse.app.stream.client.Sender;
import io.landpulse.app.stream.topics.NotesTopic;
import io.landpulse.app.stream.topology.ReadMark;
import io.landpulse.app.testing.Logged;
import io.landpulse.app.testing.Records;
import io.landpulse.model.engine.CheckedStore;
import io.landpulse.model.engine.MemoryStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.rocksdb.ColumnFamilyDescriptor;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;

/** Brings about what a message complains of, and then does as it says. */
@Tag("slow")
@Timeout(300)
class WaysOutTest {
  @TempDir Path folder;

  @Test
  void damagedOrNewerStateIsNamedAndDamageIsRestoredFromKafka() throws Exception {
    try (CountryService country = new CountryService(folder, "")) {
      country.run(FIRST);
      int alerts = country.records(country.topics.alerts()).size();
      Path state =
          folder
              .resolve("data/state")
              .resolve(country.cluster.id(country.topics.observations()).toString());
      byte[] key = ReadMark.key(country.topics.blocks());
      try (Sender sender = new Sender(country.cluster)) {
        SECOND.forEach(sender::send);
        sender.flush();
      }
      String place = "of " + country.topics.blocks() + "-";

      MemoryStore newer = new MemoryStore();
      new CheckedStore(newer).put(key, new byte[] {99});
      overwrite(state, key, newer.get(key));
      assertThatThrownBy(() -> runUntilItStops(country))
          .hasMessageContainingAll(place, "format version 99", "run that release")
          .hasMessageNotContaining("Delete");

      overwrite(state, key, "not what was written".getBytes(UTF_8));
      assertThatThrownBy(() -> runUntilItStops(country))
          .hasMessageContainingAll(place, "is damaged", "Delete " + state);

      Utils.delete(state.toFile());
      country.run(List.of());
      assertThat(country.records(country.topics.alerts())).hasSizeGreaterThan(alerts);
    }
  }

  private static void runUntilItStops(CountryService country) throws InterruptedException {
    try (Service service = country.launch("data", null)) {
      service.awaitStop();
    }
  }

  private static void overwrite(Path state, byte[] key, byte[] value) throws Exception {
    try (Stream<Path> paths = Files.walk(state);
        Options options = new Options()) {
      for (Path store : paths.filter(path -> path.endsWith("rocksdb/state")).toList()) {
        List<ColumnFamilyDescriptor> families =
            RocksDB.listColumnFamilies(options, store.toString()).stream()
                .map(ColumnFamilyDescriptor::new)
                .toList();
        List<ColumnFamilyHandle> handles = new ArrayList<>();
        try (RocksDB db = RocksDB.open(store.toString(), families, handles)) {
          db.put(key, value);
          handles.forEach(ColumnFamilyHandle::close);
        }
      }
    }
  }

  @Test
  void damagedNotesAreDeletedAndInputThatExpiredUnreadIsReported() throws Exception {
    try (CountryService country = new CountryService(folder, "");
        Logged logged = new Logged()) {
      country.run(FIRST);
      String notes = country.topics.notes();
      NotesTopic.write(
          country.cluster, Map.of("topics/known", NotesTopic.create().put("schema", 99)));
      assertThatThrownBy(country::start).hasMessageContainingAll(notes, "delete the topic");
      Records.deleteTopic(country.cluster, notes);

      try (Sender sender = new Sender(country.cluster)) {
        SECOND.forEach(sender::send);
        sender.flush();
      }
      Map<TopicPartition, RecordsToDelete> all = new HashMap<>();
      country
          .cluster
          .ends(country.topics.blocks())
          .forEach((partition, end) -> all.put(partition, RecordsToDelete.beforeOffset(end)));
      country.cluster.admin().deleteRecords(all).all().get();

      country.start().close();
      assertThat(logged.containing("before they were read")).isNotEmpty();
    }
  }

  @Test
  void moreCopiesThanBrokersAreRefusedByName() throws Exception {
    try (CountryService country = new CountryService(folder, "", "replication: 3")) {
      assertThatThrownBy(country::start)
          .hasMessageContainingAll(country.topics.observations(), "Set service.replication");
    }
  }
}

package io.landpulse.app.stream.recovery;

import io.landpulse.app.stream.logging.Errors;
import io.landpulse.app.stream.topics.KnownTopics;
import io.landpulse.app.stream.topics.LoggedStore;
import io.landpulse.app.stream.topics.ResultTopic;
import io.landpulse.model.failure.Failure;
import io.landpulse.schemas.Topics;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.function.Predicate;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Utils;

/**
 * The folder of an instance's stores and index. They are copies of topics and hold offsets into
 * them, so the file {@code topics} has the ids of the topics that they were copied from.
 */
public record LocalState(Path folder, Topics topics) {

  /** Drops each copy whose topic is no longer the one that it was made from. None may be open. */
  public void follow(KnownTopics now) {
    Map<String, Uuid> before = ids();
    if (before.equals(now.ids())) {
      return;
    }
    // Release 1 kept no ids, so its copies are trusted only while no topic has been replaced.
    Predicate<String> replaced =
        topic ->
            before.containsKey(topic) ? !now.id(topic).equals(before.get(topic)) : now.renewed();
    try {
      for (LoggedStore store : LoggedStore.values()) {
        if (replaced.test(store.changelog(topics))) {
          delete(folder.resolve(topics.group()), store.subtopology() + "_");
        }
      }
      if (ResultTopic.ALL.stream().map(result -> result.nameIn(topics)).anyMatch(replaced)) {
        delete(folder, "index-");
      }
      List<String> lines =
          now.ids().entrySet().stream().map(id -> id.getKey() + "=" + id.getValue()).toList();
      Path draft = Files.write(Files.createDirectories(folder).resolve("topics.new"), lines);
      Files.move(draft, file(), StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw unusable(e);
    }
  }

  /** Empty for a new folder, and for one of release 1. */
  Map<String, Uuid> ids() {
    if (!Files.exists(file())) {
      return Map.of();
    }
    try (InputStream in = Files.newInputStream(file())) {
      Properties lines = new Properties();
      lines.load(in);
      Map<String, Uuid> ids = new HashMap<>();
      lines.forEach((topic, id) -> ids.put(topic.toString(), Uuid.fromString(id.toString())));
      return ids;
    } catch (IOException | IllegalArgumentException e) {
      throw unusable(e);
    }
  }

  boolean isOfRelease1() {
    return !Files.exists(file()) && Files.isDirectory(folder.resolve(topics.group()));
  }

  /** Where Kafka Streams keeps one partition of a store, if this instance has it. */
  Path database(LoggedStore store, int partition) {
    return folder.resolve(
        Path.of(topics.group(), store.subtopology() + "_" + partition, "rocksdb", store.label()));
  }

  private Path file() {
    return folder.resolve("topics");
  }

  private static void delete(Path parent, String prefix) throws IOException {
    File[] found = parent.toFile().listFiles((dir, name) -> name.startsWith(prefix));
    for (File copy : found == null ? new File[0] : found) {
      Utils.delete(copy);
    }
  }

  private Failure unusable(Exception cause) {
    return Failure.of(
        "cannot use %s: %s\nMake that folder writable, or delete it to have it restored from Kafka."
            .formatted(folder, Errors.describe(cause)),
        cause);
  }
}

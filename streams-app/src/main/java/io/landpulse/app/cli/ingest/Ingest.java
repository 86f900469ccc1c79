package io.landpulse.app.cli.ingest;

import io.landpulse.app.cli.settings.MonitorSettings;
import io.landpulse.app.stream.client.RefusedRecords;
import io.landpulse.app.stream.client.Sender;
import io.landpulse.app.stream.grid.GridHistory;
import io.landpulse.app.stream.kafka.Cluster;
import io.landpulse.model.failure.Failure;
import io.landpulse.readers.progress.Counts;
import io.landpulse.readers.progress.Progress;
import io.landpulse.readers.scene.Scene;
import io.landpulse.readers.scene.SceneFeed;
import io.landpulse.readers.stac.BlockSink;
import io.landpulse.readers.table.Table;
import io.landpulse.readers.table.TableReader;
import io.landpulse.readers.table.TableSummary;
import io.landpulse.schemas.Block;
import io.landpulse.schemas.Observation;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/** One run of {@code ingest}. Every table is checked whole before any row is sent. */
final class Ingest implements AutoCloseable {
  private final MonitorSettings settings;
  private final Cluster cluster;
  private final Sender sender;
  private final PrintWriter err;
  private final boolean terminal = Progress.stderrIsTerminal();
  private final List<Table> tables;
  private final Map<TableSummary.Dropped, Long> dropped = new LinkedHashMap<>();
  private long rows;
  private long sendingBegan = System.nanoTime();
  private long blocks;
  private @Nullable GridHistory grids;

  Ingest(MonitorSettings settings, List<Table> tables, Cluster cluster, PrintWriter err) {
    this.tables = tables;
    this.settings = settings;
    this.cluster = cluster;
    this.err = err;
    sender = new Sender(cluster);
  }

  /** To be called before anything is sent, if scenes will be. */
  void checkGrid() {
    try {
      grids = GridHistory.forSender(cluster, settings.served());
    } catch (Failure e) {
      throw e.and("Nothing was sent.");
    }
  }

  void check() {
    List<String> warnings = new ArrayList<>();
    try (Progress progress = bytesProgress("Checking")) {
      long done = 0;
      for (Table table : tables) {
        BandExtremes extremes = new BandExtremes();
        TableSummary summary = table.read(sink(extremes::add, progress, done));
        done += table.size();
        rows += summary.rows();
        summary.dropped().forEach((reason, count) -> dropped.merge(reason, count, Long::sum));
        warnings.addAll(warnings(table, summary, extremes));
      }
    } catch (Failure e) {
      throw e.and("Nothing was sent.");
    }
    warnings.forEach(warning -> err.println("warning: " + warning));
  }

  private List<String> warnings(Table table, TableSummary summary, BandExtremes extremes) {
    List<String> warnings = new ArrayList<>(summary.warnings());
    List<String> lacking = settings.monitor().lacking(summary.bands());
    if (!lacking.isEmpty()) {
      warnings.add(
          "%s lacks %s, which a detector needs; if a column has another name, map it in input.columns"
              .formatted(table.name(), String.join(", ", lacking)));
    }
    String range = extremes.warning(settings.monitor(), table.name());
    if (range != null) {
      warnings.add(range);
    }
    return warnings;
  }

  void sendTables() {
    sendingBegan = System.nanoTime();
    int whole = 0;
    try (Progress progress = bytesProgress("Sending")) {
      long done = 0;
      for (Table table : tables) {
        table.read(sink((observation, line) -> sender.send(observation), progress, done));
        sender.flush();
        done += table.size();
        whole++;
      }
    } catch (Failure e) {
      throw e.and(
          format(
              "At least %,d of %,d observations were sent, but not all of %s or anything after it."
                  + " Run the command again: a repeated observation counts once.",
              sender.stored(), rows, tables.get(Math.min(whole, tables.size() - 1)).name()));
    }
    err.println(format("Sent %s to %s %s.", observations(), topic(), rate("")));
    dropped.forEach(
        (reason, count) ->
            err.println(format("Values sent as missing: %,d %s.", count, reason.label())));
  }

  void sendScenes(SceneFeed feed, List<Scene> scenes) {
    try {
      feed.readAll(scenes, "Sending", this::send);
      sender.flush();
    } catch (Failure e) {
      throw e.exitStatus() == 1
          ? e.and("Not every scene was sent. Run the command again: a repeated scene counts once.")
          : e;
    }
    summarise(feed);
  }

  /** For a catalogue, whose checkpoint needs each scene acknowledged before the next. */
  BlockSink sending(SceneFeed feed) {
    return new BlockSink(feed, this::send, sender::flush);
  }

  /** Identifies the topic of blocks by its id, which unlike its name is new after a wipe. */
  String destination() {
    String topic = cluster.topics().blocks();
    return cluster.await(cluster.admin().describeCluster().clusterId(), "identify the cluster")
        + " "
        + cluster
            .await(cluster.admin().describeTopics(List.of(topic)).allTopicNames(), "find " + topic)
            .values()
            .iterator()
            .next()
            .topicId();
  }

  void summarise(SceneFeed feed) {
    feed.summary().forEach(err::println);
    err.println(
        format(
            "Sent %s to %s %s.",
            Counts.count(blocks, "block"), cluster.topics().blocks(), rate(" observations")));
  }

  private void send(Block block) {
    Objects.requireNonNull(grids).requireKnown(block.key().grid());
    sender.send(block);
    blocks++;
  }

  void awaitResults() {
    RefusedRecords refusals;
    try (Progress progress = new Progress(err, terminal, "Processing", sender.stored(), "", 1)) {
      refusals = sender.awaitResults(progress::stepTo);
    } catch (Failure e) {
      throw e.and("Everything was sent. It waits in " + topic() + " until the service reads it.");
    }
    if (refusals.count() > 0) {
      throw Failure.badInput(
          format(
              "the service refused %,d of %s. The first: %s.\nThey are in %s; the others were processed.",
              refusals.count(), records(), refusals.first(), cluster.topics().deadLetters()));
    }
    err.println(format("The service committed the results of %s %s.", observations(), rate("")));
  }

  private static TableReader.Sink sink(
      ObjLongConsumer<Observation> rows, Progress progress, long bytesBefore) {
    return new TableReader.Sink() {
      @Override
      public void accept(Observation observation, long line) {
        rows.accept(observation, line);
      }

      @Override
      public void progress(long bytes, long total) {
        progress.stepTo(bytesBefore + bytes);
      }
    };
  }

  private Progress bytesProgress(String stage) {
    long total = tables.stream().mapToLong(Table::size).sum();
    boolean large = total >= 100_000_000;
    return new Progress(
        err, terminal, stage, total, large ? " MB" : " kB", large ? 1_000_000 : 1000);
  }

  private String topic() {
    return blocks > 0 ? cluster.topics().blocks() : cluster.topics().observations();
  }

  private String records() {
    return blocks == 0
        ? observations()
        : Counts.count(rows + blocks, rows == 0 ? "block" : "record");
  }

  private String observations() {
    return format("%,d observation%s", sender.stored(), sender.stored() == 1 ? "" : "s");
  }

  private String rate(String unit) {
    double seconds = (System.nanoTime() - sendingBegan) / 1e9;
    return format("in %.1f s (%,.0f%s a second)", seconds, sender.stored() / seconds, unit);
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }

  @Override
  public void close() {
    sender.close();
  }
}
